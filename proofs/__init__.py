"""Machine-checked mathematics. Internal: the public API is `dcmcf`.

`kernel` and `claims.trusted` are trusted. `tactics` searches for proofs. `paper`, `rules` and `beyond` hold
the `statements` that `catalogue` lists, and `claims` the user's own. `exports` and `second_opinions` take
results to other tools. Imports only `certify`.
"""
