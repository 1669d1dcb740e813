"""All that the status `proved` rests on. Trusted.

`terms` is the language, `expansion` its exact algebra, and `rules` the only maker of theorems. `display`
shows a formula, as the plain data of `results`. Imports nothing else of the project, and no solver.
"""
