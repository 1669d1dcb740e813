"""Questions to z3 about one claim, with denominators cleared, and rational points from its models."""

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import z3

from proofs.claims.clearing import as_fraction
from proofs.claims.trusted.syntax import COMPARE, Claim, Comparison, Point, denominators

_ROUNDING_SECONDS = 2.0
_DENOMINATORS = (*range(1, 31), *(10**digits for digits in (2, 3, 4, 6, 9, 14, 20, 30)))


@dataclass(frozen=True)
class Answer:
    """If `sat`, `point` is a model, in which the variables in `irrational` are approximations."""

    result: Literal["sat", "unsat", "unknown"]
    point: dict[str, Fraction]
    irrational: tuple[str, ...] = ()


class Questions:
    """Each question is a list of formulas that z3 is to satisfy."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._variables = {name: z3.Real(f"v{n}") for n, name in enumerate(claim.variables)}
        self._formulas: dict[Comparison, Any] = {}

    def witness(self, hypotheses: Sequence[Comparison]) -> list[Any]:
        """Can `hypotheses` be defined and true?"""
        return [self._formula(c) for c in (*denominators(*hypotheses), *hypotheses)]

    def counterexample(self, goal: Comparison) -> list[Any]:
        """Can `goal` be defined and false, under the hypotheses?"""
        return [*self.witness([*self._claim.hypotheses, *denominators(goal)]), z3.Not(self._formula(goal))]

    def vanishing(self, denominator: Comparison) -> list[Any]:
        """Can `denominator` be zero, where no hypothesis is false?"""
        not_false = [
            z3.Implies(z3.And(self.witness(denominators(h))), self._formula(h))
            for h in self._claim.hypotheses
        ]
        return [*not_false, *self.witness(denominators(denominator)), z3.Not(self._formula(denominator))]

    def ask(self, question: Sequence[Any], seconds: float, attempt: int = 0) -> Answer:
        """z3's answer. Each `attempt` has another method or variable order, on which its speed depends."""
        if attempt % 4 == 1:
            solver = z3.SimpleSolver()
        else:
            solver = z3.With("qfnra-nlsat", seed=attempt, shuffle_vars=attempt > 0).solver()
        solver.set("timeout", math.ceil(1000 * seconds))
        solver.add(*question)
        if (result := solver.check()) != z3.sat:
            return Answer("unsat" if result == z3.unsat else "unknown", {})
        model = solver.model()
        values = {name: model.eval(v, model_completion=True) for name, v in self._variables.items()}
        irrational = tuple(name for name, value in values.items() if z3.is_algebraic_value(value))
        point = {
            name: (v.approx(40) if name in irrational else v).as_fraction() for name, v in values.items()
        }
        return Answer("sat", point, irrational)

    def rational(
        self, question: Sequence[Any], answer: Answer, accept: Callable[[Point], object]
    ) -> dict[str, Fraction] | None:
        """A point at or near the model `answer` that passes `accept`."""
        deadline = time.monotonic() + _ROUNDING_SECONDS
        return next(filter(accept, self._nearby(question, answer, deadline)), None)

    def _nearby(
        self, question: Sequence[Any], answer: Answer, deadline: float
    ) -> Iterator[dict[str, Fraction]]:
        if not answer.irrational:
            yield answer.point
            return
        for denominator in _DENOMINATORS:
            yield answer.point | {
                v: answer.point[v].limit_denominator(denominator) for v in answer.irrational
            }
        # Equations do not survive rounding: fix one variable, and let z3 find the others again.
        tried = set()
        for denominator, name, rounded in itertools.product(
            _DENOMINATORS, answer.irrational, (math.floor, math.ceil)
        ):
            value = Fraction(rounded(answer.point[name] * denominator), denominator)
            if (name, value) not in tried and time.monotonic() < deadline:
                tried.add((name, value))
                pinned = [*question, self._variables[name] == self._leaf(value)]
                again = self.ask(pinned, _ROUNDING_SECONDS / 10)
                if again.result == "sat" and len(again.irrational) < len(answer.irrational):
                    yield from self._nearby(pinned, again, deadline)

    def _leaf(self, part: Fraction | str) -> Any:
        return self._variables[part] if isinstance(part, str) else z3.RealVal(str(part))

    def _formula(self, comparison: Comparison) -> Any:
        """Equivalent to `comparison` wherever that is defined."""
        if comparison not in self._formulas:
            top, bottom = as_fraction(comparison.expression, self._leaf, lambda p: (z3.RealVal(1), [(p, 1)]))
            if comparison.relation in (">=", ">"):
                top = math.prod((factor for factor, n in bottom.items() if n % 2), start=top)
            self._formulas[comparison] = COMPARE[comparison.relation](top, 0)
        return self._formulas[comparison]
