"""Everything but the certificate: are the hypotheses consistent, is the claim defined, and is it false?

The questions take turns with growing time slices, so that a hard one does not starve the others.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from proofs.claims.examination import solver as questions
from proofs.claims.examination.rational_points import rational_points
from proofs.claims.examination.simple_points import simple_points
from proofs.claims.examination.solver import Answer, Question, Solver
from proofs.claims.trusted import verdicts
from proofs.claims.trusted.points import Point
from proofs.claims.trusted.statements import Claim
from proofs.claims.trusted.verdicts import Finding

_FIRST_SLICE = 0.2
_GROWTH = 1.5
_ROUNDS = 40
# Processor time for finding a rational point in place of an irrational one, and for naming few hypotheses.
_TIDYING_SECONDS = 1.0
_DESCENT_SECONDS = 1.0

T = TypeVar("T")


def examine(claim: Claim) -> Iterator[Point | Finding]:
    """A witness, unless a fault is found first; then a finding. The caller enforces the time limit."""
    witness, singular = None, None
    stop = time.process_time() + _FIRST_SLICE
    for point in simple_points(claim.variables):
        if finding := verdicts.refuted(claim, point):
            yield finding
            return
        singular = singular or verdicts.undefined(claim, point)
        if witness is None and verdicts.is_witness(claim, point):
            witness = point
        if time.process_time() > stop:
            break
    yield from _rounds(claim, witness, singular)


def _rounds(claim: Claim, witness: Point | None, singular: Finding | None) -> Iterator[Point | Finding]:
    solver = Solver(claim.variables)
    refuted, undefined = partial(verdicts.refuted, claim), partial(verdicts.undefined, claim)
    falsities = [questions.false(claim, goal) for goal in dict.fromkeys(claim.goals)]
    gaps = [questions.unmet(claim, need) for need in claim.needs]
    if witness is not None and not singular:
        yield witness
    for attempt in range(_ROUNDS):
        turn = _Turn(solver, attempt, claim.variables)
        if witness is None:
            consistent = [questions.all_true(claim.hypotheses)]
            witness = turn.answer(consistent, lambda p: p if verdicts.is_witness(claim, p) else None)
            if not consistent:
                yield singular or _contradictory(claim, solver)
                return
            if witness is not None and not singular:
                yield witness
        finding = turn.answer(falsities, refuted) or singular or turn.answer(gaps, undefined)
        if finding:
            yield finding
            return
        if witness is not None and not falsities and not gaps:
            yield Finding("proved", "z3", "by z3 alone; no certificate was found", witness)
            return


@dataclass(frozen=True)
class _Turn:
    solver: Solver
    attempt: int
    variables: list[str]

    def answer(self, open_questions: list[Question], check: Callable[[Point], T | None]) -> T | None:
        """What `check` makes of the first point that passes it. Questions with no answer leave the list."""
        for question in list(open_questions):
            answer = self.solver.ask(question, _FIRST_SLICE * _GROWTH**self.attempt, self.attempt)
            if answer == "unsat":
                open_questions.remove(question)
            for guess in self._guesses(question, answer):
                if (found := check(guess)) is not None:
                    nearby = rational_points(self.solver, question, guess, _TIDYING_SECONDS)
                    return next((better for better in map(check, nearby) if better is not None), found)
        return None

    def _guesses(self, question: Question, answer: Answer) -> Iterator[Point]:
        if not isinstance(answer, str):
            yield answer
        elif answer == "unknown" and self.attempt == 0:
            # SciPy takes longer to load than most claims take to decide.
            from proofs.claims.examination.descent import descended

            yield from descended(self.solver, question, self.variables, _DESCENT_SECONDS)


def _contradictory(claim: Claim, solver: Solver) -> Finding:
    core = list(dict.fromkeys(claim.hypotheses))
    stop = time.process_time() + _TIDYING_SECONDS
    for hypothesis in list(core):
        others = [h for h in core if h != hypothesis]
        if time.process_time() < stop and solver.ask(questions.all_true(others), _FIRST_SLICE) == "unsat":
            core = others
    return Finding("contradictory", "z3", verdicts.conflict(core))
