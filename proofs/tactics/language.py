"""The language that proofs are written in. It is untrusted: each step ends in calls of the kernel."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from proofs.kernel import rules as kernel
from proofs.kernel.display import text
from proofs.kernel.expansion import Point, opened
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import (
    Formula,
    Node,
    ProofError,
    Real,
    Term,
    equal,
    node,
    shape,
    substitute,
    term,
    total,
)
from proofs.tactics.context import Context, visible
from proofs.tactics.farkas import gap
from proofs.tactics.notation import every, forall

# A formula to split on or multiply by; a square; or a term whose maxima and steps are to be split on.
Hint = Formula | Term


@dataclass(frozen=True)
class Step:
    """A line of a proof as it is displayed, with the lemma that it applies."""

    depth: int
    verb: str
    claim: Formula
    lemma: "Lemma | None" = None


@dataclass(frozen=True, eq=False)
class Lemma:
    """Under `given`, `claim`; `script` is its proof, and `example` a point where `given` holds."""

    title: str
    given: tuple[Formula, ...]
    claim: Formula
    script: Callable[["Proof"], object]
    example: Point | None = None

    @cached_property
    def checked(self) -> tuple[Theorem, tuple[Step, ...]]:
        """The kernel's theorem, and the steps. Raises ProofError if one fails."""
        proof = Proof(self.given, self.claim)
        try:
            with proof.proving(self.claim):
                self.script(proof)
        except (TypeError, ValueError, LookupError, AttributeError) as error:
            raise ProofError(f"the proof does not fit the statement ({error})") from error
        return proof.context.known[self.claim], tuple(proof.steps[1:])

    @property
    def theorem(self) -> Theorem | None:
        """The kernel's theorem, if the proof has been run and has passed."""
        return self.checked[0] if "checked" in vars(self) else None


def lemma(
    title: str, given: list[Formula], claim: Formula, example: Point | None = None
) -> Callable[[Callable[["Proof"], object]], Lemma]:
    """Decorate a proof script with what it proves."""
    return lambda script: Lemma(title, tuple(given), claim, script, example)


@dataclass
class _Goal:
    claim: Formula
    denial: Theorem
    hints: list[Hint] = field(default_factory=list)
    discharges: list[Callable[[Theorem], Theorem]] = field(default_factory=list)


