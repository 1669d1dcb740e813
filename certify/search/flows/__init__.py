"""Lower bounds over listed paths.

`lower` is the worker. `annealing` chooses paths by cooling the `penalty` on late flow, and `polish` improves
the choice locally. Does not import `certify.search.bounds`.
"""
