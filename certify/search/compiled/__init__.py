"""Tools for the compiled inner loops.

`jit` compiles and caches them, `lanes` is a vector of floats, and `lbfgs` is the quasi-Newton method. Imports
nothing else of the search.
"""
