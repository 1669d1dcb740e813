"""From rents in floats to a proof of the kind "rents"."""

from typing import TYPE_CHECKING

import numpy as np

from certify.checker.certificate import Upper
from certify.models.network import Floats, Network
from certify.models.rounding import short_throughput
from certify.search.paths.routing import Router, TooManyLabels, path_costs
from certify.search.proof_units import proof_units

if TYPE_CHECKING:
    from certify.search.paths.rents import Market

_WEIGHT_BITS = 24
_MARGIN = 1e-8
# Rents below these multiples of what the barrier gives an unused arc are tried as 0, shortest proof first.
_CUT_OFFS = (100.0, 10.0, 2.0, 0.0)
# The checker's pace in labels, what fits its allowance, and what is always allowed a source and node.
_LABELS_A_SECOND, _MOST_LABELS, _ALWAYS_AFFORDABLE = 50_000, 300_000, 5
# A longer proof must lower the bound by this part of the heat.
_WORTH_LENGTH = 0.02


def best_proof(router: Router, market: "Market", check_seconds: float) -> Upper | None:
    """The best bound from the market's larger rents that can be checked in time."""
    most_labels = max(
        min(_LABELS_A_SECOND * check_seconds, _MOST_LABELS), _ALWAYS_AFFORDABLE * router.fewest_labels
    )
    rents, capacity, best = market.rents, market.pool.capacity, None
    for cut_off in _CUT_OFFS:
        large = rents >= min(cut_off * market.heat / len(rents), rents.max())
        whole, weight = whole_weights(np.sqrt(rents) / capacity * large)
        # The pool has only some of the paths, so its bound is a cheap forecast that errs on the low side.
        if best is not None:
            forecast = _throughput(market.pool, weight) * (1 + _WORTH_LENGTH * market.heat)
            if forecast >= best.gamma / market.pool.gamma_unit:
                continue
        try:
            cheapest = router.cheapest(
                capacity * weight**2, _least_queueing(market.pool), weight, most_labels=most_labels
            )
        except TooManyLabels:
            break
        throughput = _throughput(cheapest, weight)
        if np.isfinite(throughput):
            proof = rent_upper(cheapest, throughput, whole)
            best = proof if best is None or proof.gamma < best.gamma else best
    return best


def rent_upper(network: Network, throughput: float, weights: Floats) -> Upper:
    """The claim that whole `weights` rule out a little more than the normalised `throughput`."""
    proof = {"kind": "rents", **proof_units(network).document(), "weights": [int(w) for w in weights]}
    return Upper(short_throughput(network, throughput * (1 + _MARGIN)), proof)


def whole_weights(weight: Floats) -> tuple[Floats, Floats]:
    """The weights as whole numbers, and the values that those stand for."""
    quantum = max(weight[weight > 0].min(), 2.0**-64 * weight.max()) / 2**_WEIGHT_BITS
    whole = np.rint(weight / quantum)
    return whole, whole * quantum


def _least_queueing(network: Network) -> Floats:
    """Below each arc's idle delay by more than floats or the checker's rounding can err."""
    return (1 - 1e-11) / network.capacity


def _throughput(network: Network, weight: Floats) -> float:
    """What the weights allow over the network's paths."""
    cost = path_costs(network, network.capacity * weight**2, _least_queueing(network), weight)
    best = network.least(cost)
    paid = network.size[network.owner[best]] @ cost[best]
    return float(((network.capacity * weight) ** 2).sum() / paid) if 0 < paid < np.inf else np.inf
