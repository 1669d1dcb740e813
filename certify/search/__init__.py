"""Our solver. Nothing here is trusted.

`opening` gives a first interval and `race` improves it, with workers that exchange `messages`. `flows` finds
lower bounds and `bounds` upper ones; both build on `paths`, `linear` and `compiled`. `proof_units` scales
proofs to whole numbers, and `beyond` looks past default candidates. Imports `certify.models` and below.
"""
