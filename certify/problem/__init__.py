"""The exact problem. Trusted.

`instance` and `units` hold the data, `numbers` and `exact_sums` its arithmetic, and `document` and `fields`
its JSON form. `candidates` lists the paths that an instance states. `limits` and `errors` refuse bad input.
Imports nothing else of the project.
"""
