"""The checker's entry point: a certificate in, a verdict out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Certificate, Rejected, Upper
from certify.checker.flows import violations
from certify.checker.forcing import check_forcing
from certify.checker.projection import check_projection
from certify.checker.refutation import check_refutation
from certify.checker.rents import check_rents
from certify.problem.candidates import candidate_paths, zero_load_delay
from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import Adder
from certify.problem.fields import record, text
from certify.problem.instance import Instance


@dataclass(frozen=True)
class Verdict:
    """If `valid`, lower ≤ optimum ≤ upper is proved (None: that side is not claimed). Else, the `reason`.

    `strict` says that no flow reaches `upper` itself.
    """

    valid: bool
    lower: Fraction | None = None
    upper: Fraction | None = None
    reason: str | None = None
    strict: bool = False


def check(certificate: Certificate) -> Verdict:
    """Decide a certificate's claims. A malformed one raises `InputError`."""
    instance, lower, upper = certificate.instance, certificate.lower, certificate.upper
    if lower is None and upper is None:
        raise InputError('certificate: it claims nothing: both "lower" and "upper" are missing')
    for commodity in instance.commodities:
        if commodity.paths is None:
            raise InputError(f"certificate: commodity {quoted(commodity.id)} does not state its paths")
    if lower and (broken := next(violations(instance, lower.flow, lower.gamma), None)):
        return Verdict(False, reason=f"lower bound: {broken.where}: {broken.reason}")
    if upper:
        try:
            _check_upper(instance, upper)
        except Rejected as error:
            return Verdict(False, reason=f"upper bound: {error}")
    strict = upper is not None and (upper.proof["kind"] != "stranded" or upper.gamma > 0)
    return Verdict(True, lower.gamma if lower else None, upper.gamma if upper else None, strict=strict)


def _check_upper(instance: Instance, upper: Upper) -> None:
    kind = text(record(upper.proof, "upper.proof", "kind")["kind"], "upper.proof.kind")
    if kind not in _PROOFS:
        raise InputError(f"upper.proof.kind: {quoted(kind)} is not one of {', '.join(_PROOFS)}")
    if upper.gamma < 0:
        raise Rejected("gamma is negative, and the empty flow carries 0")
    _PROOFS[kind](instance, upper.gamma, upper.proof)


def _check_stranded(instance: Instance, gamma: Fraction, proof: Mapping[str, Any]) -> None:
    """The optimum is 0 if one commodity's paths all reach its limit before they carry anything."""
    name = text(record(proof, "upper.proof", "commodity")["commodity"], "upper.proof.commodity")
    for commodity, paths in zip(instance.commodities, candidate_paths(instance), strict=True):
        if commodity.id == name:
            adder = Adder()
            if any(zero_load_delay(instance, path, adder) < commodity.max_delay for path in paths):
                raise Rejected(f"commodity {quoted(name)} has a path that can carry flow")
            return
    raise Rejected(f"there is no commodity {quoted(name)}")


# Each returns if it has proved optimum ≤ gamma, and raises Rejected or InputError otherwise.
_PROOFS: dict[str, Callable[[Instance, Fraction, Mapping[str, Any]], None]] = {
    "refutation": check_refutation,
    "rents": check_rents,
    "projection": check_projection,
    "forcing": check_forcing,
    "stranded": _check_stranded,
}
