"""Machine-check the paper's statements, its errata and the inequalities behind the certificate checker."""

import difflib
import math
import re
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

from certify.problem.errors import InputError, quoted
from certify.workers import Ended, Worker
from proofs.catalogue import BEYOND, CHAPTERS, ERRATA, OWNERS, PAPER, RULES
from proofs.exports.common import make_folder
from proofs.exports.coq.project import prepare_folder, write_project
from proofs.exports.obligations import Obligation, Translator
from proofs.exports.smtlib import write_obligations
from proofs.kernel.expansion import evaluate
from proofs.kernel.results import CrossCheck, Verification
from proofs.kernel.rules import ancestors
from proofs.paper import pieces
from proofs.second_opinions.envelope_opinion import envelope_check
from proofs.second_opinions.z3_opinion import z3_check
from proofs.statements import Statement, confirm, examine
from reductions.partition.sweep import serve_sweep

_Z3_SECONDS = 30
_GROUPS = {"paper": PAPER} | CHAPTERS
_EVERYTHING = tuple(statement for chapter in CHAPTERS.values() for statement in chapter)
_SHORT = {"thm": "theorem", "prop": "proposition", "lem": "lemma", "rem": "remark", "sec": "section"}


def verify(
    *ids: str,
    cross_checks: bool = True,
    thorough: bool = False,
    smt2: str | Path | None = None,
    coq: str | Path | None = None,
    on_progress: Callable[[str], None] = lambda _: None,
) -> Verification:
    """Run the proofs of the statements `ids`, or of all of them, through the kernel.

    An id is a statement (`theorem-3.1`, `rule-tangent`, `erratum-t-sign`) or a group (`paper`, `rules`,
    `errata`, `beyond`, `section-3`). `cross_checks` adds z3 on each obligation, mpmath on the envelope and a
    sweep of the reduction, which `thorough` widens. `smt2` is a folder to write the obligations to, and `coq`
    one for a project in which `make` has Coq check the statements.
    """
    wanted = {statement for name in ids for statement in _find(name)} or set(_EVERYTHING)
    if thorough and not cross_checks:
        raise InputError("a thorough run needs the cross-checks")
    if smt2 is not None:
        make_folder(smt2)
    chapters = {name: [each for each in chapter if each in wanted] for name, chapter in CHAPTERS.items()}
    chapters = {name: chapter for name, chapter in chapters.items() if chapter}
    if coq is not None:
        prepare_folder(coq, list(chapters))

    def announced(statement: Statement) -> Statement:
        on_progress(statement.id)
        return statement

    chosen = [statement for statement in _EVERYTHING if statement in wanted]
    names = {statement.id for statement in chosen}
    # The sweep needs nothing from the proofs, so it takes another core meanwhile.
    sweeps = thorough or (cross_checks and "theorem-2.1" in names)
    with Worker(serve_sweep, thorough) if sweeps else nullcontext() as sweeper:
        paper, rules, beyond = (
            tuple(examine(announced(statement), OWNERS) for statement in group if statement in wanted)
            for group in (PAPER, RULES, BEYOND)
        )
        errata = tuple(confirm(erratum, OWNERS) for erratum in ERRATA if erratum.correction in wanted)
        found = obligations(chosen) if cross_checks or smt2 is not None else []
        if smt2 is not None:
            write_obligations(smt2, found)
        if coq is not None:
            write_project(coq, chapters)
        checks = _cross_checks(found, names, sweeper, on_progress) if cross_checks else ()
    return Verification(paper, rules, errata, checks, beyond)


def _cross_checks(
    found: Sequence[Obligation], ids: set[str], sweeper: Worker | None, on_progress: Callable[[str], None]
) -> tuple[CrossCheck, ...]:
    # z3 works in a child process meanwhile. The thread is a daemon so that an interrupt need not wait for it.
    z3: Future[CrossCheck] = Future()

    def ask() -> None:
        try:
            z3.set_result(z3_check(found, _Z3_SECONDS))
        except Exception as error:
            z3.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    others = []
    if "theorem-3.1" in ids:
        on_progress("the envelope with mpmath")
        others.append(envelope_check(_envelope))
    if sweeper is not None:
        on_progress("the reduction")
        others.append(_sweep(sweeper))
    on_progress("the obligations with z3")
    return z3.result(), *others


def obligations(statements: Iterable[Statement]) -> list[Obligation]:
    """Each distinct arithmetic step under the statements' proofs, named after the first to need it."""
    translator, seen, found = Translator(), set(), []
    for statement in statements:
        theorems = [part.theorem for part in statement.parts if part.theorem is not None]
        count = 0
        for step in (
            step for theorem in theorems for step in ancestors(theorem) if step.rule == "certificate"
        ):
            key = (step.claim, frozenset(premise.claim for premise in step.premises))
            if key not in seen:
                seen.add(key)
                count += 1
                found.append(translator.obligation(f"{statement.id}-{count}", step))
    return found


def _find(name: str) -> Sequence[Statement]:
    """The statements that an id means. `Theorem 3.1` and `thm3.1` are `theorem-3.1`."""
    known = _GROUPS | {statement.id: (statement,) for statement in _EVERYTHING}
    if not isinstance(name, str):
        raise InputError(f"an id must be text such as 'theorem-3.1', not {quoted(name)}")
    key = re.sub(r"[\s_]+", "-", name.strip().lower())
    if match := re.fullmatch(r"([a-z]+)[.-]*(\d+(?:\.\d+)?)", key):
        key = f"{_SHORT.get(match[1], match[1])}-{match[2]}"
    if key in known:
        return known[key]
    close = [other for other in known if other.endswith(f"-{key}")] or difflib.get_close_matches(
        key[:80], known, 3
    )
    hint = f"did you mean {' or '.join(close)}?" if close else "`dcmcf verify` lists them all"
    raise InputError(f"there is no statement {quoted(name)}; {hint}")


def _envelope(*values: Fraction) -> Fraction:
    point = dict(zip(("x", "y", "epsilon", "theta", "zeta", "eta"), values, strict=True))
    return Fraction(evaluate(pieces.env(pieces.x, pieces.y), point))


def _sweep(sweeper: Worker) -> CrossCheck:
    message = next(sweeper.messages(math.inf))
    if isinstance(message, Ended):
        return CrossCheck("reduction", "failed", f"the sweep stopped: {message.error}", 0.0)
    result, seconds = message
    agreed = f"partition and flow agree on {result.yes} YES and {result.no} NO instances: {result.scope}"
    detail = "; ".join(result.failures) or agreed
    return CrossCheck("reduction", "failed" if result.failures else "passed", detail, seconds)
