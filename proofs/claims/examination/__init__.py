"""The search for points: a witness, a counterexample, or one where a claim is undefined. Untrusted.

`rounds` tries `simple_points`, then puts questions to the `solver`, and to `descent` where that is slow;
`rational_points` moves irrational answers to rational ones. A proof by method `z3` rests on this package.
Imports `trusted`, and not `search`.
"""
