"""A whole claim: first that its statements are defined, then its goals."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from proofs.claims.search import branches
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.linear_forms import generalised
from proofs.claims.search.pieces import Pieces, by_terms, by_values
from proofs.claims.search.scheduling import Search, race, run, within
from proofs.claims.search.translation import Translation
from proofs.claims.trusted.statements import Claim, Statement
from proofs.kernel import rules as kernel
from proofs.kernel.display import text
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import Formula

_HEAD_START = 4.0


@dataclass(frozen=True)
class Certificate:
    """Theorems for the needs and the goals, in an order that `verdicts` accepts, and their steps."""

    theorems: Sequence[Theorem]
    steps: Sequence[str]


def search(claim: Claim, price: float = math.inf) -> Certificate | None:
    """Look for a certificate, by ever costlier means up to `price`."""
    if (general := generalised(claim)) is None:
        return run(within(price, _Prover(claim).whole()))
    if (found := run(within(price, _Prover(general.claim).whole()))) is None:
        return None
    meanings = ", ".join(f"{variable.data} = {text(value)}" for variable, value in general.values.items())
    return Certificate(general.restored(found.theorems), [f"let {meanings}", *found.steps])


class _Prover:
    def __init__(self, claim: Claim) -> None:
        self.claim, self.translation = claim, Translation(claim)
        self.hypotheses: list[Theorem] = []
        self.proved: dict[Formula, Proof] = {}

    def whole(self) -> Search[Certificate]:
        waiting = list(dict.fromkeys(self.claim.hypotheses))
        while waiting:
            # Hypotheses come in any order, so any that is not yet defined may be the next to become so.
            if defined := [h for h in waiting if self.next_need(h) is None]:
                self.hypotheses += [kernel.assume(h.formula) for h in defined]
                waiting = [h for h in waiting if h not in defined]
                continue
            needs = dict.fromkeys(need for h in waiting if (need := self.next_need(h)) is not None)
            if (proof := (yield from race(*map(self.prove, needs)))) is None:
                return None
            self.proved[proof.theorem.claim] = proof
        for formula in self.claim.obligations:
            if formula not in self.proved:
                if (proof := (yield from self.prove(formula))) is None:
                    return None
                self.proved[formula] = proof
        lines = (line for goal in self.claim.goals for line in self.proved[goal.formula].lines)
        steps = [*self.translation.meanings, *lines]
        return Certificate([proof.theorem for proof in self.proved.values()], steps)

    def next_need(self, statement: Statement) -> Formula | None:
        return next((need.formula for need in statement.needs if need.formula not in self.proved), None)

    def prove(self, goal: Formula) -> Search[Proof]:
        if pieces := by_values(goal):
            return (yield from self.piece_by_piece(pieces, self.prove))
        known = {formula: proof.theorem for formula, proof in self.proved.items()}
        directly = partial(branches.prove, self.translation, self.hypotheses, known)
        ways = list(by_terms(goal, known))

        def at_once() -> Search[Proof]:
            # Clearing a long sum is itself costly, so its terms get a start.
            yield _HEAD_START * max((len(way.goals) for way in ways), default=0)
            return (yield from directly(goal))

        return (yield from race(*(self.piece_by_piece(way, directly) for way in ways), at_once()))

    @staticmethod
    def piece_by_piece(pieces: Pieces, prove: Callable[[Formula], Search[Proof]]) -> Search[Proof]:
        theorems, lines = [], []
        for goal in pieces.goals:
            if (proof := (yield from prove(goal))) is None:
                return None
            theorems.append(proof.theorem)
            lines += [f"{text(goal)}:", *(f"  {line}" for line in proof.lines)]
        return Proof(pieces.joined(theorems), tuple(lines))
