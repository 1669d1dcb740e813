"""Section 2's network for any n and m, as formulas: its paths, loads, delays and feasible flows.

The N arcs from v_j to v_j^N carry one load, so they are one class of arc, counted N times.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any

from proofs.kernel.terms import Formula, Term, applied, equal, substitute, term, total
from proofs.statements import Statement
from proofs.tactics.language import Lemma, Proof, lemma
from proofs.tactics.notation import (
    binary,
    define,
    every,
    forall,
    functions,
    indices,
    named,
    reals,
    rising,
    some,
)

i, j = indices("i j")
n, m, W, N, V, C = reals("n m W N V C")
(w,) = functions("w")

INSTANCE = every(
    equal(n, total(i, 1)), equal(m, total(j, 1)), equal(n, 3 * m), m >= 2,
    equal(N, (2 * n) ** 2), equal(W, 1 / N), equal(total(i, w(i)), W),
    equal(V, W / m), equal(C, W * (n + 1) * (n - 3) / n),
)  # fmt: skip
GADGET = named("Gadget", INSTANCE & forall(i, w(i) > 0, w(i) <= V))
SIZE = {"L": W, "H": (m - 1) * (n + 1) * W, "2": 5 * m}
MAX_DELAY = {"L": 2 + 1 / (2 * W), "H": N + 2 + 1 / W, "2": term(2)}
# Class of arc -> its indices and capacity. z stands for v_j^N, and vz for each of the N arcs of the chain.
ARCS = {
    "su": ((i,), m * w(i) + (m - 1) * W + 2),
    "uv": ((i, j), w(i) + 2 * W),
    "vt": ((j,), V + 2),
    "vz": ((j,), C + 1),
    "zt": ((j,), C + 2),
    "ut": ((i,), term(2)),
    "sv": ((j,), term(2)),
    "sz": ((j,), term(2)),
}
# A family of paths is spelled by its vertices.
PATHS = {"suvt": (i, j), "suvzt": (i, j), "svzt": (j,), "sut": (i,), "svt": (j,), "szt": (j,)}
TWO_HOPS = ("sut", "svt", "szt")
READING = (
    "F_k_suvt(i, j) is the amount of commodity k on the path s, u_i, v_j, t, and likewise for the other "
    "families; z stands for v_j^N, reached from v_j by N arcs. y is an arc's load and D its delay. "
    "Feasible means feasible with γ ≥ 1."
)
# The formulas here only stand for the graph. These say what the Coq development under formal/ proves of it.
FAMILIES_ARE_ALL_PATHS = (
    "Coq's simple_paths (formal/reduction/Routes.v) proves that the six families are all the paths."
)
PROVED_ON_THE_GRAPH = (
    "Coq's reduction_correct (formal/reduction/Theorems.v) proves the reduction on the graph itself."
)


def section_lemma(
    number: str, title: str, parts: tuple[Lemma, ...], note: str = READING, corrected_by: tuple[str, ...] = ()
) -> Statement:
    """A lemma of Section 2, which is about a flow on the six families."""
    return Statement(f"lemma-{number}", title, parts, note, corrected_by, FAMILIES_ARE_ALL_PATHS)


def arcs_of(family: str) -> list[str]:
    """The classes of arc along a path."""
    return [family[start : start + 2] for start in range(len(family) - 1)]


def added(over: Sequence[Term], body: Term) -> Term:
    """The sum over several indices, the first outermost."""
    return reduce(lambda inner, member: total(member, inner), reversed(over), body)


class Routing:
    """A flow's loads, delays and constraints. `amounts` maps (commodity, family) to a term in i and j."""

    def __init__(self, amounts: Mapping[tuple[str, str], Term]) -> None:
        self.amounts = amounts
        self.load = {arc: self._named(f"y_{arc}", arc, self.carried(arc, *SIZE)) for arc in ARCS}
        self.spare = {arc: capacity - self.load[arc] for arc, (_, capacity) in ARCS.items()}
        self.delay = {arc: self._named(f"D_{arc}", arc, 1 / self.spare[arc]) for arc in ARCS}
        self.sent = {
            k: reduce(
                add,
                (added(PATHS[family], self.amount(k, family)) for family in PATHS if (k, family) in amounts),
            )
            for k in SIZE
        }
        self.constraints = [
            *(self.sent[k] >= SIZE[k] for k in SIZE),
            *(forall(over, self.spare[arc] > 0) for arc, (over, _) in ARCS.items()),
            *(
                forall(PATHS[family], amount >= 0, self.on_time(k, family))
                for (k, family), amount in amounts.items()
            ),
        ]
        self.feasible = named("Feasible", every(*self.constraints))

    def amount(self, commodity: str, family: str) -> Term:
        """The amount of a commodity on the path with indices i and j."""
        return self.amounts[commodity, family]

    def carried(self, arc: str, *commodities: str) -> Term:
        """The load that some commodities put on an arc."""
        return reduce(
            add,
            (
                added([member for member in PATHS[family] if member not in ARCS[arc][0]], amount)
                for (k, family), amount in self.amounts.items()
                if k in commodities and arc in family
            ),
        )

    def on_time(self, commodity: str, family: str) -> Formula:
        """A path that is used meets the commodity's limit."""
        delay = reduce(
            add, (N * self.delay[arc] if arc == "vz" else self.delay[arc] for arc in arcs_of(family))
        )
        return (self.amount(commodity, family) > 0) >> (delay <= MAX_DELAY[commodity])

    @staticmethod
    def _named(name: str, arc: str, meaning: Term) -> Term:
        over = ARCS[arc][0]
        return define(
            name, lambda *members: substitute(meaning, dict(zip(over, members, strict=True))), *over
        )(*over)


