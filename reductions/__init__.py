"""Networks with known answers. Internal: the public API is `dcmcf`.

`partition` is the paper's reduction, `sat` one whose answers lie far apart, and `random_networks` the paper's
random family. `comparison` holds a question against its network. Imports only `certify`.
"""
