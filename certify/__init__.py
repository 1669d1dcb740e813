"""Networks, their solvers and their certificates. Internal: the public API is `dcmcf`.

`problem` and `checker` are trusted. `formats` reads and writes files, `models` holds the paper's programs,
`search` is our solver, `verified` builds and runs the checker that is proved in Coq, `workers` runs code in
child processes, and `crew` spreads jobs over them. Imports no other package of the project.
"""
