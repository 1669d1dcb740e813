"""The first interval, from arithmetic alone, so that there is an answer however short the time."""

import numpy as np

from certify.checker.certificate import Upper
from certify.models.network import Floats, Network
from certify.models.rounding import short_throughput
from certify.search.bounds.boxes import hops_of, whole_box
from certify.search.bounds.proof_steps import upper_of
from certify.search.bounds.weighted_sum import weighted_sum


def first_flow(network: Network) -> Floats:
    """Each commodity on the path that has most of its limit to spare."""
    used = network.delays(np.zeros_like(network.capacity)) / network.budget
    x = np.zeros(len(used))
    x[np.lexsort((used, network.owner))[network.first]] = 1
    return x


def first_upper(network: Network) -> Upper:
    """At a price of 1 for each whole arc, the demands cannot afford more than this."""
    price = 1 / network.capacity
    bill = network.size @ np.minimum.reduceat(network.incidence @ price, network.first)
    gamma = short_throughput(network, 1.01 * len(price) / float(bill))
    box = whole_box(hops_of(network), float(gamma / network.gamma_unit))
    return upper_of(network, gamma, [weighted_sum(box, price, np.zeros(len(box.on)), box.low).closing])
