"""Questions to z3, with denominators cleared. Where a formula is undefined, z3 may take it either way."""

import math
import threading
import time
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import and_
from typing import Any, Literal

import z3

from proofs.claims.clearing import Quotient, clearer, times
from proofs.claims.trusted.algebraic import Algebraic
from proofs.claims.trusted.points import COMPARE, Point
from proofs.claims.trusted.statements import Claim, Need, Statement, parts
from proofs.kernel.terms import ZERO, Formula, Term

_CONNECTIVES = {"not": z3.Not, "and": z3.And, "or": z3.Or, "implies": z3.Implies}
_FIRST_DIGITS = 30
_METHODS = 4
_POLL_SECONDS = 0.02

Question = Sequence[Formula]
"""Can all these hold?"""
Answer = Point | Literal["unsat", "unknown"]


def all_true(statements: Sequence[Statement]) -> Question:
    """Can `statements` be defined and true?"""
    return [formula for statement in statements for formula in statement.obligations]


def false(claim: Claim, goal: Statement) -> Question:
    """Can `goal` be defined and false, under the hypotheses?"""
    return [*all_true(claim.hypotheses), *(need.formula for need in goal.needs), ~goal.formula]


def unmet(claim: Claim, need: Need) -> Question:
    """Can `need` be the first to fail, where no hypothesis is false?"""
    not_false = [
        reduce(and_, (n.formula for n in h.needs)) >> h.formula if h.needs else h.formula
        for h in claim.hypotheses
    ]
    earlier = claim.needs[: claim.needs.index(need)]
    return [*not_false, *(n.formula for n in earlier), ~need.formula]


class Solver:
    """Answers questions about `variables`."""

    def __init__(self, variables: Sequence[str]) -> None:
        self._variables = {name: z3.Real(f"v{n}") for n, name in enumerate(variables)}
        self._roots: dict[Term, Any] = {}
        """What each square root satisfies."""
        self._cleared = clearer(self._leaf, lambda p: (z3.RealVal(1), [(p, 1)]))
        self._formula = cache(self._translated)

    def ask(self, question: Question, seconds: float, attempt: int = 0) -> Answer:
        """z3's answer. Each `attempt` has another method or variable order, on which its speed depends."""
        if attempt % _METHODS == 1:
            solver = z3.SimpleSolver()
        elif attempt % _METHODS == 3:
            solver = z3.SolverFor("QF_NRA")
        else:
            solver = z3.With("qfnra-nlsat", seed=attempt, shuffle_vars=attempt > 0).solver()
        solver.add(*map(self._formula, question))
        solver.add(*(self._roots[part] for part in parts(*question) if part.op == "sqrt"))
        if (result := _checked(solver, seconds)) != z3.sat:
            return "unsat" if result == z3.unsat else "unknown"
        model = solver.model()
        return {name: _exact(model.eval(v, model_completion=True)) for name, v in self._variables.items()}

    def _translated(self, formula: Formula) -> Any:
        if formula.op in _CONNECTIVES:
            return _CONNECTIVES[formula.op](*map(self._formula, formula.args))
        top, bottom = self._cleared(formula.args[0] - formula.args[1])
        if formula.op != "=":
            top = math.prod((factor for factor, n in bottom.items() if n % 2), start=top)
        return COMPARE[formula.op](top, 0)

    def _leaf(self, part: Term) -> Quotient:
        a, b, c = [*part.args, ZERO, ZERO, ZERO][:3]
        match part.op:
            case "number":
                return z3.RealVal(str(part.data)), Counter()
            case "real":
                return self._variables[part.data], Counter()
            case "abs":
                return self._chosen(a > 0, a, -a)
            case "max":
                return self._chosen(a > b, a, b)
            case "min":
                return self._chosen(a > b, b, a)
            case "if":
                return self._chosen(a > 0, b, c)
        (top, bottom), root = self._cleared(a), z3.FreshReal()
        is_defined = z3.And(self._formula(a >= 0), *(factor != 0 for factor in bottom))
        self._roots[part] = z3.And(root >= 0, z3.Implies(is_defined, times(root * root, bottom) == top))
        return root, Counter()

    def _chosen(self, condition: Formula, first: Term, second: Term) -> Quotient:
        test, (top, bottom), (other, below) = self._formula(condition), *map(self._cleared, (first, second))
        if bottom != below:
            one = z3.RealVal(1)
            bottom = Counter([z3.If(test, times(one, bottom), times(one, below))])
        return z3.If(test, top, other), bottom


def _checked(solver: Any, seconds: float) -> Any:
    """The result within `seconds` of processor time. z3's own timeout would count waiting for a core."""
    deadline, done = time.process_time() + seconds, threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_SECONDS):
            if time.process_time() > deadline:
                solver.interrupt()

    (watcher := threading.Thread(target=watch)).start()
    try:
        return solver.check()
    finally:
        done.set()
        watcher.join()


def _exact(value: Any) -> Fraction | Algebraic:
    if not z3.is_algebraic_value(value):
        return Fraction(value.as_fraction())
    coefficients = [c.as_fraction() for c in value.poly()]
    scale = math.lcm(*(c.denominator for c in coefficients))
    digits = _FIRST_DIGITS
    while True:
        near = Fraction(round(value.approx(digits + 1).as_fraction() * 10**digits), 10**digits)
        try:
            width = Fraction(1, 10**digits)
            return Algebraic(tuple(int(c * scale) for c in coefficients), near - width, near + width)
        except ValueError:  # Another root is as near.
            digits *= 2
