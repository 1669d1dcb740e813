"""Case splits on `or`, abs, max, min and if, until the comparisons of each case contradict each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, race, slowed, within
from proofs.claims.search.signs import SIDE_PRICE
from proofs.claims.search.translation import FUNCTIONS, Translation, nonzero_denominators, outer_parts
from proofs.kernel import rules as kernel
from proofs.kernel.display import text
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, Formula, Term, shape

# A case is first tried as it stands, but only for what is nearly linear arithmetic.
_GLANCE = SIDE_PRICE / 4


@dataclass(frozen=True)
class _Fact:
    theorem: Theorem
    is_goal: bool
    """Whether it comes from the negation of what is being proved."""


@dataclass(frozen=True)
class _Branch:
    known: Mapping[Formula, Theorem]
    """Whatever holds here."""
    comparisons: tuple[_Fact, ...] = ()
    choices: tuple[_Fact, ...] = ()
    """The disjunctions that are not yet split."""
    cases: Mapping[Term, Theorem] = field(default_factory=dict)
    """For each function that is split, its case."""

    def given(self, theorem: Theorem, is_goal: bool = False) -> "_Branch":
        branch = replace(self, known={**self.known, theorem.claim: theorem})
        op = shape(theorem.claim)[0]
        if op == "and":
            return branch.given(kernel.conjunct(theorem, 0), is_goal).given(
                kernel.conjunct(theorem, 1), is_goal
            )
        if _is_inequation(theorem.claim) and not is_goal:
            return branch.given(steps.positive_square(theorem))
        if op == "or":
            return replace(branch, choices=(*self.choices, _Fact(theorem, is_goal)))
        return replace(branch, comparisons=(*self.comparisons, _Fact(theorem, is_goal)))


def prove(
    translation: Translation, hypotheses: Sequence[Theorem], lemmas: Sequence[Theorem], goal: Formula
) -> Search[Proof]:
    """`goal` from `hypotheses`. The `lemmas` say that denominators are nonzero and radicands not negative."""
    branch = _Branch({lemma.claim: lemma for lemma in lemmas})
    for hypothesis in hypotheses:
        branch = branch.given(hypothesis)
    proof = yield from _closed(translation, branch.given(kernel.assume(~goal), is_goal=True))
    return proof and Proof(kernel.by_contradiction(goal, proof.theorem), proof.lines)


def _closed(translation: Translation, branch: _Branch) -> Search[Proof]:
    """A contradiction in `branch`."""
    comparisons, missing, functions = _surveyed(branch)
    if not (branch.choices or missing or functions):
        return (yield from translation.refute(comparisons, branch.known, translation.refuter.refute))
    if proof := (
        yield from within(_GLANCE, translation.refute(comparisons, branch.known, translation.refuter.plain))
    ):
        return proof
    if branch.choices:
        return (
            yield from _by_choice(translation, branch, max(branch.choices, key=lambda choice: choice.is_goal))
        )
    if missing:
        return (yield from _by_definedness(translation, branch, missing[0]))
    if essential := [function for function, is_essential in functions.items() if is_essential]:
        return (yield from _by_function(translation, branch, essential[0]))
    as_it_stands = translation.refute(comparisons, branch.known, translation.refuter.refute)
    return (
        yield from race(as_it_stands, slowed(2, _by_function(translation, branch, next(iter(functions)))))
    )


def _surveyed(branch: _Branch) -> tuple[list[Theorem], list[Formula], dict[Term, bool]]:
    """The comparisons that can be used, each after what is known of its functions, and the goal last.

    Then the conditions that others wait for; and the functions not yet split, with whether their bounds fall
    short.
    """
    comparisons: list[Theorem] = []
    missing: list[Formula] = []
    functions: dict[Term, bool] = {}
    seen: set[Term] = set()

    def visit(theorem: Theorem, is_essential: bool = True) -> None:
        own = [part for part in outer_parts(theorem.claim) if part.op in FUNCTIONS]
        conditions = [*nonzero_denominators(theorem.claim), *(f.args[0] >= 0 for f in own if f.op == "sqrt")]
        if waiting := [condition for condition in conditions if condition not in branch.known]:
            missing.extend([] if any(~condition in branch.known for condition in waiting) else waiting)
            return
        for function in own:
            if function not in seen:
                seen.add(function)
                for fact in _facts(branch, function):
                    # Which of two values is the larger seldom matters as much as the value itself.
                    is_value = fact.claim.op == "=" or (
                        function.op in ("abs", "if") and function in branch.cases
                    )
                    visit(fact, is_essential and is_value)
            if function.op != "sqrt" and function not in branch.cases:
                functions.setdefault(function, False)
        comparisons.append(theorem)
        for function in _needing_cases(theorem.claim):
            if function in functions and is_essential:
                functions[function] = True

    for fact in sorted(branch.comparisons, key=lambda fact: fact.is_goal):
        visit(fact.theorem)
    return comparisons, missing, functions


def _facts(branch: _Branch, function: Term) -> Sequence[Theorem]:
    if function.op == "sqrt":
        both = _root(function, branch.known[function.args[0] >= 0])
    elif function in branch.cases:
        both = branch.cases[function]
    else:
        return _bounds(function)
    return kernel.conjunct(both, 0), kernel.conjunct(both, 1)


@cache
def _root(function: Term, defined: Theorem) -> Theorem:
    """r ≥ 0 and r·r = x, from x ≥ 0."""
    meaning = kernel.meaning(function)
    negative, wanted = shape(meaning.claim)[1]
    first, second = (
        kernel.clash(defined, kernel.assume(negative)),
        kernel.clash(*map(kernel.assume, (wanted, ~wanted))),
    )
    return kernel.by_contradiction(wanted, kernel.cases(meaning, first, second))


@cache
def _bounds(function: Term) -> tuple[Theorem, ...]:
    """That a maximum is at least each of its values, and likewise for a minimum and an absolute value."""
    if function.op == "if":
        return ()
    meaning = kernel.meaning(function)
    cases = [kernel.assume(case) for case in shape(meaning.claim)[1]]
    tests, equations = ([kernel.conjunct(case, position) for case in cases] for position in (0, 1))
    unit, gap = -1 if function.op == "min" else 1, 2 if function.op == "abs" else 1
    bounds = []
    for own in equations:
        bound = function <= own.claim.args[1] if function.op == "min" else function >= own.claim.args[1]
        opposite = kernel.assume(~bound)
        contradictions = (
            kernel.certificate(
                FALSE,
                [(1, [opposite]), (unit, [equation]), *([(gap, [test])] if equation is not own else [])],
            )
            for test, equation in zip(tests, equations, strict=True)
        )
        bounds.append(kernel.by_contradiction(bound, kernel.cases(meaning, *contradictions)))
    return tuple(bounds)


def _needing_cases(comparison: Formula) -> Iterator[Term]:
    """The functions of `comparison`, but for those that it only holds down (or up, for a minimum)."""
    relation, (larger, smaller) = shape(comparison)
    direction = int(relation != "=")
    waiting = [(larger, direction), (smaller, -direction)]
    for part, sign in waiting:
        if part.op in ("+", "-"):
            waiting += [(part.args[0], sign), (part.args[1], sign if part.op == "+" else -sign)]
        elif (
            part.op in ("*", "/")
            and part.args[number := int(part.op == "/" or part.args[0].op != "number")].op == "number"
        ):
            waiting.append((part.args[1 - number], sign if part.args[number].data > 0 else -sign))
        elif (part.op, sign) not in (("abs", -1), ("max", -1), ("min", 1)):
            yield from (inner for inner in outer_parts(part) if inner.op in FUNCTIONS)


def _is_inequation(formula: Formula) -> bool:
    return formula.op == "not" and formula.args[0].op == "="


def _by_choice(translation: Translation, branch: _Branch, choice: _Fact) -> Search[Proof]:
    rest = replace(branch, choices=tuple(other for other in branch.choices if other is not choice))
    left, right = shape(choice.theorem.claim)[1]
    first = yield from _closed(translation, rest.given(kernel.assume(left), choice.is_goal))
    if first is None or left not in first.theorem.hypotheses:
        return first
    if any(part.op in ("/", "sqrt") for part in outer_parts(right)) and not _is_inequation(
        choice.theorem.claim
    ):
        # The second case may be defined only because the first fails.
        rest = rest.given(kernel.by_contradiction(~left, first.theorem))
    second = yield from _closed(translation, rest.given(kernel.assume(right), choice.is_goal))
    return second and _joined(choice.theorem, first, second, (left, right))


def _by_function(translation: Translation, branch: _Branch, function: Term) -> Search[Proof]:
    meaning, proofs = kernel.meaning(function), []
    for case in (cases := shape(meaning.claim)[1]):
        proof = yield from _closed(
            translation, replace(branch, cases={**branch.cases, function: kernel.assume(case)})
        )
        if proof is None or case not in proof.theorem.hypotheses:
            return proof
        proofs.append(proof)
    return _joined(meaning, proofs[0], proofs[1], [case.args[0] for case in cases])


def _by_definedness(translation: Translation, branch: _Branch, condition: Formula) -> Search[Proof]:
    """A condition that the claim needs only in some cases, such as this one."""
    others = replace(branch, comparisons=tuple(replace(fact, is_goal=False) for fact in branch.comparisons))
    first = yield from _closed(translation, others.given(kernel.assume(~condition), is_goal=True))
    if first is None or ~condition not in first.theorem.hypotheses:
        return first
    second = yield from _closed(translation, branch.given(kernel.assume(condition)))
    lemma = Proof(kernel.by_contradiction(condition, first.theorem), first.lines)
    return second and steps.after([lemma], second)


def _joined(choice: Theorem, first: Proof, second: Proof, headings: Sequence[Formula]) -> Proof:
    if shape(choice.claim)[1][1] not in second.theorem.hypotheses:
        return second
    lines = (
        line
        for case, proof in zip(headings, (first, second), strict=True)
        for line in steps.in_case(text(case), proof).lines
    )
    return Proof(kernel.cases(choice, first.theorem, second.theorem), tuple(lines))
