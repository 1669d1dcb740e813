"""Linear denominators, such as c − y, as variables. Clearing n of them as they stand would give 2ⁿ terms."""

import math
import operator
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from proofs.claims.search.constraints import fresh_names
from proofs.claims.search.functions import FUNCTIONS, nonzero_denominators
from proofs.claims.trusted.statements import Claim, Need, Statement, parts
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import (
    ONE,
    ZERO,
    Formula,
    Node,
    Real,
    Term,
    equal,
    node,
    real,
    shape,
    substitute,
)

# The change is made once the product of the denominators has this many terms.
_WORTHWHILE = 32

_Linear = dict[Term, Fraction]
"""The coefficient of each variable, and of `ONE`."""


@dataclass(frozen=True)
class Generalisation:
    """`claim` in new variables, which stand for `values`. `originals` has what each of its formulas was."""

    claim: Claim
    values: Mapping[Term, Term]
    originals: Mapping[Formula, Formula]

    def restored(self, theorems: Sequence[Theorem]) -> list[Theorem]:
        """Theorems about the original claim, from those about this one."""
        known: dict[Formula, Theorem] = {}
        found = []
        for general in theorems:
            theorem = kernel.specialise(general, self.values)
            for h in general.hypotheses:
                if (wanted := substitute(h, self.values)) is not self.originals[h]:
                    theorem = kernel.cut(_restated(kernel.assume(self.originals[h]), wanted, known), theorem)
            found.append(_restated(theorem, self.originals[general.claim], known))
            known |= {theorem.claim: theorem, found[-1].claim: found[-1]}
        return found


def generalised(claim: Claim) -> Generalisation | None:
    """`claim` with its linear denominators as variables, if that is worth it and can be undone."""
    formulas = list(dict.fromkeys(claim.formulas))
    forms = [form for part in parts(*formulas) if part.op == "/" for form in _linear_factors(part.args[1])]
    forms = sorted(dict.fromkeys(forms), key=lambda form: len(_linear(form) or ()))
    if math.prod(len(_linear(form) or ()) for form in forms) < _WORTHWHILE:
        return None
    occurrences = Counter(variable for formula in formulas for variable in formula.free)
    names = fresh_names(claim.variables)
    images: dict[Term, _Linear] = {}
    new: dict[Term, Term] = {}
    for form in forms:
        linear = _composed(_linear(form) or {}, images)
        if options := [v for v in linear if v in occurrences]:
            old, new[form] = min(options, key=lambda v: (occurrences[v], v.data)), real(next(names))
            image = {v: -c / linear[old] for v, c in linear.items() if v is not old} | {
                new[form]: 1 / linear[old]
            }
            images = {v: _composed(other, {old: image}) for v, other in images.items()} | {old: image}

    @cache
    def rewritten(part: Node) -> Any:
        if part in new or not part.free & images.keys():
            return new.get(part, part)  # type: ignore[call-overload]
        if isinstance(part, Term) and (linear := _linear(part)) is not None:
            return reduce(operator.add, (c * v for v, c in _composed(linear, images).items()), ZERO)
        return node(type(part), part.op, tuple(map(rewritten, part.args)), part.data)

    def statement(old: Statement) -> Statement:
        needs = tuple(Need(rewritten(need.formula), need.fault) for need in old.needs)
        return Statement(rewritten(old.formula), old.text, needs)

    values = {variable: form for form, variable in new.items()}
    originals = {rewritten(formula): formula for formula in formulas}
    if len(originals) < len(formulas) or not all(
        _differ_in_arithmetic(substitute(f, values), old) for f, old in originals.items()
    ):
        return None
    general = Claim(claim.name, tuple(map(statement, claim.hypotheses)), tuple(map(statement, claim.goals)))
    return Generalisation(general, values, originals)


def _linear_factors(value: Term) -> Iterator[Term]:
    if len(_linear(value) or ()) > 1:
        yield value
    elif value.op in ("*", "^"):
        for arg in value.args:
            yield from _linear_factors(arg)


@cache
def _linear(value: Term) -> _Linear | None:
    if value.op == "real":
        return {value: Fraction(1)}
    if value.op == "number":
        return {ONE: value.data} if value.data else {}
    if value.op not in ("+", "-", "*", "/") or (value.op == "/" and value.args[1].op != "number"):
        return None
    a, b = map(_linear, value.args)
    if a is None or b is None:
        return None
    if value.op in "+-":
        return _composed({ZERO: Fraction(1), ONE: Fraction(1 if value.op == "+" else -1)}, {ZERO: a, ONE: b})
    if value.op == "/":
        return {v: c / b[ONE] for v, c in a.items()} if b else None
    number, other = (a, b) if a.keys() <= {ONE} else (b, a)
    return _composed(number, {ONE: other}) if number.keys() <= {ONE} else None


def _composed(linear: _Linear, images: Mapping[Term, _Linear]) -> _Linear:
    total: _Linear = {}
    for variable, coefficient in linear.items():
        for v, c in images.get(variable, {variable: Fraction(1)}).items():
            total[v] = total.get(v, 0) + coefficient * c
    return {v: c for v, c in total.items() if c}


def _differ_in_arithmetic(first: Formula, second: Formula) -> bool:
    """Whether the two are the same, or comparisons with the same functions in them."""
    sides = first.args[0].args if first.op == "not" else first.args
    functions = [{part for part in parts(formula) if part.op in FUNCTIONS} for formula in (first, second)]
    return first is second or (isinstance(sides[0], Term) and functions[0] == functions[1])


def _restated(theorem: Theorem, wanted: Formula, known: Mapping[Formula, Theorem]) -> Theorem:
    """`wanted`, which is the claim of `theorem` with its linear parts written otherwise."""
    if theorem.claim is wanted:
        return theorem
    if wanted.op == "not":
        opposite = _restated(kernel.assume(~wanted), ~theorem.claim, known)
        return kernel.by_contradiction(wanted, kernel.clash(opposite, theorem))
    summands: list[tuple[Real, Sequence[Theorem]]] = [(1, [theorem])]
    waiting = list(zip(shape(wanted)[1], shape(theorem.claim)[1], (1, -1), strict=True))
    # Each quotient is matched by itself, so that no two denominators are ever multiplied.
    for new, old, sign in waiting:
        if new is old or not (needs := nonzero_denominators(equal(new, old))):
            continue
        if new.op in ("+", "-"):
            waiting += zip(new.args, old.args, (sign, sign if new.op == "+" else -sign), strict=True)
        else:
            summands.append(
                (sign, [kernel.certificate(equal(new, old), [], [known[need] for need in needs])])
            )
    return kernel.certificate(wanted, summands)
