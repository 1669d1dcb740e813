"""Proving or refuting identities and inequalities of rational functions over the reals."""

import contextlib
import logging
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from certify.formats.text.decoding import read_text
from certify.problem.errors import InputError, quoted
from proofs.claims.deciding import decide
from proofs.claims.results import ClaimResult
from proofs.claims.trusted.files import parse_claims
from proofs.claims.trusted.parser import parse_claim
from proofs.claims.trusted.syntax import Claim

__all__ = ["ClaimResult", "prove", "prove_file"]


def prove(claim: str, *, given: str | Iterable[str] = (), time_limit: float = 30) -> ClaimResult:
    """Decide whether `claim` is defined and true at every real point that meets the hypotheses `given`.

    Returns within `time_limit` seconds. Raises `InputError` if a formula cannot be read.
    """
    hypotheses = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return _results([parse_claim(claim, hypotheses)], time_limit, None)[0]


def prove_file(
    path: str | Path,
    *,
    time_limit: float = 30,
    encoding: str | None = None,
    on_result: Callable[[ClaimResult], object] | None = None,
    on_note: Callable[[str], object] | None = None,
) -> list[ClaimResult]:
    """Decide each claim of a claims file, each within `time_limit` seconds.

    The whole file is read first. `on_result` gets each result as it is reached; `on_note` gets remarks on the
    file's encoding, which otherwise go to the logger "dcmcf".
    """
    notes: list[str] = []
    claims = parse_claims(read_text(path, encoding=encoding, notes=notes), str(path))
    for note in notes:
        (on_note or logging.getLogger("dcmcf").warning)(note)
    return _results(claims, time_limit, on_result)


def _results(
    claims: Sequence[Claim], time_limit: float, on_result: Callable[[ClaimResult], object] | None
) -> list[ClaimResult]:
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, int | float)
        or not 0 < time_limit < math.inf
    ):
        raise InputError(f"the time limit must be a positive number of seconds, not {quoted(time_limit)}")
    results = []
    with contextlib.closing(decide(claims, time_limit)) as decided:
        for result in decided:
            results.append(result)
            if on_result is not None:
                on_result(result)
    return results
