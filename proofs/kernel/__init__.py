"""All that the status `proved` rests on, and nothing else. Trusted.

`terms` is the language, `expansion` its exact algebra, and `rules` the only maker of theorems. `definitions`
gives formulas names, and `display` shows them. `status` judges whether a theorem is the statement shown, and
answers in the plain data of `results`. Imports nothing else of the project, and no solver.
"""
