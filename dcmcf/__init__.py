"""Verification and certificates for the Delay-Constrained Maximum Concurrent Flow problem.

The names here and in `dcmcf.testing` are the public API. Each is imported at its first use, so that a program
waits only for the libraries it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from certify.checker.certificate import Certificate as Certificate
    from certify.checker.certificate import Lower as Lower
    from certify.checker.certificate import Upper as Upper
    from certify.checker.verdict import Verdict as Verdict
    from certify.problem.errors import InputError as InputError
    from certify.problem.instance import Arc as Arc
    from certify.problem.instance import Commodity as Commodity
    from certify.problem.instance import Instance as Instance
    from certify.problem.instance import PathFlow as PathFlow
    from certify.problem.instance import Position as Position
    from certify.problem.units import Units as Units
    from dcmcf.api.auditing import Audit as Audit
    from dcmcf.api.auditing import Violation as Violation
    from dcmcf.api.auditing import audit as audit
    from dcmcf.api.auditing import repair as repair
    from dcmcf.api.benchmarking import Benchmark as Benchmark
    from dcmcf.api.benchmarking import bench as bench
    from dcmcf.api.checking import check as check
    from dcmcf.api.checking import load_certificate as load_certificate
    from dcmcf.api.checking import save_certificate as save_certificate
    from dcmcf.api.generating import generate_partition as generate_partition
    from dcmcf.api.generating import generate_random as generate_random
    from dcmcf.api.incumbent import Solution as Solution
    from dcmcf.api.loading import export_model as export_model
    from dcmcf.api.loading import load as load
    from dcmcf.api.loading import save as save
    from dcmcf.api.plotting import plot_envelope as plot_envelope
    from dcmcf.api.plotting import plot_experiments as plot_experiments
    from dcmcf.api.proving import ClaimResult as ClaimResult
    from dcmcf.api.proving import prove as prove
    from dcmcf.api.proving import prove_file as prove_file
    from dcmcf.api.reducing import Reduction as Reduction
    from dcmcf.api.reducing import flow_from_partition as flow_from_partition
    from dcmcf.api.reducing import partition_from_flow as partition_from_flow
    from dcmcf.api.reducing import reduce as reduce
    from dcmcf.api.relaxing import Domain as Domain
    from dcmcf.api.relaxing import Relaxation as Relaxation
    from dcmcf.api.relaxing import envelope as envelope
    from dcmcf.api.relaxing import relax as relax
    from dcmcf.api.reporting import write_report as write_report
    from dcmcf.api.solving import solve as solve
    from dcmcf.api.summarising import Summary as Summary
    from dcmcf.api.summarising import summarise as summarise
    from dcmcf.api.summarising import write_routing as write_routing
    from dcmcf.api.verifying import verify as verify
    from dcmcf.experiments.rows import Row as Row
    from proofs.kernel.results import CrossCheck as CrossCheck
    from proofs.kernel.results import ErratumResult as ErratumResult
    from proofs.kernel.results import StatementResult as StatementResult
    from proofs.kernel.results import Verification as Verification
else:
    _NAMES = {
        "certify.checker.certificate": "Certificate Lower Upper",
        "certify.checker.verdict": "Verdict",
        "certify.problem.errors": "InputError",
        "certify.problem.instance": "Arc Commodity Instance PathFlow Position",
        "certify.problem.units": "Units",
        "dcmcf.api.auditing": "Audit Violation audit repair",
        "dcmcf.api.benchmarking": "Benchmark bench",
        "dcmcf.api.checking": "check load_certificate save_certificate",
        "dcmcf.experiments.rows": "Row",
        "dcmcf.api.generating": "generate_partition generate_random",
        "dcmcf.api.loading": "export_model load save",
        "dcmcf.api.plotting": "plot_envelope plot_experiments",
        "dcmcf.api.proving": "ClaimResult prove prove_file",
        "dcmcf.api.reducing": "Reduction flow_from_partition partition_from_flow reduce",
        "dcmcf.api.relaxing": "Domain Relaxation envelope relax",
        "dcmcf.api.reporting": "write_report",
        "dcmcf.api.incumbent": "Solution",
        "dcmcf.api.solving": "solve",
        "dcmcf.api.summarising": "Summary summarise write_routing",
        "dcmcf.api.verifying": "verify",
        "proofs.kernel.results": "CrossCheck ErratumResult StatementResult Verification",
    }
    _MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'dcmcf' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
