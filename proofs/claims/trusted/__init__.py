"""What the methods `certificate` and `evaluation` rest on, besides the kernel. Trusted.

`files`, `tokens` and `parser` read text into the `statements` of a claim, and `from_sympy` writes a SymPy
formula as such text. `points` evaluates statements exactly, with the irrational numbers of `algebraic`. Only
`verdicts` gives those two methods. Imports no search and no solver; from `limits` and `hints` it takes only
refusals.
"""
