"""The exact problem. Trusted.

`instance` and `units` hold the data, `numbers` and `exact_sums` its arithmetic, and `document` and `fields`
its JSON form. `candidates` lists the paths that an instance states, `scope` describes them, and `idle` tells
which can carry flow. `limits`, `work` and `errors` refuse bad or costly input, and `reprs` shows results.
Imports nothing else of the project.
"""
