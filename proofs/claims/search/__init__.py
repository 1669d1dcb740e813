"""The search for certificates. Untrusted: each step is put to the kernel.

`prover` takes a claim apart, with `linear_forms` and `pieces`. `branches` splits cases, also on `functions`,
until only comparisons are left, and `translation` makes polynomial `constraints` of them. The `refuter`
cancels factors of known `signs`, then tries the `changes` and cases of `equations`, `roots` and
`inequalities`. Each line of attack ends in a `dense` or `sparse` identity: a conic `program` modulo an
`ideal`, solved in `numeric` and made exact by `rounding`. `sampling` spares it what is false, `scheduling`
runs the cheapest attempt first, and `kernel_steps` makes theorems.
"""
