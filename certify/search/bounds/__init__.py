"""Upper bounds over listed paths.

`upper` is the worker, and `tree` refutes one throughput in cases, which are `boxes`. `pricing` narrows a box
by linear programs. `relaxation` closes it by the `ascent` on its `hull`, and `shortening` trims the result.
`proof_steps` and `weighted_sum` mirror the checker in floats. Does not import `certify.search.flows`.
"""
