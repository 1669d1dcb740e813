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
    from dcmcf.auditing import Audit as Audit
    from dcmcf.auditing import Violation as Violation
    from dcmcf.auditing import audit as audit
    from dcmcf.auditing import repair as repair
    from dcmcf.benchmarking import Benchmark as Benchmark
    from dcmcf.benchmarking import bench as bench
    from dcmcf.checking import check as check
    from dcmcf.checking import load_certificate as load_certificate
    from dcmcf.checking import save_certificate as save_certificate
    from dcmcf.experiments.rows import Row as Row
    from dcmcf.generating import generate_partition as generate_partition
    from dcmcf.generating import generate_random as generate_random
    from dcmcf.loading import export_model as export_model
    from dcmcf.loading import load as load
    from dcmcf.loading import save as save
    from dcmcf.plotting import plot_envelope as plot_envelope
    from dcmcf.plotting import plot_experiments as plot_experiments
    from dcmcf.proving import ClaimResult as ClaimResult
    from dcmcf.proving import prove as prove
    from dcmcf.proving import prove_file as prove_file
    from dcmcf.reducing import Reduction as Reduction
    from dcmcf.reducing import flow_from_partition as flow_from_partition
    from dcmcf.reducing import partition_from_flow as partition_from_flow
    from dcmcf.reducing import reduce as reduce
    from dcmcf.relaxing import Domain as Domain
    from dcmcf.relaxing import Relaxation as Relaxation
    from dcmcf.relaxing import envelope as envelope
    from dcmcf.relaxing import relax as relax
    from dcmcf.reporting import write_report as write_report
    from dcmcf.solution import Solution as Solution
    from dcmcf.solving import solve as solve
    from dcmcf.summary import Summary as Summary
    from dcmcf.summary import summarise as summarise
    from dcmcf.summary import write_routing as write_routing
    from dcmcf.verifying import verify as verify
    from proofs.results import CrossCheck as CrossCheck
    from proofs.results import ErratumResult as ErratumResult
    from proofs.results import StatementResult as StatementResult
    from proofs.results import Verification as Verification
else:
    _NAMES = {
        "certify.checker.certificate": "Certificate Lower Upper",
        "certify.checker.verdict": "Verdict",
        "certify.problem.errors": "InputError",
        "certify.problem.instance": "Arc Commodity Instance PathFlow Position",
        "certify.problem.units": "Units",
        "dcmcf.auditing": "Audit Violation audit repair",
        "dcmcf.benchmarking": "Benchmark bench",
        "dcmcf.checking": "check load_certificate save_certificate",
        "dcmcf.experiments.rows": "Row",
        "dcmcf.generating": "generate_partition generate_random",
        "dcmcf.loading": "export_model load save",
        "dcmcf.plotting": "plot_envelope plot_experiments",
        "dcmcf.proving": "ClaimResult prove prove_file",
        "dcmcf.reducing": "Reduction flow_from_partition partition_from_flow reduce",
        "dcmcf.relaxing": "Domain Relaxation envelope relax",
        "dcmcf.reporting": "write_report",
        "dcmcf.solution": "Solution",
        "dcmcf.solving": "solve",
        "dcmcf.summary": "Summary summarise write_routing",
        "dcmcf.verifying": "verify",
        "proofs.results": "CrossCheck ErratumResult StatementResult Verification",
    }
    _MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'dcmcf' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
