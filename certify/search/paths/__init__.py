"""Routing under prices, for flows and for bounds, whether the paths are listed or not.

`routing` finds each commodity's cheapest path, with the compiled search of `labels`. `rents` finds the rents
of the least bound, and `rent_proofs` writes them for the checker. `rerouting` finds flows, each a `balance`
of a pool of paths. `newton` and `curvature` build the linear systems of both. Imports neither `flows` nor
`bounds`.
"""
