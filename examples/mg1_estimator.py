"""A convex under-estimator for the delay of an M/G/1 queue, proved from the paper's envelope.

Run it with: python examples/mg1_estimator.py

At load y, a packet stays 1 + k·y/(1 − y) service times, where k = (1 + cv²)/2 (Pollaczek and Khinchine). A
flow x therefore pays (1 − k)·x + k·f, with the paper's f = x/(1 − y). Putting f's envelope in its place keeps
the function convex, since the rest is linear and k is positive.
"""

from sympy import Eq, Symbol

import dcmcf
from dcmcf.symbolic import X, envelope, eta, parameters, x, y

k = Symbol("k", positive=True)
delay = x * (1 + k * y / (1 - y))
estimator = (1 - k) * x + k * envelope
at_least_load = delay.subs(y, eta)

claims = {
    "it is never too high": (estimator <= delay, []),
    "it beats the delay at the least load": (estimator >= at_least_load, []),
    "it is exact at the least load": (Eq(estimator, delay), [Eq(y, eta)]),
}
for title, (claim, extra) in claims.items():
    result = dcmcf.prove(claim, given=[parameters, X, *extra], require_certificate=True)
    print(f"{title}: {result.status}")
    assert result, result.reason
