"""The certificate checker. Trusted.

`verdict` is the entry point, `certificate` the format, and `ignored` names keys that are no part of it.
`flows` checks the lower bound. `refutation` checks an upper bound case by case, with `cases`, `step_reader`
and the rules in `propagation` and `prices`. `rents` and `projection` bound all paths through `frontiers`.
Those three work on the whole numbers of `rounding`; `forcing` works on fractions. `sharing` deals a long
refutation out to several cores. Imports only `certify.problem`, the standard library and gmpy2.
"""
