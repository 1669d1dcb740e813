"""The paper's functions and regions as SymPy expressions, made from the definitions that `verify` proves.

Its symbols are plain: `x` is `sympy.Symbol("x")`.
"""

from proofs.exports.to_sympy import to_sympy
from proofs.paper import pieces, regions, shrinking

__all__ = [
    "R", "S", "T", "X", "envelope", "epsilon", "eta", "f", "lambda_max", "ordered", "parameters", "r", "s",
    "t", "theta", "x", "x0", "y", "zeta",
]  # fmt: skip

_POINT = pieces.x, pieces.y

x, y, x0 = map(to_sympy, (*_POINT, shrinking.x0))
epsilon, theta, zeta, eta = map(to_sympy, (pieces.epsilon, pieces.theta, pieces.zeta, pieces.eta))

f, r, s, t, envelope = (
    to_sympy(each(*_POINT)) for each in (pieces.f, pieces.r, pieces.s, pieces.t, pieces.env)
)
X, R, S, T = (to_sympy(region(*_POINT)) for region in (pieces.X, regions.R, regions.S, regions.T))
parameters, ordered = to_sympy(pieces.PARAMETERS), to_sympy(regions.ORDERED)
lambda_max = to_sympy(shrinking.lambda_max(pieces.epsilon, shrinking.x0))
