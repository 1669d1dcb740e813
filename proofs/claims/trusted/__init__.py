"""What a verdict on a user's claim rests on, besides the kernel. Trusted.

`files`, `tokens` and `parser` read text into `syntax`, within `limits`. `points` evaluates a counterexample,
and `certified` matches theorems to a claim. Imports no search and no solver.
"""
