"""Upper bounds.

`upper` is the search. After the rents it runs a `ladder` of refutations, on the listed paths or on
`projections`; `strides` plans them, and the `publisher` has them checked. Each is a `sweep` over the leaves
of a `tree`, in which an `explorer` on every core closes or splits `boxes`. `pricing` narrows a box by linear
programs and cuts. `relaxation` closes it by the `ascent` on its `hull` from one of the `starts`, and
`shortening` trims the result. `proof_steps` and `weighted_sum` mirror the checker in floats. Does not import
`certify.search.flows`.
"""
