"""Upper bounds.

`upper` is the worker. After the rents it runs a `ladder` of refutations, on the listed paths or on
`projections`. A `tree` refutes one throughput in cases, which are `boxes`. `pricing` narrows a box by linear
programs. `relaxation` closes it by the `ascent` on its `hull`, and `shortening` trims the result.
`proof_steps` and `weighted_sum` mirror the checker in floats. Does not import `certify.search.flows`.
"""