FLOW = Routing(
    {(k, family): applied(f"F_{k}_{family}", *over) for k in SIZE for family, over in PATHS.items()}
)


def partition(chosen: Term) -> Formula:
    """`chosen`, a term in i and j, assigns the objects to triplets of equal weight."""
    return every(
        forall((i, j), binary(chosen)),
        forall(i, equal(total(j, chosen), 1)),
        forall(j, equal(total(i, chosen), 3), equal(total(i, chosen * w(i)), V)),
    )


def example(weights: Sequence[int]) -> dict[str, Any]:
    """The gadget of weights that are listed triplet by triplet, with the flow of Proposition 2.1."""
    count = len(weights)
    whole = Fraction(1, 4 * count**2)
    scaled = [whole * weight / sum(weights) for weight in weights]
    point: dict[str, Any] = {
        "I": count,
        "J": count // 3,
        "n": count,
        "m": count // 3,
        "N": 4 * count**2,
        "W": whole,
    }
    point |= {
        "V": 3 * whole / count,
        "C": whole * (count + 1) * (count - 3) / count,
        "w": lambda i: scaled[int(i)],
    }
    routed: dict[str, Callable[..., Fraction | int]] = {
        "T": lambda i, j: int(i // 3 == j),
        "F_L_suvt": lambda i, j: scaled[int(i)] if i // 3 == j else 0,
        "F_H_suvzt": lambda i, j: 0 if i // 3 == j else scaled[int(i)] + whole,
    }
    unused = {f"F_{k}_{family}": lambda *_: 0 for k in SIZE for family in PATHS}
    return point | unused | {f"F_2_{family}": lambda _: 1 for family in TWO_HOPS} | routed


EXAMPLE = example([4, 5, 6, 4, 5, 6])


@lemma(
    "the gadget's constants",
    [GADGET],
    every(
        N >= 144,
        W > 0,
        144 * W <= 1,
        equal(1 / W, N),
        equal(1 / (2 * W), N / 2),
        V > 0,
        2 * V <= W,
        equal(m * V, W),
        equal(m * C, SIZE["H"]),
        equal(V + C, (n - 2) * W),
        C > 0,
        24 * C <= 1,
        2 * (SIZE["L"] + SIZE["H"]) <= 1,
    ),
    EXAMPLE,
)
def constants(p: Proof) -> None:
    p.have(n >= 6)
    p.have(24 * n <= N, n >= 6)
    p.by(1 / N > 0, 1 / N)
    p.by(equal(W * N, 1), N * (W - 1 / N))
    p.by(equal(m * V, W), m * (V - W / m))
    p.by(equal(n * C, W * (n + 1) * (n - 3)), n * (C - W * (n + 1) * (n - 3) / n))
    p.by(equal(1 / W, N), -1 / W * (W * N - 1))
    p.by(equal(1 / (2 * W), N / 2), (1 / W - N) * Fraction(1, 2))
    p.have(V > 0, m >= 2)
    p.have(2 * V <= W, V > 0)
    p.have(equal(m * C, SIZE["H"]))
    p.have(equal(n * V, 3 * W))
    p.have(equal(V + C, (n - 2) * W), n >= 6)
    p.have(every(24 * n * W <= 1, n * W >= 6 * W), W > 0)
    p.have(equal(4 * n**2 * W, 1))
    p.have(equal(12 * m * n * W, 1))
    p.have(equal(3 * m * W, n * W))
    p.have(SIZE["L"] + SIZE["H"] <= m * n * W + m * W)


v1, v2, v3, tail, head = reals("v1 v2 v3 tail head")
_END = N + 3
# The layer of s is 0, of u_i 1, of v_j 2, of v_j^l 2 + l and of t N + 3.
arc_between = define(
    "Arc",
    lambda tail, head: some(
        rising(0, tail, 0) & some(equal(head, 1), equal(head, 2), equal(head, N + 2)),
        rising(1, tail, 1) & (equal(head, 2) | equal(head, _END)),
        rising(2, tail, 2) & (equal(head, 3) | equal(head, _END)),
        rising(3, tail, N + 2) & equal(head, tail + 1),
    ),
)
_LAYER = {"u": term(1), "v": term(2), "z": N + 2, "t": _END}


def _beginning(family: str) -> list[Term]:
    """The layers that a family's paths visit after s, up to t or to the first inside a chain."""
    start, chain, _ = family.partition("vz")
    return [_LAYER[vertex] for vertex in start[1:]] + ([_LAYER["v"], term(3)] if chain else [])


@lemma(
    "every path from s begins as one of the families does (layers: s 0, u 1, v 2, v^l 2 + l, t N + 3)",
    [N >= 144, arc_between(0, v1), arc_between(v1, v2), (v2 < _END) >> arc_between(v2, v3)],
    some(*(every(*map(equal, (v1, v2, v3), _beginning(family))) for family in PATHS)),
    {"N": 144, "v1": 1, "v2": 2, "v3": 3},
)
def beginnings(p: Proof) -> None:
    firsts = some(equal(v1, 1), equal(v1, 2), equal(v1, N + 2))
    p.close(p.have(firsts, arc_between(0, v1)))
    for first, seconds in ((term(1), (2, _END)), (term(2), (3, _END)), (N + 2, (_END,))):
        with p.case(equal(v1, first)):
            p.close(p.have(some(*(equal(v2, second) for second in seconds)), arc_between(v1, v2)))
            if first is term(1):
                with p.case(equal(v2, 2)):
                    p.close(
                        p.have(equal(v3, 3) | equal(v3, _END), p.apply((v2 < _END) >> arc_between(v2, v3)))
                    )


@lemma(
    "a path that enters a chain follows it to t",
    [arc_between(tail, head), tail >= 3],
    equal(head, tail + 1),
    {"N": 144, "tail": 3, "head": 4},
)
def chains(p: Proof) -> None:
    p.close(arc_between(tail, head))
