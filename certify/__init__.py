"""Networks, their solvers and their certificates. Internal: the public API is `dcmcf`."""
