"""The first interval, which needs no optimisation, so that there is an answer however short the time."""

import numpy as np

from certify.checker.certificate import Lower, Upper
from certify.models.rounding import exact_flow
from certify.search.paths.rent_proofs import rent_upper, whole_weights
from certify.search.paths.routing import Router

# Room for rounding the weights to whole numbers.
_MARGIN = 1.001


def first_lower(router: Router) -> Lower:
    """Each commodity on its fastest path."""
    return exact_flow(router.fastest, np.ones(len(router.fastest.owner)))


def first_upper(router: Router) -> Upper:
    """No node sends more than its arcs hold: the rents that make a unit of load cost 1 on each of them."""
    network = router.listed
    sent = np.bincount(router.source, network.size, router.nodes)
    held = np.bincount(router.tail, network.capacity, router.nodes)
    node = int(np.argmin(np.divide(held, sent, out=np.full(router.nodes, np.inf), where=sent > 0)))
    weights, _ = whole_weights((router.tail == node) / np.sqrt(network.capacity))
    return rent_upper(network, _MARGIN * held[node] / sent[node], weights)
