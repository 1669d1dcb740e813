"""Everything but the certificate: are the hypotheses consistent, is the claim defined, and is it false?

The questions take turns with growing time slices, so that a hard one does not starve the others.
"""

import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import mpmath

from proofs.claims.findings import Finding, Progress
from proofs.claims.solver import Answer, Questions
from proofs.claims.trusted.points import failed_goal, is_witness, samples, zero_denominator
from proofs.claims.trusted.syntax import Claim, Comparison, denominators

_FIRST_SLICE = 0.2
_ROUNDS = 40
_SAMPLES = 400


def examine(claim: Claim) -> Iterator[Progress | Finding]:
    """Progress in each round of questions, then a finding. The caller enforces the time limit."""
    witness, singular = None, None
    stop = time.monotonic() + _FIRST_SLICE
    for point in samples(claim.variables, _SAMPLES):
        if goal := failed_goal(claim, point):
            yield _refuted(goal, point)
            return
        if singular is None and (divisor := zero_denominator(claim, point)):
            singular = _undefined(divisor, point)
        if witness is None and is_witness(claim, point):
            witness = point
        if time.monotonic() > stop:
            break
    yield from _rounds(claim, Progress(witness is not None, witness), singular)


def _rounds(claim: Claim, progress: Progress, singular: Finding | None) -> Iterator[Progress | Finding]:
    questions = Questions(claim)
    goals = list(dict.fromkeys(claim.goals))
    divisors = denominators(*claim.hypotheses, *claim.goals)
    irrational = None
    for attempt in range(_ROUNDS):
        ask = partial(questions.ask, seconds=_FIRST_SLICE * 1.5**attempt, attempt=attempt)
        if not progress.consistent:
            answer = ask(question := questions.witness(claim.hypotheses))
            if answer.result == "unsat":
                yield singular or _contradictory(claim, questions)
                return
            if answer.result == "sat":
                progress = Progress(True, questions.rational(question, answer, partial(is_witness, claim)))
        if not singular:
            yield progress
        for goal in list(goals):
            answer = ask(question := questions.counterexample(goal))
            if answer.result != "unknown":
                goals.remove(goal)
            if answer.result == "sat":
                point = questions.rational(
                    question, answer, partial(failed_goal, replace(claim, goals=(goal,)))
                )
                if point is not None:
                    yield _refuted(goal, point)
                    return
                reason = (
                    f"z3 says that {goal.text} fails near {_near(answer)}, but no rational point was found"
                )
                irrational = Finding("unknown", None, reason)
        for divisor in list(divisors):
            if singular:
                break
            answer = ask(question := questions.vanishing(divisor))
            if answer.result == "unsat":
                divisors.remove(divisor)
            if answer.result == "sat":
                point = questions.rational(question, answer, partial(zero_denominator, claim))
                singular = Finding(
                    "undefined", "z3", f"the denominator {divisor.text} is zero near {_near(answer)}"
                )
                if point is not None and (zero := zero_denominator(claim, point)):
                    singular = _undefined(zero, point)
        if finding := singular or (None if goals or divisors else irrational):
            yield finding
            return
        if progress.consistent and not goals and not divisors:
            yield Finding("proved", "z3", "by z3 alone; no certificate was found", progress.witness)
            return


def _refuted(goal: Comparison, point: dict[str, Fraction]) -> Finding:
    return Finding("refuted", "evaluation", f"{goal.text} is false", point)


def _undefined(divisor: Comparison, point: dict[str, Fraction]) -> Finding:
    return Finding("undefined", "evaluation", f"the denominator {divisor.text} is zero", point)


def _contradictory(claim: Claim, questions: Questions) -> Finding:
    core = list(dict.fromkeys(claim.hypotheses))
    stop = time.monotonic() + 5 * _FIRST_SLICE
    for hypothesis in list(core):
        others = [h for h in core if h != hypothesis]
        if (
            time.monotonic() < stop
            and questions.ask(questions.witness(others), _FIRST_SLICE).result == "unsat"
        ):
            core = others
    return Finding("contradictory", "z3", f"no point meets {' and '.join(h.text for h in core)}")


def _near(answer: Answer) -> str:
    return ", ".join(
        f"{name} = {mpmath.nstr(mpmath.fraction(value.numerator, value.denominator) * 1, 10)}"
        for name, value in answer.point.items()
    )
