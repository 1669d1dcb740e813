"""Statements and errata. Runs their proofs for the kernel to judge, and adds what no status rests on."""

import random
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from proofs.kernel.display import definitions, line, require_distinct_names
from proofs.kernel.expansion import Point, evaluate
from proofs.kernel.results import ErratumResult, StatementResult
from proofs.kernel.rules import ancestors
from proofs.kernel.status import Attempt, judge, judge_erratum
from proofs.kernel.terms import Formula, ProofError
from proofs.tactics.language import Lemma, Step
from proofs.tactics.notation import every

_COUNTEREXAMPLE_TRIALS = 300


@dataclass(frozen=True, eq=False)
class Statement:
    """The conjunction of `parts`. `note` says how their symbols are to be read.

    `corrected_by` and `encoding` are as in its result.
    """

    id: str
    title: str
    parts: tuple[Lemma, ...]
    note: str = ""
    corrected_by: tuple[str, ...] = ()
    encoding: str = ""


@dataclass(frozen=True)
class Erratum:
    """`printed` is false at `point`; `correction` replaces it."""

    where: str
    printed: Formula
    point: Point
    correction: Statement


def examine(
    statement: Statement, owners: Mapping[Lemma, str] | None = None, beside: Sequence[Formula] = ()
) -> StatementResult:
    """Run the proofs. `owners` gives the statement that each published lemma is a part of.

    One list of definitions serves the statement, its proofs and the formulas shown `beside` it.
    """
    started, owners = time.perf_counter(), owners or {}
    result = judge(statement.id, statement.title, [_attempt(part) for part in statement.parts])
    shown = {*owners, *statement.parts}
    steps = [list(_steps(part, shown, 0)) if part.theorem else [] for part in statement.parts]
    others = {part.theorem: owner for part, owner in owners.items() if owner != statement.id and part.theorem}
    used = {step for part in statement.parts if part.theorem for step in ancestors(part.theorem, others)}
    claims = [step.claim for proof in steps for step in proof]
    stated = [formula for part in statement.parts for formula in (*part.given, part.claim)]
    try:
        require_distinct_names([*stated, *beside, *claims], only_definitions=True)
    except ProofError as error:
        result = result if result.reason else replace(result, status="unknown", reason=str(error))
    return replace(
        result,
        uses=tuple(dict.fromkeys(owner for theorem, owner in others.items() if theorem in used)),
        note=statement.note,
        definitions=tuple(dict.fromkeys([*result.definitions, *definitions(claims)])),
        parts=tuple(
            replace(part, steps=tuple(line(step.claim, step.verb, step.depth) for step in proof))
            for part, proof in zip(result.parts, steps, strict=True)
        ),
        obligations=sum(step.rule == "certificate" for step in used),
        seconds=time.perf_counter() - started,
        corrected_by=statement.corrected_by,
        encoding=statement.encoding,
    )


def confirm(erratum: Erratum, owners: Mapping[Lemma, str] | None = None) -> ErratumResult:
    """Evaluate the printed claim at the counterexample, and run the proof of the correction."""
    correction = examine(erratum.correction, owners, beside=[erratum.printed])
    return judge_erratum(erratum.where, erratum.printed, erratum.point, correction)


def _attempt(part: Lemma) -> Attempt:
    return Attempt(
        part.title,
        part.given,
        part.claim,
        part.example or {},
        prove=lambda: part.checked[0],
        refute=lambda: _counterexample(part),
    )


def _steps(part: Lemma, shown: set[Lemma], depth: int) -> Iterator[Step]:
    """The steps of a proof, with those of each lemma that is shown nowhere else."""
    for step in part.checked[1]:
        yield replace(step, depth=depth + step.depth)
        if step.lemma is not None and step.lemma not in shown:
            shown.add(step.lemma)
            given, claim = step.lemma.given, step.lemma.claim
            yield Step(depth + step.depth + 1, "proof that", every(*given) >> claim if given else claim)
            yield from _steps(step.lemma, shown, depth + step.depth + 2)


def _counterexample(part: Lemma) -> Point | None:
    """A point where the hypotheses hold and the claim is false, if a short random walk finds one."""
    generator, point = random.Random(0), dict(part.example or {})
    names = sorted({v.data for formula in (*part.given, part.claim) for v in formula.free if v.op == "real"})
    trial = point
    for _ in range(_COUNTEREXAMPLE_TRIALS if names else 1):
        with suppress(ProofError):
            if all(evaluate(formula, trial) for formula in part.given):
                if not evaluate(part.claim, trial):
                    return trial
                point = trial
        moved = generator.sample(names, min(len(names), 2))
        trial = point | {name: Fraction(generator.randint(-4, 24), 12) for name in moved}
    return None
