"""The best flow that the search has found, and when it is worth the time to make it exact and send it."""

import math
import time

import numpy as np

from certify.models.network import Floats, Network
from certify.models.rounding import best_shares, exact_flow, floats_of
from certify.search.standing import Standing

# Sending takes at most one part in so many of the time, but for the flow that ends the race.
_SENDING_SHARE = 8
_LEAST_GAIN, _NOTABLE_GAIN = 1e-7, 2e-4


class Record:
    """The flow `x` on `pool` has `throughput`."""

    def __init__(self, standing: Standing, pool: Network, x: Floats) -> None:
        self.standing, self.pool = standing, pool
        self.throughput, shares = best_shares(pool, x)
        self.x = shares * self.throughput
        self.last_gain = time.monotonic()
        """When the throughput last rose notably."""
        self._unsent = self.throughput / (1 + _LEAST_GAIN) > standing.lower / pool.gamma_unit
        self._next_sending, self._sending_seconds = 0.0, 0.0

    def catch_up(self) -> None:
        """Take over the flow that came from elsewhere, if it is better."""
        given, self.standing.flow = self.standing.flow, None
        if given and given.gamma / self.pool.gamma_unit > self.throughput:
            self.offer(*floats_of(self.standing.instance, given))
            self._unsent = False

    def offer(self, pool: Network, x: Floats) -> None:
        """Keep the flow if it is the best."""
        throughput, shares = best_shares(pool, x)
        if throughput > self.throughput * (1 + _NOTABLE_GAIN):
            self.last_gain = time.monotonic()
        if throughput > self.throughput * (1 + _LEAST_GAIN):
            used = np.flatnonzero(shares)
            self.pool, self.x, self.throughput = pool.only(used), shares[used] * throughput, throughput
            self._unsent = True
        self.send_if_due()

    def send_if_due(self) -> None:
        """Send the flow if it ends the race, if the last was long enough ago, or if time is running out."""
        standing, now = self.standing, time.monotonic()
        standing.listen()
        needed = float(standing.upper / self.pool.gamma_unit) * math.exp(-standing.enough)
        closing = now > standing.allowance.deadline - _SENDING_SHARE / 2 * self._sending_seconds
        if self._unsent and (self.throughput > needed or now > self._next_sending or closing):
            self.send()

    def send(self) -> None:
        """Send the flow, unless it has been sent."""
        if self._unsent:
            started = time.monotonic()
            self.standing.tell(exact_flow(self.pool, self.x))
            self._unsent, self._sending_seconds = False, time.monotonic() - started
            self._next_sending = started + _SENDING_SHARE * self._sending_seconds
