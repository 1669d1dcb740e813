"""The certificate checker. Trusted.

`verdict` is the entry point and `certificate` the format. `flows` checks the lower bound. `refutation` checks
an upper bound case by case, with `cases`, `step_reader` and the rules in `propagation` and `prices`;
`forcing` checks the hardness networks. Imports only `certify.problem`, the standard library and gmpy2.
"""
