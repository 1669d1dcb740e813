"""The kernel's derivations as Coq proof terms, with no search.

Each step becomes a `let`, placed as far out as its hypotheses and variables allow, so that it is written
once. A theorem that is specialised, or that several proofs use, becomes a lemma.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter

from proofs.exports.coq.arithmetic import Arithmetic, proof_of_unnamed, unnamed
from proofs.exports.coq.syntax import (
    Kind,
    Printer,
    Script,
    Symbol,
    comment,
    set_symbols,
    symbol_of,
    symbols_in,
    wrapped,
)
from proofs.kernel.display import text
from proofs.kernel.rules import Theorem, ancestors
from proofs.kernel.terms import Formula, ProofError, Term, shape, substitute

_FRAMES_PER_STEP = 8


@dataclass(frozen=True)
class Assumption:
    """An admitted step: whatever their symbols are, `claim` follows from `premises`. `reason` says why."""

    reason: str
    premises: tuple[Formula, ...]
    claim: Formula

    @property
    def symbols(self) -> list[Symbol]:
        """The sentences come first. They are fixed, and the assumption holds for all values of the rest."""
        return symbols_in([*self.premises, self.claim])

    @property
    def sentences(self) -> list[Symbol]:
        """The claims in it that the logic cannot express."""
        return [symbol for symbol in self.symbols if symbol.kind is Kind.SENTENCE]


def assumptions(theorem: Theorem | None) -> tuple[Assumption, ...]:
    """The admitted steps that `theorem` rests on."""
    steps = ancestors(theorem) if theorem and theorem.assumed else ()
    found = dict.fromkeys(_assumption(step) for step in steps if step.rule == "admit")
    return tuple(sorted(found, key=lambda assumption: assumption.reason))


def _assumption(step: Theorem) -> Assumption:
    return Assumption(step.details[0], tuple(premise.claim for premise in step.premises), step.claim)


@dataclass(frozen=True)
class Sequent:
    """For all values of the symbols, `claim` follows from `assumed` and `given`."""

    assumed: tuple[Assumption, ...]
    given: tuple[Formula, ...]
    claim: Formula

    @property
    def symbols(self) -> list[Symbol]:
        """What it quantifies over."""
        sentences = (symbol for assumption in self.assumed for symbol in assumption.sentences)
        return sorted({*sentences, *symbols_in([*self.given, self.claim])})


class Translator:
    """Writes statements and proofs for `theorems`, and adds to `script` whatever those need first."""

    def __init__(self, script: Script, theorems: Iterable[Theorem]) -> None:
        self.script, self.arithmetic, self.shared = script, Arithmetic(script), _shared(list(theorems))
        self._lemmas: dict[Theorem, tuple[str, Sequent]] = {}
        self._assumptions: dict[Assumption, str] = {}

    def statement(self, sequent: Sequent) -> str:
        """`sequent` as a proposition, a hypothesis on each line."""
        printer = Printer(self.script, [*sequent.given, sequent.claim])
        return self._proposition(sequent, sequent.symbols, printer)

    def proof(self, sequent: Sequent, theorem: Theorem) -> str:
        """From `Proof.` to `Qed.`, for a sequent that has the hypotheses and the claim of `theorem`."""
        # The translation recurses along the derivation, which can be one long chain.
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(usual + _FRAMES_PER_STEP * sum(1 for _ in ancestors(theorem)))
        try:
            return _Proof(self, sequent).text(theorem)
        finally:
            sys.setrecursionlimit(usual)

    def lemma(self, theorem: Theorem) -> tuple[str, Sequent]:
        """The name of a lemma for `theorem`, and what it says."""
        if theorem not in self._lemmas:
            sequent = Sequent(
                assumptions(theorem), tuple(sorted(theorem.hypotheses, key=text)), theorem.claim
            )
            statement, proof = self.statement(sequent), _Proof(self, sequent, theorem).text(theorem)
            name = f"lemma'{len(self._lemmas) + 1}"
            self._lemmas[theorem] = name, sequent
            self.script.add(wrapped(f"Lemma {name} :\n  {statement}.\n{proof}"))
        return self._lemmas[theorem]

    def _proposition(self, sequent: Sequent, quantified: Sequence[Symbol], printer: Printer) -> str:
        lines = [f"forall {' '.join(printer.binders(quantified))},"] if quantified else []
        for assumption in sequent.assumed:
            lines.append(
                " ".join([self._assumed(assumption), *map(printer.name, assumption.sentences), "->"])
            )
        lines += [f"{printer.premise(hypothesis)} ->" for hypothesis in sequent.given]
        return "\n  ".join([*lines, printer.stacked(sequent.claim)])

    def _assumed(self, assumption: Assumption) -> str:
        if assumption not in self._assumptions:
            printer = Printer(self.script, [*assumption.premises, assumption.claim])
            self._assumptions[assumption] = name = self.script.declare(
                f"assumption_{len(self._assumptions) + 1}"
            )
            head = " ".join(["Definition", name, *printer.binders(assumption.sentences), ": Prop :="])
            rest = assumption.symbols[len(assumption.sentences) :]
            body = self._proposition(Sequent((), assumption.premises, assumption.claim), rest, printer)
            self.script.add(f"{comment(f'Assumed: {assumption.reason}')}\n" + wrapped(f"{head}\n  {body}."))
        return self._assumptions[assumption]


def _shared(theorems: Sequence[Theorem]) -> set[Theorem]:
    """`theorems`, and the steps under them that are specialised or that serve more than one lemma."""
    premises: dict[Theorem, tuple[Theorem, ...]] = {}
    for theorem in theorems:
        premises |= {step: step.premises for step in ancestors(theorem, premises)}
    owner = {theorem: theorem for theorem in theorems}
    for step in reversed(list(TopologicalSorter(premises).static_order())):
        for premise in step.premises:
            apart = step.rule == "specialise" or owner.get(premise, owner[step]) is not owner[step]
            owner[premise] = premise if apart else owner[step]
    return set(owner.values())


@dataclass
class _Scope:
    """The inside of a binder: the proofs of its `hypotheses`, the variable it fixes, and its `let`s."""

    hypotheses: dict[Formula, str]
    variable: Term | None = None
    labels: dict[tuple[Formula, frozenset[Formula]], str] = field(default_factory=dict)
    lets: list[str] = field(default_factory=list)


class _Proof:
    """One proof term. It spells out the steps of `own`, and calls any other shared theorem as a lemma."""

    def __init__(self, translator: Translator, sequent: Sequent, own: Theorem | None = None) -> None:
        self._translator, self._sequent, self._own = translator, sequent, own
        self._printer = Printer(translator.script)
        self._count = 0
        self._assumed = {assumption: self._label() for assumption in sequent.assumed}
        self._scopes: list[_Scope] = []

    def text(self, theorem: Theorem) -> str:
        printer, stated = self._printer, self._sequent.symbols
        labels = [self._label() for _ in self._sequent.given]
        binders = [*map(printer.name, stated), *self._assumed.values(), *labels]
        body = self._inside(_Scope(dict(zip(self._sequent.given, labels, strict=True))), theorem)
        # A step may mention a symbol that the statement does not. Any value will do for it.
        mentioned = {each for symbol in printer.names for each in (symbol, *set_symbols(symbol))}
        lines = [f"fun {' '.join(binders)} =>"] if binders else []
        for symbol in sorted(mentioned.difference(stated)):
            lines.append(f"let {printer.name(symbol)} := {self._any_value(symbol)} in")
        return "Proof. exact (\n" + "\n".join([*lines, body]) + ").\nQed."

    def _any_value(self, symbol: Symbol) -> str:
        if symbol.kind in (Kind.SENTENCE, Kind.SET):
            return "Replay.one_member" if symbol.kind is Kind.SET else "0 > 0"
        kind = self._printer.type_of(symbol)
        if symbol.kind is Kind.INDEX:
            return f"some_member {kind}"
        return f"({'fun _ => ' * len(symbol.sets)}0) : {kind}"

    def _label(self) -> str:
        self._count += 1
        return f"h'{self._count}"

    def _inside(self, scope: _Scope, theorem: Theorem) -> str:
        self._scopes.append(scope)
        result = self._proved(theorem)
        self._scopes.pop()
        return "\n".join([*scope.lets, result])

    def _supposing(
        self, hypothesis: Formula, theorem: Theorem, *, doubled: bool, name: Term | None = None
    ) -> str:
        """A function from `hypothesis` to `theorem`. If `doubled`, Coq gives it under two negations."""
        label = self._label()
        binders = label if name is None else f"{self._printer.argument(name)} {label}"
        scope = _Scope({hypothesis: _undoubled(label, doubled)}, name)
        return f"(fun {binders} =>\n{self._inside(scope, theorem)})"

    def _hypothesis(self, formula: Formula) -> str:
        return next(
            scope.hypotheses[formula] for scope in reversed(self._scopes) if formula in scope.hypotheses
        )

    def _proved(self, step: Theorem) -> str:
        """The label of a proof of `step`."""
        if step.rule == "assume":
            return self._hypothesis(step.claim)
        scopes, formulas = self._scopes, (step.claim, *step.hypotheses)
        depth = len(scopes) - 1
        while depth and step.hypotheses.isdisjoint(scopes[depth].hypotheses):
            if any(scopes[depth].variable in formula.free for formula in formulas):
                break
            depth -= 1
        home, key = scopes[depth], (step.claim, step.hypotheses)
        if key not in home.labels:
            self._scopes = scopes[: depth + 1]
            is_lemma = step in self._translator.shared and step is not self._own
            proof = self._lemma(step, {}) if is_lemma else self._replayed(step)
            self._scopes = scopes
            home.labels[key] = self._label()
            home.lets.append(f"let {home.labels[key]} := {proof} in")
        return home.labels[key]

    def _lemma(self, theorem: Theorem, values: dict[Term, Term]) -> str:
        name, sequent = self._translator.lemma(theorem)
        replaced = {symbol_of(key): self._value(key, value) for key, value in values.items()}
        arguments = [
            *(replaced.get(symbol) or self._printer.name(symbol) for symbol in sequent.symbols),
            *(self._assumed[assumption] for assumption in sequent.assumed),
            *(self._hypothesis(substitute(hypothesis, values)) for hypothesis in sequent.given),
        ]
        return " ".join([name, *arguments])

    def _value(self, key: Term, value: Term) -> str:
        return self._printer.argument(value) if key.op == "index" else self._printer.function(key.args, value)

    def _replayed(self, step: Theorem) -> str:
        """A proof of `step` from its premises."""
        printer, premises, details = self._printer, step.premises, step.details
        match step.rule:
            case "certificate":
                return self._translator.arithmetic.proof(step, printer, self._proved)
            case "specialise":
                return self._lemma(premises[0], dict(details))
            case "admit":
                assumption = _assumption(step)
                values = map(printer.name, assumption.symbols[len(assumption.sentences) :])
                return " ".join([self._assumed[assumption], *values, *map(self._proved, premises)])
            case "cut":
                lemma, theorem = premises
                return f"({self._inside(_Scope({lemma.claim: self._proved(lemma)}), theorem)})"
            case "clash":
                positive, negative = premises[::-1] if premises[0].claim.op == "not" else premises
                return f"Replay.clash {self._proved(positive)} {self._proved(negative)}"
            case "by contradiction":
                refutation = self._supposing(~step.claim, premises[0], doubled=False)
                if step.claim.op == "not":
                    return f"Replay.refuted {printer.argument(~step.claim)} {refutation}"
                return f"Replay.by_contradiction {printer.argument(step.claim)} {refutation}"
            case "conjunct" | "cases" | "instance" | "obtain":
                return self._eliminated(step)
        return _axiom(step, printer)

    def _eliminated(self, step: Theorem) -> str:
        """A step that takes its first premise apart."""
        major, *refutations = step.premises
        proof, doubled = _shaped(major.claim, self._proved(major))
        operands = shape(major.claim)[1]
        if step.rule == "conjunct":
            (position,) = step.details
            return _undoubled(f"(Replay.{('first', 'second')[position]} {proof})", doubled[position])
        if step.rule == "cases":
            left, right = (self._supposing(operands[n], refutations[n], doubled=doubled[n]) for n in (0, 1))
            return f"Replay.cases {proof} {left} {right}"
        (variable, body), (value,) = operands, step.details
        if step.rule == "instance":
            return _undoubled(f"({proof} {self._value(variable, value)})", doubled[1])
        witnessed = substitute(body, {variable: value})
        refutation = self._supposing(witnessed, refutations[0], doubled=doubled[1], name=value)
        return f"Replay.obtain {proof} {refutation}"


def _undoubled(proof: str, doubled: bool) -> str:
    return f"(Replay.drop_negations {proof})" if doubled else proof


def _shaped(formula: Formula, proof: str) -> tuple[str, tuple[bool, bool]]:
    """From a proof of `formula`, one of its `shape`; and whether each operand comes under two negations."""
    formula, proof = unnamed(formula)[0], proof_of_unnamed(formula, proof)
    if formula.op == "implies":
        return f"(Replay.implies {proof})", (formula.args[0].op == "not", False)
    if formula.op != "not":
        return proof, (False, False)
    denied = formula.args[0]
    left, right = (operand.op == "not" for operand in denied.args)
    lemma = "not_equal" if denied.op == "=" else f"not_{denied.op}"
    return f"(Replay.{lemma} {proof})", (left and denied.op != "implies", right)


def _axiom(step: Theorem, printer: Printer) -> str:
    """A proof of a step that has no premise."""
    match step.rule, step.details:
        case "meaning", (value,):
            return " ".join([f"Replay.{value.op}_means", *map(printer.argument, value.args)])
        case "congruence", (left, _):
            proof = f"(Logic.eq_refl {printer.name(symbol_of(left))})"
            for position in range(len(left.args)):
                equations = "e"
                for _ in left.args[position + 1 :]:
                    equations = f"(Replay.first {equations})"
                last = f"(Replay.second {equations})" if position else equations
                proof = f"(Replay.congruence {proof} {last})"
            return f"(fun e : {printer.show(step.claim.args[0])} => {proof})"
        case "sum bound", (over, body):
            return f"Replay.sum_bound {printer.set_of(over)} {printer.function([over], body)}"
        case "sum exchange", (outer, inner, body):
            if outer is inner:
                return f"Logic.eq_refl {printer.argument(step.claim.args[0])}"
            sets = f"{printer.set_of(outer)} {printer.set_of(inner)}"
            return f"Replay.sum_exchange {sets} {printer.function([outer, inner], body)}"
        case "induction", (over, rank, claim):
            functions = f"{printer.function([over], rank)} {printer.function([over], claim)}"
            return f"Replay.induction {printer.set_of(over)} {functions}"
    raise ProofError(f"the rule '{step.rule}' cannot be written in Coq")