class Proof:
    """A proof under way. Every step adds a fact, and all comparisons in scope serve the later steps."""

    def __init__(self, given: tuple[Formula, ...], claim: Formula) -> None:
        members = frozenset[Term]().union(*map(_indices, (*given, claim)))
        self.context = Context(indices=sorted(members, key=lambda member: member.data))
        self.steps: list[Step] = []
        self._goals: list[_Goal] = []
        self._quiet = 0
        for hypothesis in given:
            self.context.add(kernel.assume(hypothesis))

    @property
    def goal(self) -> Formula:
        """What the innermost block has to show."""
        return self._goals[-1].claim

    def have(self, claim: Formula, *hints: Hint) -> Formula:
        """Show `claim` by linear arithmetic, cases on the hints, and products of the hints by other facts."""
        with self._step("so", claim):
            if claim not in self.context.known:
                with self.proving(claim):
                    self.close(*hints)
        return claim

    def by(self, claim: Formula, certificate: Real = 0) -> Formula:
        """Show a comparison whose larger side less its smaller is `certificate`, a term of evident sign."""
        theorem = self.context.signed(claim, term(certificate))
        if theorem is None:
            raise ProofError(f"the sign of {text(term(certificate))} is not evident")
        self._note("so", claim)
        if term(certificate).op != "number" and term(certificate) is not claim.args[0]:
            self._note("since", equal(gap(claim), certificate))
        return self._keep(theorem)

    def use(self, other: Lemma, values: Mapping[Term, Real] | None = None, *hints: Hint) -> Formula:
        """Apply a lemma, with `values` for its free variables; its hypotheses are shown with the hints."""
        theorem = other.checked[0]
        mapping = {variable: term(value) for variable, value in (values or {}).items()}
        theorem = kernel.specialise(theorem, mapping) if mapping else theorem
        with self._step(f"by “{other.title}”:", theorem.claim, other):
            needed = theorem.hypotheses
            for hypothesis in (substitute(formula, mapping) for formula in other.given):
                if hypothesis in needed:
                    theorem = kernel.cut(self._theorem(hypothesis, *hints), theorem)
        return self._keep(theorem)

    def recall(self, other: Lemma) -> Formula:
        """A lemma as one implication, to be cited without meeting its hypotheses."""
        if not other.given:
            return self.use(other)
        with (
            self._step(f"recall “{other.title}”:", other.claim),
            self.proving(claim := every(*other.given) >> other.claim),
        ):
            self.use(other)
        return claim

    def at(self, fact: Formula, *values: Real) -> Formula:
        """A fact about all values, at these."""
        theorem = self._theorem(fact)
        for value in values:
            theorem = kernel.instance(theorem, value)
        return self._keep(theorem)

    def apply(self, fact: Formula, *values: Real) -> Formula:
        """The conclusion of an implication about all values, at these; its premise is shown here."""
        implication = self.at(fact, *values)
        premise, conclusion = shape(implication)[1]
        with self._step("so", conclusion):
            self.have(~premise)
            self.have(conclusion, implication)
        return conclusion  # type: ignore[no-any-return]

    def axiom(self, theorem: Theorem) -> Formula:
        """Bring in a theorem straight from the kernel."""
        self._note("by the kernel's rule:", theorem.claim)
        return self._keep(theorem)

    def admit(self, claim: Formula, reason: str, *facts: Formula) -> Formula:
        """Take `claim` on trust, as a consequence of `facts`. The statement becomes conditional."""
        self._note("assumed:", claim)
        return self._keep(kernel.admit(claim, reason, *map(self._theorem, facts)))

    def summed(self, over: Term | tuple[Term, ...], comparison: Formula, *hints: Hint) -> Formula:
        """Show a comparison for all members and add it up. No term's difference exceeds that of the sums."""
        outer, *inner = over if isinstance(over, tuple) else (over,)
        sides = comparison.args
        for member in (*reversed(inner), outer):
            sides = tuple(total(member, side) for side in sides)
        claim = node(Formula, "=" if comparison.op == "=" else comparison.op[0] + "=", sides)
        each = node(Formula, claim.op, tuple(side.args[1] for side in sides))
        with self._step("adding up:", claim):
            with self.proving(forall(outer, each)):
                if inner:
                    self.summed(tuple(inner), comparison, *hints)
                else:
                    self.close(*hints)
            for difference in (gap(each), -gap(each))[: 1 + (each.op == "=")]:
                bound = self._keep(kernel.sum_bound(outer, difference))
                self.apply(bound)
            return self.have(claim)

    def obtain(self, fact: Formula, *names: Term) -> Formula:
        """Name what an existential fact provides."""
        theorem = self._theorem(fact)
        for name in names:
            variable, body = shape(theorem.claim)[1]
            self.context.introduce(name)
            self._goals[-1].discharges.append(partial(kernel.obtain, theorem, name))
            theorem = kernel.assume(substitute(body, {variable: name}))
        self._note(f"take {', '.join(map(text, names))} with", theorem.claim)
        return self._keep(theorem)

    def witness(self, *values: Real) -> None:
        """Turn an existential goal into the claim that these values do."""
        goal = self._goals[-1]
        for value in values:
            goal.denial = kernel.instance(goal.denial, value)
        goal.claim = ~goal.denial.claim
        self._note("it is enough that", goal.claim)

    def close(self, *hints: Hint) -> None:
        """Give hints for the last step of the block, which shows its goal."""
        self._goals[-1].hints += hints

    def case(self, condition: Formula) -> AbstractContextManager[None]:
        """A block that shows the goal under `condition`. The cases need to cover all that is left."""
        self.close(claim := condition >> self.goal)
        return self.proving(claim)

    @contextmanager
    def proving(self, claim: Formula) -> Iterator[None]:
        """A block that shows `claim`, in which its variables are fixed and its premises hold."""
        self._note("show", claim)
        outer, self.context = self.context, self.context.copy()
        self._goals.append(goal := _Goal(claim, kernel.assume(~claim)))
        while True:
            op, args = shape(goal.claim)
            if op == "forall":
                self.context.introduce(args[0])
                goal.discharges.append(partial(kernel.obtain, goal.denial, args[0]))
                goal.denial = kernel.assume(~args[1])
            elif op == "or" and _bare(goal.claim).op == "implies":
                goal.discharges.append(partial(kernel.cut, kernel.conjunct(goal.denial, 0)))
                self.context.add(kernel.assume(~args[0]))
                goal.denial = kernel.conjunct(goal.denial, 1)
            else:
                break
            goal.claim = args[1]
        yield
        self._quiet += 1
        refutation = self._finish(goal)
        self._quiet -= 1
        for discharge in reversed(goal.discharges):
            refutation = discharge(refutation)
        self._goals.pop()
        self.context = outer
        self._keep(kernel.by_contradiction(claim, refutation))

    def _finish(self, goal: _Goal) -> Theorem:
        op, parts = shape(goal.claim)
        if goal.claim in self.context.known:
            return kernel.clash(self.context.known[goal.claim], goal.denial)
        if op == "and" and not any(isinstance(h, Formula) and goal.claim in h.args for h in goal.hints):
            shown = [self._theorem(part, *goal.hints) for part in parts]
            return kernel.cases(
                goal.denial, *(kernel.clash(part, kernel.assume(~part.claim)) for part in shown)
            )
        cited = []
        for hint in goal.hints:
            if isinstance(hint, Formula):
                cited += self.context.add(self._theorem(hint))
            elif hint.op == "^":
                cited += self.context.add(kernel.certificate(hint >= 0, [(hint, ())]))
        for root in (goal.claim, *(opened(hint) for hint in goal.hints if isinstance(hint, Term))):
            cited += [
                kernel.meaning(part)
                for part in dict.fromkeys(visible(root))
                if isinstance(part, Term) and part.op in ("max", "min", "step")
            ]
        refutation = self.context.refute([goal.denial], cited)
        if refutation is None:
            raise ProofError(f"no certificate was found for {text(goal.claim)}")
        return refutation

    def _theorem(self, claim: Formula, *hints: Hint) -> Theorem:
        return self.context.known[self.have(claim, *hints)]

    def _keep(self, theorem: Theorem) -> Formula:
        self.context.add(theorem)
        return theorem.claim

    def _note(self, verb: str, claim: Formula, applied: Lemma | None = None) -> None:
        if not self._quiet:
            self.steps.append(Step(len(self._goals) - 1, verb, claim, applied))

    @contextmanager
    def _step(self, verb: str, claim: Formula, applied: Lemma | None = None) -> Iterator[None]:
        if verb != "so" or claim not in self.context.known:
            self._note(verb, claim, applied)
        self._quiet += 1
        yield
        self._quiet -= 1


@cache
def _indices(root: Node) -> frozenset[Term]:
    return root.free if root.op == "index" else frozenset[Term]().union(*map(_indices, root.args))


def _bare(formula: Formula) -> Formula:
    return _bare(formula.args[0]) if formula.op == "named" else formula
