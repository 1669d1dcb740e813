"""Theorems and results in other tools' languages.

`to_sympy` gives formulas to SymPy, `obligations` a proof's arithmetic steps, and `smtlib` those to SMT
solvers. `coq` has Coq check whole proofs. `rendering` writes results as text, JSON and LaTeX. Imports
`proofs.kernel`, `proofs.statements` and the lemmas of `proofs.tactics`.
"""
