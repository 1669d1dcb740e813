"""Case splits on `or`, abs, max, min and if, until the comparisons of each case contradict each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce

from proofs.claims.search import functions
from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.functions import FUNCTIONS, nonzero_denominators, outer_parts
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, race, slowed, within
from proofs.claims.search.signs import SIDE_PRICE
from proofs.claims.search.translation import Translation
from proofs.claims.trusted.statements import parts
from proofs.kernel import rules as kernel
from proofs.kernel.display import text
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import Formula, Term, shape

# A case is first tried as it stands, but only for what is nearly linear arithmetic.
_GLANCE = SIDE_PRICE / 4
# Of splitting a function whose bounds should be enough.
_SPLIT_HANDICAP = 2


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
            return branch.given_all(_conjuncts(theorem), is_goal)
        if _is_inequation(theorem.claim) and not is_goal:
            return branch.given(steps.positive_square(theorem))
        if op == "or":
            return replace(branch, choices=(*self.choices, _Fact(theorem, is_goal)))
        if both := functions.without_outermost(theorem):
            return branch.given_all(both, is_goal)
        return replace(branch, comparisons=(*self.comparisons, _Fact(theorem, is_goal)))

    def given_all(self, theorems: Sequence[Theorem], is_goal: bool = False) -> "_Branch":
        return reduce(lambda branch, theorem: branch.given(theorem, is_goal), theorems, self)


def prove(
    translation: Translation, hypotheses: Sequence[Theorem], known: Mapping[Formula, Theorem], goal: Formula
) -> Search[Proof]:
    """`goal` from `hypotheses`. It is `known` that denominators are nonzero and radicands not negative."""
    branch = _Branch(known).given_all(hypotheses).given(kernel.assume(~goal), is_goal=True)
    proof = yield from _closed(translation, branch)
    return proof and Proof(kernel.by_contradiction(goal, proof.theorem), proof.lines)


def _closed(translation: Translation, branch: _Branch) -> Search[Proof]:
    """A contradiction in `branch`."""
    comparisons, missing, unsplit = _surveyed(branch)
    refuter, as_it_stands = translation.refuter, partial(translation.refute, comparisons, branch.known)
    if not (branch.choices or missing or unsplit):
        return (yield from as_it_stands(refuter.refute))
    if proof := (yield from within(_GLANCE, as_it_stands(refuter.plain))):
        return proof
    if branch.choices:
        search = _by_choice(translation, branch, max(branch.choices, key=lambda choice: choice.is_goal))
    elif missing:
        search = _by_definedness(translation, branch, missing[0])
    else:
        function = max(unsplit, key=unsplit.__getitem__)
        search = _by_function(translation, branch, function)
        if not unsplit[function]:
            search = race(as_it_stands(refuter.refute), slowed(_SPLIT_HANDICAP, search))
    return (yield from search)


def _surveyed(branch: _Branch) -> tuple[list[Theorem], list[Formula], dict[Term, bool]]:
    """The comparisons that can be used, each after what is known of its functions, and the goal last.

    Then the conditions that others wait for; and the functions not yet split, with whether their bounds fall
    short.
    """
    comparisons: list[Theorem] = []
    missing: list[Formula] = []
    unsplit: dict[Term, bool] = {}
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
                    is_sign = function.op in ("abs", "if") and function in branch.cases
                    visit(fact, is_essential and (is_sign or fact.claim.op == "="))
            if function.op != "sqrt" and function not in branch.cases:
                unsplit.setdefault(function, False)
        comparisons.append(theorem)
        for function in functions.needing_cases(theorem.claim):
            if function in unsplit and is_essential:
                unsplit[function] = True

    for fact in sorted(branch.comparisons, key=lambda fact: fact.is_goal):
        visit(fact.theorem)
    return comparisons, missing, unsplit


def _facts(branch: _Branch, function: Term) -> Sequence[Theorem]:
    if function.op == "sqrt":
        return _conjuncts(functions.root_facts(function, branch.known[function.args[0] >= 0]))
    return _conjuncts(branch.cases[function]) if function in branch.cases else functions.bounds(function)


def _conjuncts(both: Theorem) -> tuple[Theorem, Theorem]:
    return kernel.conjunct(both, 0), kernel.conjunct(both, 1)


def _is_inequation(formula: Formula) -> bool:
    return formula.op == "not" and formula.args[0].op == "="


def _by_choice(translation: Translation, branch: _Branch, choice: _Fact) -> Search[Proof]:
    rest = replace(branch, choices=tuple(other for other in branch.choices if other is not choice))
    left, right = shape(choice.theorem.claim)[1]
    first = yield from _closed(translation, rest.given(kernel.assume(left), choice.is_goal))
    if first is None or left not in first.theorem.hypotheses:
        return first
    may_be_undefined = any(part.op in ("/", "sqrt") for part in parts(right))
    if may_be_undefined and not _is_inequation(choice.theorem.claim):
        # The second case may be defined only because the first fails.
        rest = rest.given(kernel.by_contradiction(~left, first.theorem))
    second = yield from _closed(translation, rest.given(kernel.assume(right), choice.is_goal))
    return second and _joined(choice.theorem, first, second, (left, right))


def _by_function(translation: Translation, branch: _Branch, function: Term) -> Search[Proof]:
    meaning, proofs = kernel.meaning(function), []
    for case in (cases := shape(meaning.claim)[1]):
        narrower = replace(branch, cases={**branch.cases, function: kernel.assume(case)})
        proof = yield from _closed(translation, narrower)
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
