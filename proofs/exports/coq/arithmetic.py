"""The rule `certificate` in Coq: a lemma about plain variables, which `ring` or `field` proves.

Each unknown of the expansion becomes a variable. So does each denominator and each sum that is spread out,
with an equation that says what it abbreviates. `field` then meets no denominator but a variable, and so asks
for no side condition but those that the certificate has.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import lcm

from proofs.exports.coq.syntax import Printer, Script, symbol_of, wrapped
from proofs.kernel.expansion import is_atom, opened
from proofs.kernel.rules import Theorem, denominator
from proofs.kernel.terms import Formula, Term, node, real, shape, total

_SIGNS = {">": "above", ">=": "at_least", "=": "equal"}
# (Whether negated, relation) -> the standard lemmas that lead to its shape, and back from it.
_TURNED = {
    (False, "<="): ("Rle_ge", "Rge_le"),
    (False, "<"): ("Rlt_gt", "Rgt_lt"),
    (True, "<="): ("Rnot_le_gt", "Rgt_not_le"),
    (True, "<"): ("Rnot_lt_ge", "Rge_not_lt"),
    (True, ">="): ("Rnot_ge_gt", "Rgt_not_ge"),
    (True, ">"): ("Rnot_gt_ge", "Rge_not_gt"),
}
# `field` multiplies all denominators together. Beyond this, it is faster to keep the coefficients rational.
_LONG_DENOMINATOR = 2**64
_NONZERO = {">": "Rgt_not_eq", "<": "Rlt_not_eq"}


def unnamed(formula: Formula) -> tuple[Formula, int]:
    """`formula` with no name at its top or under its negation, and how many double negations that dropped."""
    if formula.op == "named":
        return unnamed(formula.args[0])
    if formula.op == "not" and formula.args[0].op == "named":
        meaning = formula.args[0].args[0]
        found, dropped = unnamed(~meaning)
        return found, dropped + (meaning.op == "not")
    return formula, 0


def proof_of_unnamed(formula: Formula, proof: str) -> str:
    """From a proof of `formula`, one of `unnamed(formula)`."""
    return _repeated("Replay.drop_negations", unnamed(formula)[1], proof)


def _repeated(lemma: str, times: int, proof: str) -> str:
    return f"({lemma} " * times + proof + ")" * times


class Arithmetic:
    """Adds the certificates' lemmas to a script. Certificates of one form share a lemma."""

    def __init__(self, script: Script) -> None:
        self._script = script
        self._lemmas: dict[str, str] = {}

    def proof(self, step: Theorem, printer: Printer, proved: Callable[[Theorem], str]) -> str:
        """A proof of the claim of `step`, where `proved` gives one of each premise."""
        lemma = _Lemma(step, self._script)
        if lemma.text not in self._lemmas:
            self._lemmas[lemma.text] = name = f"arithmetic'{len(self._lemmas) + 1}"
            self._script.add(wrapped(f"Lemma {name} {lemma.text}"))
        arguments = [
            *map(printer.argument, lemma.variables),
            *(_spreading(printer, each.value) for each in lemma.abbreviations),
            *(proof_of_unnamed(fact.claim, proved(fact)) for fact in lemma.facts.values()),
        ]
        applied = f"({' '.join([self._lemmas[lemma.text], *arguments])})"
        return _repeated("Replay.add_negations", unnamed(step.claim)[1], applied)


@dataclass(frozen=True)
class _Abbreviation:
    """`variable` stands for `value`, and equals `meaning`, which is in the lemma's variables."""

    value: Term
    variable: Term
    meaning: Term


