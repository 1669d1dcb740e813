"""Theorems and results in other tools' languages.

`obligations` gives a proof's arithmetic steps to SymPy, and `smtlib` to SMT solvers. `coq` has Coq check
whole proofs. `rendering` writes results as text, JSON and LaTeX. Imports `proofs.kernel` and
`proofs.statements`.
"""
