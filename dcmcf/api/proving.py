"""Proving or refuting identities and inequalities over the reals, given as text or as SymPy formulas."""

import contextlib
import logging
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

from certify.formats.files import require_writable, write_atomically
from certify.formats.text.decoding import read_text
from certify.problem.errors import InputError, quoted
from proofs.claims import hints
from proofs.claims.deciding import coq_text, decide
from proofs.claims.results import ClaimResult, fields_of, in_latex
from proofs.claims.trusted.files import parse_claims
from proofs.claims.trusted.parser import parse_claim
from proofs.claims.trusted.statements import Claim, listed
from proofs.claims.trusted.verdicts import Finding

__all__ = ["ClaimResult", "prove", "prove_file"]

_CANCELLED = "SymPy may have cancelled a denominator or a root before dcmcf saw it, as it turns x/x into 1"
_BY_SYMPY = (
    "by SymPy alone, which had already made the claim {}; build it with evaluate=False to have it checked"
)


def prove(
    claim: Any,
    *,
    given: Any = (),
    time_limit: float = 30,
    require_certificate: bool = False,
    coq: str | Path | None = None,
) -> ClaimResult:
    """Decide whether `claim` is defined and true at every real point that meets the hypotheses `given`.

    Each formula is text or a SymPy formula, whose symbols' assumptions count as hypotheses. `time_limit` is
    in seconds of processor time. With `require_certificate`, any other proof gives `unknown`. `coq` names a
    file for the proof as a Coq theorem, and implies `require_certificate`. Raises `InputError` on bad input.
    """
    is_one = isinstance(given, str) or _is_sympy(given) or not isinstance(given, Iterable)
    formulas = [claim, *([given] if is_one else given)]
    if not any(map(_is_sympy, formulas)):
        return _results([parse_claim(claim, formulas[1:])], time_limit, require_certificate, coq)[0]

    import sympy

    from proofs.claims.trusted.from_sympy import assumptions, formula_text

    places = ["the claim", *(f"hypothesis {number}" for number in range(1, len(formulas)))]
    text, *hypotheses = (
        formula_text(f, where) if _is_sympy(f) else f for f, where in zip(formulas, places, strict=True)
    )
    parsed = parse_claim(text, [*hypotheses, *assumptions(filter(_is_sympy, formulas))])
    warnings.warn(f"{_CANCELLED}; give a claim as text to have them all checked", stacklevel=1)

    def adjusted(finding: Finding) -> Finding:
        if (claim is sympy.true or claim is sympy.false) and finding.status in ("proved", "refuted"):
            return replace(finding, method="sympy", reason=_BY_SYMPY.format(claim))
        return finding

    (result,) = _results([parsed], time_limit, require_certificate, coq, adjusted=adjusted)
    return replace(result, notes=(*result.notes, _CANCELLED)) if result else result


def prove_file(
    path: str | Path,
    *,
    time_limit: float = 30,
    encoding: str | None = None,
    require_certificate: bool = False,
    coq: str | Path | None = None,
    on_result: Callable[[ClaimResult], object] | None = None,
    on_note: Callable[[str], object] | None = None,
) -> list[ClaimResult]:
    """Decide each claim of a claims file, as `prove` does. The file `coq` gets those that are proved.

    The whole file is read first. `on_result` gets each result as it is reached; `on_note` gets remarks on the
    file's encoding, which otherwise go to the logger "dcmcf".
    """
    require_writable(coq, inputs=(path,))
    notes: list[str] = []
    claims = parse_claims(read_text(path, encoding=encoding, notes=notes), str(path))
    for note in notes:
        (on_note or logging.getLogger("dcmcf").warning)(note)
    return _results(claims, time_limit, require_certificate, coq, on_result)


def _is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _results(
    claims: Sequence[Claim],
    time_limit: object,
    require_certificate: bool,
    coq: str | Path | None,
    on_result: Callable[[ClaimResult], object] | None = None,
    adjusted: Callable[[Finding], Finding] = lambda finding: finding,
) -> list[ClaimResult]:
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, Real)
        or time_limit <= 0
        or not time_limit <= sys.float_info.max
    ):
        raise InputError(f"the time limit must be a positive number of seconds, not {quoted(time_limit)}")
    require_writable(coq)
    if coq is not None and not re.fullmatch(r"[^\W\d][\w']*\.v", Path(coq).name):
        raise InputError(
            f"{coq}: Coq needs a name like my_claim.v: a letter, then letters, digits or '_', then .v"
        )
    results, proved, start = [], [], time.monotonic()
    with contextlib.closing(decide(claims, float(time_limit), keep=coq is not None)) as decided:
        for claim, done in zip(claims, decided, strict=True):
            assert done.finding is not None
            finding = adjusted(done.finding)
            if (
                (require_certificate or coq)
                and finding.status == "proved"
                and finding.method != "certificate"
            ):
                finding = Finding(
                    "unknown", None, f"a certificate is required, and it was proved {finding.reason}"
                )
            if finding.status == "proved" and done.theorems:
                proved.append((claim, done.theorems))
            result = ClaimResult(
                name=claim.name,
                claim=listed(claim.goals),
                given=tuple(hypothesis.text for hypothesis in claim.hypotheses),
                steps=done.steps if finding.method == "certificate" else (),
                seconds=time.monotonic() - start,
                notes=() if finding.status == "proved" else tuple(hints.slips(claim.variables)),
                latex=in_latex(claim),
                **fields_of(finding),
            )
            results.append(result)
            if on_result is not None:
                on_result(result)
            start = time.monotonic()
    if coq is not None and proved:
        write_atomically(coq, coq_text(proved).encode())
    return results
