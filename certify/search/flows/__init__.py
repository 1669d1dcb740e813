"""Lower bounds.

`lower` is the search, and `record` its best flow. It shares its time between rerouting and `refinement`, in
which `annealing` chooses paths by cooling the `penalty` on late flow, and `polish` improves the choice
locally. Does not import `certify.search.bounds`.
"""
