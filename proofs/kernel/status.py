"""The status of a statement or an erratum, from what untrusted search offers for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from proofs.kernel.definitions import shown_parts
from proofs.kernel.display import definitions, line, membership, require_distinct_names, text
from proofs.kernel.expansion import Point, evaluate
from proofs.kernel.results import ErratumResult, Part, StatementResult, Status
from proofs.kernel.rules import Theorem, satisfiable
from proofs.kernel.terms import Formula, Node, ProofError, Term, real


@dataclass(frozen=True)
class Attempt:
    """Under `given`, `claim`; `example` should be a point where `given` holds.

    `prove` offers a theorem or raises ProofError. If it fails, `refute` may offer a counterexample.
    """

    title: str
    given: tuple[Formula, ...]
    claim: Formula
    example: Point
    prove: Callable[[], Theorem]
    refute: Callable[[], Point | None]


def judge(name: str, title: str, attempts: Sequence[Attempt]) -> StatementResult:
    """The conjunction of `attempts`, as it is shown and with its status. Its commentary is left empty."""
    formulas = [formula for attempt in attempts for formula in (*attempt.given, attempt.claim)]
    assumed, reasons, refuted = set[str](), [], False
    for attempt in attempts:
        try:
            assumed |= _theorem_for(attempt, formulas).assumed
        except ProofError as error:
            point = attempt.refute()
            if point is not None and _refutes(point, attempt.given, attempt.claim):
                refuted, cause = True, f"false at {_listed(point, *attempt.given, attempt.claim)}"
            else:
                cause = str(error)
            reasons.append(f"{attempt.title}: {cause}")
    return StatementResult(
        id=name,
        title=title,
        status=_status(refuted=refuted, derived=bool(attempts) and not reasons, admits=bool(assumed)),
        assumed=tuple(sorted(assumed)),
        uses=(),
        note="",
        definitions=definitions(formulas),
        parts=tuple(map(_shown, attempts)),
        obligations=0,
        reason="; ".join(reasons),
        seconds=0.0,
    )


def judge_erratum(where: str, printed: Formula, point: Point, correction: StatementResult) -> ErratumResult:
    """Confirmed if `printed` is false at `point`, and the correction is proved."""
    try:
        require_distinct_names([printed])
        reason = "the printed claim holds at the point" if evaluate(printed, point) else ""
    except ProofError as error:
        reason = str(error)
    if not reason and correction.status != "proved":
        reason = f"the correction is {correction.status}: {correction.reason}"
    shown = dict.fromkeys([*definitions([printed]), *correction.definitions])
    return ErratumResult(
        id=correction.id,
        title=correction.title,
        where=where,
        status="unconfirmed" if reason else "confirmed",
        printed=line(printed),
        counterexample=_values(point, printed),
        correction=replace(correction, definitions=tuple(shown)),
        reason=reason,
    )


def _refutes(point: Point, given: Sequence[Formula], claim: Formula) -> bool:
    """Whether, at `point`, `given` holds and `claim` is false."""
    try:
        satisfiable([*given, ~claim], point)
    except ProofError:
        return False
    return True


def _status(*, refuted: bool, derived: bool, admits: bool) -> Status:
    if refuted:
        return "refuted"
    if not derived:
        return "unknown"
    return "conditional" if admits else "proved"


def _theorem_for(attempt: Attempt, shown_with: Sequence[Formula]) -> Theorem:
    """The theorem, once it is seen to be the one stated, not vacuous, and readable in one way only."""
    theorem = attempt.prove()
    stated = type(theorem) is Theorem and theorem.claim is attempt.claim
    if not stated or not theorem.hypotheses <= set(attempt.given):
        raise ProofError("the theorem is not the one stated")
    satisfiable(attempt.given, attempt.example)
    # A statement has one list of definitions, but each of its parts has its own variables.
    require_distinct_names([*attempt.given, attempt.claim])
    require_distinct_names(shown_with, only_definitions=True)
    return theorem


def _shown(attempt: Attempt) -> Part:
    free = frozenset[Term]().union(*(formula.free for formula in (*attempt.given, attempt.claim)))
    members = sorted((variable for variable in free if variable.op == "index"), key=text)
    given = (*map(membership, members), *map(line, attempt.given))
    return Part(attempt.title, given, line(attempt.claim), _listed(attempt.example, *attempt.given), ())


def _values(point: Point, *formulas: Node) -> dict[str, str]:
    """The part of `point` that the formulas mention; a function of indices as its table."""

    def table(name: str, sets: list[str], members: tuple[int, ...] = ()) -> str:
        if len(members) == len(sets):
            return str(point[name](*map(Fraction, members)))
        return f"({', '.join(table(name, sets, (*members, n)) for n in range(point[sets[len(members)]]))})"

    shown: dict[str, str] = {}
    free = frozenset[Term]().union(*(formula.free for formula in formulas))
    for part in dict.fromkeys(shown_parts(formulas)):
        if part.op == "real" and part in free and part.data in point:
            shown[text(part)] = str(point[part.data])
        elif part.op == "index" and part.data[1] in point:
            shown[f"|{part.data[1]}|"] = str(point[part.data[1]])
        elif part.op == "apply" and part.data in point and all(arg.op == "index" for arg in part.args):
            shown[text(real(part.data))] = table(part.data, [arg.data[1] for arg in part.args])
    return shown


def _listed(point: Point, *formulas: Formula) -> str:
    return ", ".join(f"{name} = {value}" for name, value in _values(point, *formulas).items())
