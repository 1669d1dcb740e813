"""A formula's network, whose optimum is 1 if the formula is satisfiable and below `bound` if it is not.

Each literal has an arc, its *gate*. A variable loads one of its two gates with at least half the throughput,
and a clause is on time only across a gate whose load is below half the bound. `proofs.beyond.wide_gap` has
the proof. Variable v has the gates pv>pv' and nv>nv', and clauses are numbered from 0 in names.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from certify.problem.errors import InputError, quoted
from certify.problem.instance import Arc, Commodity, Flow, Instance, Path, PathFlow
from certify.problem.numbers import rational
from reductions.sat.formula import Assignment, Formula

DEFAULT_BOUND = Fraction(1, 2)

GATE, ACCESS = Fraction(2), Fraction(100)
"""The capacities of a gate, and of the arcs that lead to and from one."""

TOLERATED = Fraction(9, 20)
"""The load τ that a clause tolerates on a gate, over the bound. Up to 1/2, the rest is a margin."""

_BLOCKED = Fraction(1)
"""The capacity of an empty clause's only arc, which is late even when idle."""

_MAX_BOUND_DIGITS = 20

_MAX_LISTING_STEPS = 2_000_000
"""Listing "all" tries every exit of a gate for each entry. Past so many tries, the paths are written out."""


def checked_bound(value: object) -> Fraction:
    """`value` as the bound on the optimum of a NO network. None stands for the default."""
    bound = DEFAULT_BOUND if value is None else rational(value, "bound")
    if not 0 < bound <= 1 or bound.denominator > 10**_MAX_BOUND_DIGITS:
        raise InputError(
            f"bound: expected a number above 0 and at most 1, of up to {_MAX_BOUND_DIGITS} decimals, "
            f"found {quoted(str(value))}"
        )
    return bound


def build(formula: Formula, bound: Fraction = DEFAULT_BOUND, name: str = "sat") -> Instance:
    """The network for `formula`, in exact rationals, with every path a candidate."""
    holding = Counter(literal for clause in formula.clauses for literal in clause)
    tau = TOLERATED * bound
    epsilon = tau / max(holding.values(), default=1)
    variable_limit, clause_limit = 1 + 2 / (ACCESS - 1), 1 / (GATE - tau) + 2 / (ACCESS - epsilon)

    arcs: dict[str, Arc] = {}
    commodities = []

    def add(demand: Commodity, routes: list[tuple[str, ...]], capacities: tuple[Fraction, ...]) -> None:
        for nodes in routes:
            for arc_id, ends, capacity in zip(_through(nodes), pairwise(nodes), capacities, strict=True):
                if arc_id not in arcs:
                    arcs[arc_id] = Arc(arc_id, *ends, capacity)
        commodities.append(replace(demand, paths=tuple(map(_through, routes))) if listed else demand)

    listed = sum((count + 1) ** 2 for count in holding.values()) > _MAX_LISTING_STEPS
    for v in range(1, formula.variables + 1):
        demand = Commodity(f"x{v}", f"s{v}", f"t{v}", Fraction(1), variable_limit, "all")
        add(demand, [_variable_route(v), _variable_route(-v)], (ACCESS, GATE, ACCESS))
    for j, clause in enumerate(formula.clauses):
        demand = Commodity(f"C{j}", f"c{j}", f"d{j}", epsilon, clause_limit, "all")
        if clause:
            add(demand, [_clause_route(j, literal) for literal in clause], (ACCESS, GATE, ACCESS))
        else:
            add(demand, [(demand.source, demand.target)], (_BLOCKED,))
    add(Commodity("cap", "a", "b", Fraction(1), Fraction(1), "all"), [("a", "b")], (GATE,))
    return Instance(name, tuple(arcs.values()), tuple(commodities))


def flow_of(formula: Formula, assignment: Assignment) -> Flow:
    """Each variable crosses the gate of its false literal, and each clause that of a true one."""
    true, whole = set(assignment), Fraction(1)
    flow = [PathFlow(f"x{abs(v)}", _through(_variable_route(-v)), whole) for v in assignment]
    for j, clause in enumerate(formula.clauses):
        literal = next(literal for literal in clause if literal in true)
        flow.append(PathFlow(f"C{j}", _through(_clause_route(j, literal)), whole))
    return (*flow, PathFlow("cap", _through(("a", "b")), whole))


def assignment_of(formula: Formula, flow: Flow) -> Assignment:
    """Of each variable's two literals, the one whose gate it loads less."""
    sent: dict[Path, Fraction] = defaultdict(Fraction)
    for entry in flow:
        sent[entry.path] += entry.x
    variables = range(1, formula.variables + 1)
    return tuple(min(-v, v, key=lambda literal: sent[_through(_variable_route(literal))]) for v in variables)


def _variable_route(literal: int) -> tuple[str, ...]:
    return (f"s{abs(literal)}", *_gate(literal), f"t{abs(literal)}")


def _clause_route(j: int, literal: int) -> tuple[str, ...]:
    return (f"c{j}", *_gate(literal), f"d{j}")


def _gate(literal: int) -> tuple[str, str]:
    entry = f"p{literal}" if literal > 0 else f"n{-literal}"
    return entry, f"{entry}'"


def _through(nodes: tuple[str, ...]) -> Path:
    return tuple(f"{tail}>{head}" for tail, head in pairwise(nodes))
