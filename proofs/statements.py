"""Statements and errata, and the status that the kernel's theorems give them."""

import random
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from proofs.exports.obligations import ancestors
from proofs.kernel import rules as kernel
from proofs.kernel.display import definitions, line, text
from proofs.kernel.expansion import Point, evaluate
from proofs.kernel.results import ErratumResult, Line, Part, StatementResult, Status
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import Formula, Node, ProofError, real
from proofs.tactics.language import Lemma
from proofs.tactics.notation import every

_COUNTEREXAMPLE_TRIALS = 300


@dataclass(frozen=True, eq=False)
class Statement:
    """The conjunction of `parts`. `note` says how their symbols are to be read; no status rests on it."""

    id: str
    title: str
    parts: tuple[Lemma, ...]
    note: str = ""


@dataclass(frozen=True)
class Erratum:
    """`printed` is false at `point`; `correction` replaces it."""

    where: str
    printed: Formula
    point: Point
    correction: Statement


def theorem_of(part: Lemma) -> Theorem:
    """The kernel's theorem for a part, once it is seen to be what the part states, and not vacuous."""
    theorem = part.checked[0]
    if (
        type(theorem) is not Theorem
        or theorem.claim is not part.claim
        or not theorem.hypotheses <= set(part.given)
    ):
        raise ProofError("the theorem is not the one stated")
    kernel.satisfiable(part.given, part.example or {})
    return theorem


def examine(statement: Statement, owners: Mapping[Lemma, str] | None = None) -> StatementResult:
    """Run the proofs. `owners` gives the statement that each published lemma is a part of."""
    started = time.perf_counter()
    theorems, parts, reasons, refuted = [], [], [], False
    formulas = [formula for part in statement.parts for formula in (*part.given, part.claim)]
    shown = {*(owners or {}), *statement.parts}
    for part in statement.parts:
        try:
            theorems.append(theorem_of(part))
            steps = tuple(_steps(part, shown, 0, formulas))
        except ProofError as error:
            steps, point = (), counterexample(part)
            refuted |= point is not None
            cause = error if point is None else f"false at {_listed(point, *part.given, part.claim)}"
            reasons.append(f"{part.title}: {cause}")
        example = _listed(part.example or {}, *part.given)
        parts.append(Part(part.title, tuple(map(line, part.given)), line(part.claim), example, steps))
    others = {
        part.theorem: owner
        for part, owner in (owners or {}).items()
        if owner != statement.id and part.theorem
    }
    used = {step for theorem in theorems for step in ancestors(theorem, others)}
    assumed = sorted(frozenset[str]().union(*(theorem.assumed for theorem in theorems)))
    status: Status = (
        "refuted"
        if refuted
        else "unknown"
        if reasons or not parts
        else "conditional"
        if assumed
        else "proved"
    )
    return StatementResult(
        id=statement.id,
        title=statement.title,
        status=status,
        assumed=tuple(assumed),
        uses=tuple(dict.fromkeys(owner for theorem, owner in others.items() if theorem in used)),
        note=statement.note,
        definitions=definitions(formulas),
        parts=tuple(parts),
        obligations=sum(step.rule == "certificate" for step in used),
        reason="; ".join(reasons),
        seconds=time.perf_counter() - started,
    )


def _steps(part: Lemma, shown: set[Lemma], depth: int, formulas: list[Formula]) -> Iterator[Line]:
    """The steps of a proof, with those of each lemma that is shown nowhere else. Adds to `formulas`."""
    for step in part.checked[1]:
        formulas.append(step.claim)
        yield line(step.claim, step.verb, depth + step.depth)
        if step.lemma is not None and step.lemma not in shown:
            shown.add(step.lemma)
            given, claim = step.lemma.given, step.lemma.claim
            yield line(every(*given) >> claim if given else claim, "proof that", depth + step.depth + 1)
            yield from _steps(step.lemma, shown, depth + step.depth + 2, formulas)


def confirm(erratum: Erratum, owners: Mapping[Lemma, str] | None = None) -> ErratumResult:
    """Evaluate the printed claim at the counterexample, and run the proof of the correction."""
    correction = examine(erratum.correction, owners)
    try:
        reason = "the printed claim holds at the point" if evaluate(erratum.printed, erratum.point) else ""
    except ProofError as error:
        reason = str(error)
    if not reason and correction.status != "proved":
        reason = f"the correction is {correction.status}: {correction.reason}"
    shown = dict.fromkeys([*definitions([erratum.printed]), *correction.definitions])
    return ErratumResult(
        id=correction.id,
        title=correction.title,
        where=erratum.where,
        status="unconfirmed" if reason else "confirmed",
        printed=line(erratum.printed),
        counterexample=_values(erratum.point, erratum.printed),
        correction=replace(correction, definitions=tuple(shown)),
        reason=reason,
    )


def counterexample(part: Lemma) -> Point | None:
    """A point where the hypotheses hold and the claim is false, if a short random walk finds one."""
    generator, point = random.Random(0), dict(part.example or {})
    names = sorted({v.data for formula in (*part.given, part.claim) for v in formula.free if v.op == "real"})
    trial = point
    for _ in range(_COUNTEREXAMPLE_TRIALS if names else 1):
        try:
            if all(evaluate(formula, trial) for formula in part.given):
                if not evaluate(part.claim, trial):
                    return trial
                point = trial
        except ProofError:
            pass
        moved = generator.sample(names, min(len(names), 2))
        trial = point | {name: Fraction(generator.randint(-4, 24), 12) for name in moved}
    return None


def _values(point: Point, *formulas: Formula) -> dict[str, str]:
    """The part of `point` that the formulas mention; a function of indices as its table."""
    shown: dict[str, str] = {}
    seen: set[Node] = set()

    def table(name: str, sets: list[str], members: tuple[int, ...] = ()) -> str:
        if len(members) == len(sets):
            return str(point[name](*map(Fraction, members)))
        return f"({', '.join(table(name, sets, (*members, n)) for n in range(point[sets[len(members)]]))})"

    def visit(part: Node) -> None:
        if part in seen:
            return
        seen.add(part)
        if part.op == "real" and part.data in point:
            shown[text(part)] = str(point[part.data])
        elif part.op == "index" and part.data[1] in point:
            shown[f"|{part.data[1]}|"] = str(point[part.data[1]])
        elif part.op == "apply" and part.data in point and all(arg.op == "index" for arg in part.args):
            shown[text(real(part.data))] = table(part.data, [arg.data[1] for arg in part.args])
        for arg in part.args:
            visit(arg)

    for formula in formulas:
        visit(formula)
    return shown


def _listed(point: Point, *formulas: Formula) -> str:
    return ", ".join(f"{name} = {value}" for name, value in _values(point, *formulas).items())
