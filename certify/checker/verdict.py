"""The checker's entry point: a certificate in, a verdict out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Certificate, Rejected, Upper
from certify.checker.flows import violations
from certify.checker.forcing import check_forcing
from certify.checker.ignored import ignored_keys, ignored_text
from certify.checker.projection import check_projection
from certify.checker.refutation import check_refutation
from certify.checker.rents import check_rents
from certify.checker.sharing import Team, holds_in_shares
from certify.problem.errors import InputError, quoted
from certify.problem.fields import record, text
from certify.problem.idle import IdleDelays
from certify.problem.instance import Instance
from certify.problem.reprs import represented
from certify.problem.work import Meter, flow_meter, proof_meter


@dataclass(frozen=True)
class Verdict:
    """If `valid`, lower ≤ optimum ≤ upper is proved (None: that side is not claimed). Else, the `reason`.

    `strict` says that no flow reaches `upper` itself. `ignored` names the keys that are no part of the
    format: whatever they were meant to claim was not checked.
    """

    valid: bool
    lower: Fraction | None = None
    upper: Fraction | None = None
    reason: str | None = None
    strict: bool = False
    ignored: tuple[str, ...] = ()

    __repr__ = represented


def check(certificate: Certificate, meter: Meter | None = None, team: Team | None = None) -> Verdict:
    """Decide a certificate's claims. A malformed one raises `InputError`, and a costly one `TooCostly`.

    `meter` counts the work on the upper bound, in place of the `proof_meter` that its size gives it. A `team`
    shares that work.
    """
    lower, upper, ignored = certificate.lower, certificate.upper, ignored_in(certificate)
    if lower is None and upper is None:
        hint = f"; {ignored_text(ignored)}" if ignored else ""
        raise InputError(f'certificate: it claims nothing: both "lower" and "upper" are missing{hint}')
    for commodity in certificate.instance.commodities:
        if commodity.paths is None:
            raise InputError(f"certificate: commodity {quoted(commodity.id)} does not state its paths")
    if reason := _fault(certificate, meter, team):
        return Verdict(False, reason=reason, ignored=ignored)
    strict = upper is not None and (upper.proof["kind"] != "stranded" or upper.gamma > 0)
    bounds = (lower.gamma if lower else None, upper.gamma if upper else None)
    return Verdict(True, *bounds, strict=strict, ignored=ignored)


def ignored_in(certificate: Certificate) -> tuple[str, ...]:
    """The keys of a certificate that are no part of the format."""
    upper = certificate.upper
    return certificate.ignored + (ignored_keys(upper.proof, "upper.proof") if upper else ())


def _fault(certificate: Certificate, meter: Meter | None, team: Team | None) -> str | None:
    instance, lower, upper = certificate.instance, certificate.lower, certificate.upper
    if lower and upper and lower.gamma > upper.gamma:
        return "the lower bound is above the upper bound"
    if lower:
        sums = flow_meter(instance, lower.flow, certificate.unpacked)
        for broken in violations(instance, lower.flow, lower.gamma, sums):
            return f"lower bound: {broken.where}: {broken.reason}"
    if upper:
        meter = meter or proof_meter(instance, upper.proof, certificate.unpacked)
        try:
            _check_upper(instance, upper, meter, team)
        except Rejected as error:
            return f"upper bound: {error}"
    return None


def _check_upper(instance: Instance, upper: Upper, meter: Meter, team: Team | None) -> None:
    kind = text(record(upper.proof, "upper.proof", "kind")["kind"], "upper.proof.kind")
    if kind not in _PROOFS:
        raise InputError(f"upper.proof.kind: {quoted(kind)} is not one of {', '.join(_PROOFS)}")
    if upper.gamma < 0:
        raise Rejected("gamma is negative, and the empty flow carries 0")
    if team is None or not holds_in_shares(instance, upper, meter, team):
        _PROOFS[kind](instance, upper.gamma, upper.proof, meter)


def _check_stranded(instance: Instance, gamma: Fraction, proof: Mapping[str, Any], meter: Meter) -> None:
    """The optimum is 0 if one commodity's paths all reach its limit before they carry anything."""
    name = text(record(proof, "upper.proof", "commodity")["commodity"], "upper.proof.commodity")
    if name not in instance.commodity:
        raise Rejected(f"there is no commodity {quoted(name)}")
    if not IdleDelays(instance, meter).stranded([instance.commodity[name]]):
        raise Rejected(f"commodity {quoted(name)} has a path that can carry flow")


# Each returns if it has proved optimum ≤ gamma, and raises Rejected or InputError otherwise.
_PROOFS: dict[str, Callable[[Instance, Fraction, Mapping[str, Any], Meter], None]] = {
    "refutation": check_refutation,
    "rents": check_rents,
    "projection": check_projection,
    "forcing": check_forcing,
    "stranded": _check_stranded,
}
