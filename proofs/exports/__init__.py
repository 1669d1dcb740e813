"""Theorems and results in other tools' languages.

`obligations` gives a proof's arithmetic steps to SymPy, and `smtlib` to SMT solvers. `rendering` writes
results as text, JSON and LaTeX. Imports `proofs.kernel`.
"""
