"""The facts in scope, and untrusted search for what follows from them. The kernel checks all it finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from proofs.kernel import rules as kernel
from proofs.kernel.expansion import opened
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, ONE, Formula, Node, ProofError, Real, Term, equal, shape, term
from proofs.tactics.farkas import contradiction, gap, polynomial, unknowns

COMPARISONS = (">=", ">", "=")
Summands = list[tuple[Real, tuple[Theorem, ...]]]


def visible(root: Node) -> Iterator[Node]:
    """The nodes of `root` as it is displayed, innermost first, outside sums and quantifiers."""
    if root.op not in ("named", "sum", "forall", "exists"):
        for arg in root.args:
            yield from visible(arg)
    yield root


@cache
def _denominators(value: Term) -> tuple[Term, ...]:
    """The denominators in `value`, also those behind a name."""
    value = opened(value)
    inner = [d for arg in value.args for d in _denominators(arg)] if value.op in "+-*/^" else []
    return tuple(dict.fromkeys([*inner, value.args[1]] if value.op == "/" else inner))


@dataclass
class Context:
    """Theorems in scope. Those about all members of a set are applied to the `indices` in scope."""

    known: dict[Formula, Theorem] = field(default_factory=dict)
    indices: list[Term] = field(default_factory=list)

    def copy(self) -> "Context":
        """A context for an inner scope."""
        return Context(dict(self.known), list(self.indices))

    def pieces(self, theorem: Theorem) -> Iterator[Theorem]:
        """A theorem, its conjuncts and its instances."""
        yield theorem
        op, args = shape(theorem.claim)
        if op == "and":
            for position in (0, 1):
                yield from self.pieces(kernel.conjunct(theorem, position))
        elif op == "forall" and args[0].op == "index":
            for member in self.indices:
                if member.data[1] == args[0].data[1]:
                    try:
                        instance = kernel.instance(theorem, member)
                    except ProofError:  # it would be captured
                        continue
                    yield from self.pieces(instance)

    def add(self, theorem: Theorem) -> list[Theorem]:
        """Bring a theorem into scope, and return its pieces."""
        return [self.known.setdefault(piece.claim, piece) for piece in self.pieces(theorem)]

    def introduce(self, variable: Term) -> None:
        """Start afresh with a variable: forget what was supposed of it."""
        stale = {h for fact in self.known.values() for h in fact.hypotheses if variable in h.free}
        self.known = {claim: fact for claim, fact in self.known.items() if stale.isdisjoint(fact.hypotheses)}
        if variable.op == "index":
            self.indices = [*dict.fromkeys([*self.indices, variable])]
            for fact in [fact for claim, fact in self.known.items() if shape(claim)[0] == "forall"]:
                self.add(fact)

    def comparisons(self) -> list[Theorem]:
        """The equations and inequalities in scope."""
        return [fact for claim, fact in self.known.items() if shape(claim)[0] in COMPARISONS]

    def refute(self, new: Sequence[Theorem], cited: Sequence[Theorem] = ()) -> Theorem | None:
        """A contradiction from the `new` theorems, by cases on the disjunctions among them and in `cited`."""
        inner = self.copy()
        fresh = [piece for theorem in new for piece in inner.add(theorem)]
        for piece in fresh:
            if ~piece.claim in inner.known:
                return kernel.clash(piece, inner.known[~piece.claim])
        if found := contradiction(inner.comparisons()):
            return found
        cited = list(dict.fromkeys([*fresh, *cited]))
        for fact in cited:
            op, options = shape(fact.claim)
            if op == "or" and not any(option in inner.known for option in options):
                branches = []
                for option in options:
                    branch = inner.refute([kernel.assume(option)], cited)
                    if branch is None or option not in branch.hypotheses:
                        return branch
                    branches.append(branch)
                return kernel.cases(fact, *branches)
        focus = [fact for fact in cited if shape(fact.claim)[0] in COMPARISONS]
        focus += [fact for atom in unknowns(focus) if atom.op == "/" for fact in inner.quotient(atom)]
        return contradiction([*inner.comparisons(), *focus], focus)

    def quotient(self, value: Term) -> Iterator[Theorem]:
        """What is known of a/b when b is positive: its product by b, and its sign."""
        above, below = value.args
        if positive := self.signed(below > 0, below):
            yield kernel.certificate(equal(value * below, above), nonzero=[positive])
            if sign := self.signed(value > 0, value) or self.signed(value >= 0, value):
                yield sign

    def signed(self, claim: Formula, expression: Term) -> Theorem | None:
        """`claim`, whose two sides differ by `expression`, if the sign of that is evident."""
        if claim in self.known:
            return self.known[claim]
        summands = self._summands(expression, shape(claim)[0] == ">")
        if summands is None:
            return None
        if claim not in self.known:
            quotients = (part for root in (claim, expression) for part in visible(root) if part.op == "/")
            below = dict.fromkeys(part.args[1] for part in quotients if part.args[1].op != "number")
            nonzero = [fact for d in below if (fact := self.signed(d > 0, d))]
            hidden = [d for root in (gap(claim), expression) for d in _denominators(root) if d not in below]
            nonzero += [self.known[d > 0] for d in dict.fromkeys(hidden) if (d > 0) in self.known]
            self.known[claim] = kernel.certificate(claim, summands, nonzero)
        return self.known[claim]

    def _summands(self, value: Term, strict: bool) -> Summands | None:
        """`value` as a sum of products of facts and squares."""
        if value.op == "number":
            return [(value, ())] if value.data > 0 else None if strict or value.data else []
        if found := self._stated(value, (">",) if strict else COMPARISONS):
            return found
        return self._by_structure(value, strict) or self._linear(value, strict)

    def _stated(self, value: Term, relations: tuple[str, ...]) -> Summands | None:
        wanted, opposite = polynomial(value), polynomial(-value)
        for claim, fact in self.known.items():
            if (relation := shape(claim)[0]) in relations:
                stated = polynomial(gap(claim))
                if stated == wanted or (relation == "=" and stated == opposite):
                    return [(1 if stated == wanted else -1, (fact,))]
        return None

    def _by_structure(self, value: Term, strict: bool) -> Summands | None:
        if value.op == "^" and value.data % 2 == 0 and not strict:
            return [(1, (kernel.certificate(value >= 0, [(value, ())]),))]
        if value.op == "+" and any(part.op in ("*", "/", "^") for part in visible(value)):
            for first, second in (value.args, value.args[::-1])[: 1 + strict]:
                head = self._summands(first, strict)
                if head is not None and (tail := self._summands(second, False)) is not None:
                    return head + tail
        if value.op not in ("*", "/", "^"):
            return None
        left, right = (
            value.args if value.op != "^" else (value.args[0], value.args[0] ** max(value.data - 1, 1))
        )
        if value.op == "^" and value.data == 1:
            right = ONE
        if not strict and value.op != "^":
            for zero, rest in ((left, 1 / right),) if value.op == "/" else ((left, right), (right, left)):
                if found := self._stated(zero, ("=",)):
                    return [(found[0][0] * rest, found[0][1])]
        head = self._summands(left, strict)
        tail = head and (self._reciprocal(right) if value.op == "/" else self._summands(right, strict))
        if not head or not tail:
            return None
        return [(_product(a, b), first + second) for a, first in head for b, second in tail]

    def _reciprocal(self, value: Term) -> Summands | None:
        if value.op == "number":
            return [(1 / value.data, ())] if value.data > 0 else None
        if not (positive := self.signed(value > 0, value)):
            return None
        if (claim := 1 / value > 0) not in self.known:
            summands: Summands = [(1, (kernel.assume(~claim), positive)), (1, ())]
            self.known[claim] = kernel.by_contradiction(
                claim, kernel.certificate(FALSE, summands, [positive])
            )
        return [(1, (self.known[claim],))]

    def _linear(self, value: Term, strict: bool) -> Summands | None:
        claim = value > 0 if strict else value >= 0
        if not (refutation := contradiction([*self.comparisons(), kernel.assume(~claim)])):
            return None
        return [(1, (self.known.setdefault(claim, kernel.by_contradiction(claim, refutation)),))]


def _product(first: Real, second: Real) -> Term:
    a, b = term(first), term(second)
    return term(a.data * b.data) if a.op == b.op == "number" else a * b
