"""From 3-Partition or a formula to a network, and witnesses in both directions."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.checker.certificate import Certificate
from certify.checker.flows import violations
from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from certify.problem.reprs import represented
from reductions.comparison import Comparison
from reductions.partition import cover, equivalence, gadget, witness
from reductions.partition.routing import check_certifiable
from reductions.partition.triplets import Partition, partition_fault
from reductions.partition.weights import Weights, checked_weights, trivial_obstacle
from reductions.sat import equivalence as sat_equivalence
from reductions.sat import network
from reductions.sat.dimacs import read_dimacs
from reductions.sat.formula import Assignment, Formula, assignment_fault, formula_of, literals_of

Cnf = str | os.PathLike[str] | Iterable[Iterable[int]]
Bound = Fraction | float | str | None


@dataclass(frozen=True)
class Reduction:
    """The network for some weights or a formula. An answer is None if not asked for or a search gave up."""

    weights: Weights
    """Empty for a formula."""
    instance: Instance
    trivially_no: str | None
    """Says which weight is above W/m, if one is."""
    partition_exists: bool | None = None
    flow_exists: bool | None = None
    agree: bool | None = None
    partition: Partition | None = None
    """Triplets of positions in `weights`, counted from 0."""
    certificate: Certificate | None = None
    """A flow of throughput 1, or a proof that none reaches `bound`. It has passed the checker."""
    reason: str | None = None
    """Why the sides are undecided or disagree."""
    satisfiable: bool | None = None
    assignment: Assignment | None = None
    """The true literal of each variable."""
    bound: Fraction = Fraction(1)
    """If the answer is no, the optimum is below this."""

    __repr__ = represented


def reduce(
    weights: Iterable[int] | None = None,
    *,
    cnf: Cnf | None = None,
    wide: bool = False,
    bound: Bound = None,
    certify: bool = False,
) -> Reduction:
    """Build a network that reaches throughput 1 iff `weights` split into triplets of equal sum.

    In their place, `cnf` is a DIMACS file or a list of clauses, and the question is its satisfiability.
    For a formula, or with `wide`, the optimum is either 1 or below `bound`, by default 1/2.
    With `certify`, decide the question and the network, each without the other's answer, and compare them.
    """
    if weights is None and cnf is not None:
        return _from_formula(cnf, network.checked_bound(bound), certify)
    if weights is None or cnf is not None:
        raise InputError("give either weights or a formula (--cnf)")
    checked, below = checked_weights(weights), _bound_for(wide, bound)
    if wide:
        triplets = cover.exact_cover(checked)
        instance = network.build(triplets.formula, below, f"wide-3-partition-{len(checked)}")
    else:
        if certify:
            check_certifiable(len(checked))
        instance = gadget.build(checked)
    result = Reduction(checked, instance, trivial_obstacle(checked), bound=below)
    if not certify:
        return result
    sides = cover.compare(triplets, instance, below) if wide else equivalence.compare(checked, instance)
    return replace(_decided(result, sides), partition_exists=sides.witness_exists, partition=sides.witness)


def flow_from_partition(
    weights: Sequence[int], partition: Sequence[Sequence[int]], *, wide: bool = False
) -> Flow:
    """The flow of throughput 1 that a partition gives. Its triplets hold positions, counted from 0."""
    if not wide:
        return witness.flow_from_partition(weights, partition)
    checked = checked_weights(weights)
    witness.require_partition(checked, partition)
    return cover.exact_cover(checked).flow_of(partition)


def partition_from_flow(
    weights: Sequence[int], flow: Flow, *, wide: bool = False, bound: Bound = None
) -> Partition:
    """The partition that a feasible flow gives. It must reach 1, or `bound` if the network is wide."""
    below = _bound_for(wide, bound)
    if not wide:
        return witness.partition_from_flow(weights, flow)
    triplets = cover.exact_cover(checked_weights(weights))
    _require_flow(triplets.formula, flow, below)
    partition = triplets.partition_of(flow)
    if fault := partition_fault(triplets.weights, partition):
        raise AssertionError(f"a counterexample to the reduction, for weights {triplets.weights}: {fault}")
    return partition


def flow_from_assignment(cnf: Cnf, assignment: Iterable[int]) -> Flow:
    """The flow of throughput 1 that a satisfying assignment gives: the true literal of each variable."""
    formula, literals = _formula(cnf), literals_of(assignment, "assignment")
    if fault := assignment_fault(formula, literals):
        raise InputError(f"not a satisfying assignment: {fault}")
    return network.flow_of(formula, literals)


def assignment_from_flow(cnf: Cnf, flow: Flow, *, bound: Bound = None) -> Assignment:
    """The satisfying assignment that a feasible flow of throughput at least `bound` gives."""
    formula = _formula(cnf)
    _require_flow(formula, flow, network.checked_bound(bound))
    assignment = network.assignment_of(formula, flow)
    if fault := assignment_fault(formula, assignment):
        raise AssertionError(f"a counterexample to the reduction: {fault}")
    return assignment


def _from_formula(cnf: Cnf, bound: Fraction, certify: bool) -> Reduction:
    formula = _formula(cnf)
    name = Path(cnf).stem if isinstance(cnf, str | os.PathLike) else f"sat-{formula.variables}"
    result = Reduction((), network.build(formula, bound, name), None, bound=bound)
    if not certify:
        return result
    sides = sat_equivalence.compare(formula, result.instance, bound)
    return replace(_decided(result, sides), satisfiable=sides.witness_exists, assignment=sides.witness)


def _formula(cnf: Cnf) -> Formula:
    return read_dimacs(os.fspath(cnf)) if isinstance(cnf, str | os.PathLike) else formula_of(cnf)


def _bound_for(wide: bool, bound: Bound) -> Fraction:
    if bound is not None and not wide:
        raise InputError("bound: the paper's network has none to choose; add --wide")
    return network.checked_bound(bound) if wide else Fraction(1)


def _decided(result: Reduction, sides: Comparison[Any]) -> Reduction:
    return replace(
        result,
        flow_exists=sides.flow_exists,
        agree=sides.agree,
        certificate=sides.certificate,
        reason=sides.reason,
    )


def _require_flow(formula: Formula, flow: Flow, bound: Fraction) -> None:
    if broken := next(violations(network.build(formula, bound), flow, bound), None):
        raise InputError(f"not a feasible flow of throughput {bound}: {broken.where}: {broken.reason}")
