"""A reduction from satisfiability: the optimum is 1 or below a chosen bound. It is not from the paper.

`formula` and `dimacs` hold and read the input, `solver` decides it, and `network` builds its network and maps
witnesses. `routing` decides the network alone, through `layout`, `tableau` and `argument`. `equivalence`
compares the two sides, and `families` draws formulas. Imports `certify`, `reductions.comparison` and PySAT.
"""
