"""The whole numbers in which the search's proofs count loads and delays."""

import math
from fractions import Fraction
from typing import NamedTuple

from certify.models.network import Network
from certify.problem.fields import Document

# The checker's rounding stays this many bits below the least capacity and the least delay, well inside the
# margins that the search leaves on its claims.
_PRECISION = 56


class ProofUnits(NamedTuple):
    """A normalised load of 1 is `per_load` of the proof's, and a delay `per_delay`: powers of two."""

    per_load: float
    per_delay: float
    unit: Fraction

    @property
    def scale(self) -> int:
        return int(self.per_load * self.per_delay)

    def document(self) -> Document:
        """The proof's keys `unit` and `scale`."""
        return {"unit": str(self.unit), "scale": self.scale}


def proof_units(network: Network) -> ProofUnits:
    """The units for any proof about the network's instance."""
    per_load = 2.0**_PRECISION / power_of_two_below(float(network.capacity.min()))
    per_delay = 2.0**_PRECISION * power_of_two_below(float(network.capacity.max()))
    return ProofUnits(per_load, per_delay, network.rate_unit / Fraction(per_load))


def power_of_two_below(value: float) -> float:
    """The largest power of two that is at most the positive `value`."""
    return 2.0 ** (math.frexp(value)[1] - 1)
