"""Networks with known answers. Internal: the public API is `dcmcf`.

`partition` is the paper's reduction, and `random_networks` its random family. Imports only `certify`.
"""