class _Lemma:
    """`text` takes the terms in `variables`, an equation for each abbreviation, and then the `facts`."""

    def __init__(self, step: Theorem, script: Script) -> None:
        summands, nonzero = step.details
        self.variables: dict[Term, Term] = {}
        self.abbreviations: list[_Abbreviation] = []
        self.facts = {premise.claim: premise for premise in step.premises}
        self._labels = {claim: f"h{number}" for number, claim in enumerate(self.facts, 1)}
        self._nonzero = frozenset(map(denominator, nonzero))
        self._divisors = {_bare(below) for below in self._nonzero}
        self._plain_terms: dict[Term, Term] = {}
        self._printer = printer = Printer(script, [])

        stated = {claim: self._comparison(claim) for claim in (*self.facts, step.claim)}
        tactics = [self._signs(step.claim, summands), "Replay.identity"]
        for fact in dict.fromkeys(theorem.claim for theorem in nonzero if theorem.claim.op in _NONZERO):
            tactics.append(f"pose proof ({_NONZERO[fact.op]} _ _ {self._labels[fact]})")
        tactics += self._expansion()
        binders = [
            *printer.binders(map(symbol_of, self.variables.values())),
            *(
                f"(is_{each.variable.data} : {each.variable.data} = {printer.show(each.meaning)})"
                for each in self.abbreviations
            ),
            *(f"({label} : {stated[claim]})" for claim, label in self._labels.items()),
        ]
        self.text = f"{' '.join(binders)} : {stated[step.claim]}.\nProof. {'. '.join(tactics)}. Qed."

    def _plain(self, value: Term) -> Term:
        """`value` in the lemma's variables."""
        value = _bare(value)
        if value not in self._plain_terms:
            self._plain_terms[value] = self._abstracted(value)
        return self._plain_terms[value]

    def _abstracted(self, value: Term) -> Term:
        if opened(value) is not value:
            return self._abbreviated(value, self._plain(opened(value)))
        if is_atom(value, self._nonzero):
            return self._variable(value)
        meaning = node(Term, value.op, tuple(map(self._plain, value.args)), value.data)
        is_constant = value.op == "number" and value.data != 0
        return self._abbreviated(value, meaning) if value in self._divisors and not is_constant else meaning

    def _variable(self, value: Term) -> Term:
        self.variables[value] = variable = real(f"v{len(self.variables) + 1}")
        return variable

    def _abbreviated(self, value: Term, meaning: Term) -> Term:
        self.abbreviations.append(_Abbreviation(value, self._variable(value), meaning))
        return self.variables[value]

    def _comparison(self, formula: Formula) -> str:
        negated, comparison = _split(formula)
        text = self._printer.show(node(Formula, comparison.op, tuple(map(self._plain, comparison.args))))
        return f"~ {text}" if negated else text

    def _signs(self, claim: Formula, summands: Sequence[tuple[Term, Sequence[Theorem]]]) -> str:
        """The tactic that leaves only the identity to show."""
        products = [
            _tree("Replay.times", [self._multiplier(factor), *(self._sign(fact.claim) for fact in facts)])
            for factor, facts in summands
        ]
        signed = _tree("Replay.plus", products or ["Replay.nothing"])
        shaped = f"(Replay.is_{_SIGNS[shape(claim)[0]]} {signed} eq_refl _)"
        return f"refine {_turned(claim, shaped, back=True)}"

    def _multiplier(self, factor: Term) -> str:
        plain = self._plain(factor)
        if factor.op == "number" and factor.data > 0:
            above, below = factor.data.as_integer_ratio()
            return f"(Replay.whole {above})" if below == 1 else f"(Replay.ratio {above} {below})"
        if factor.op == "^" and factor.data % 2 == 0:
            root = self._plain(factor.args[0]) ** (factor.data // 2)
            return f"(Replay.square {self._printer.argument(root)})"
        return f"(Replay.any {self._printer.argument(plain)})"

    def _sign(self, fact: Formula) -> str:
        return f"(Replay.{_SIGNS[shape(fact)[0]]} {_turned(fact, self._labels[fact], back=False)})"

    def _expansion(self) -> list[str]:
        """Replace the abbreviations, outermost first, each once it is no longer a denominator."""
        quotients = [part for part in self._plain_terms.values() if part.op == "/"]
        tactics, dividing = [], {quotient.args[1] for quotient in quotients}
        for each in reversed(self.abbreviations):
            if each.variable in dividing:
                tactics.append("Replay.clear_denominators")
                dividing = set()
            tactics.append(f"rewrite ?is_{each.variable.data}")
            dividing |= _denominators(each.meaning)
        numbers = [part.data for part in self._plain_terms if part.op == "number"]
        common = lcm(*(number.denominator for number in numbers))
        if common > _LONG_DENOMINATOR and all(below.op == "number" for below in dividing):
            return [*tactics, "Replay.compare_coefficients"]
        return [*tactics, "field; repeat split; assumption" if quotients or common > 1 else "ring"]


def _bare(value: Term) -> Term:
    return _bare(value.args[0]) if value.op == "named" else value


def _denominators(value: Term) -> set[Term]:
    return set(value.args[1:] if value.op == "/" else ()).union(*map(_denominators, value.args))


def _split(formula: Formula) -> tuple[bool, Formula]:
    """Whether `formula` is a negation, and the comparison in it."""
    plain = unnamed(formula)[0]
    return (True, plain.args[0]) if plain.op == "not" else (False, plain)


def _turned(formula: Formula, proof: str, *, back: bool) -> str:
    negated, comparison = _split(formula)
    lemmas = _TURNED.get((negated, comparison.op))
    return proof if lemmas is None else f"({lemmas[back]} _ _ {proof})"


def _tree(operation: str, parts: Sequence[str]) -> str:
    if not (middle := len(parts) // 2):
        return parts[0]
    return f"({operation} {_tree(operation, parts[:middle])} {_tree(operation, parts[middle:])})"


def _spreading(printer: Printer, value: Term) -> str:
    """A proof that `value` equals `opened(value)`, by the steps of that function."""
    value = _bare(value)
    if opened(value) is value:
        return f"(@Logic.eq_refl R {printer.argument(value)})"
    over, written = value.args
    body, among = opened(written), printer.set_of(over)
    if body is not written:
        functions = f"{printer.function([over], written)} {printer.function([over], body)}"
        each = f"(fun {printer.argument(over)} => {_spreading(printer, written)})"
        return f"(Replay.sum_same {among} {functions} {each} {_spreading(printer, total(over, body))})"
    if over not in body.free:
        return f"(Replay.sum_constant {among} {printer.argument(body)})"
    if body.op in ("+", "-"):
        parts = " ".join(_spreading(printer, total(over, arg)) for arg in body.args)
        return f"(Replay.sum_{'plus' if body.op == '+' else 'minus'} {among} {parts})"
    side, (constant, rest) = ("right", body.args[::-1]) if over in body.args[0].free else ("left", body.args)
    spread = _spreading(printer, total(over, rest))
    return f"(Replay.sum_{side}_factor {among} {printer.argument(constant)} {spread})"
