"""Our solver. Nothing here is trusted.

`opening` gives a first interval and `race` improves it, with `runners` that exchange `messages` and each keep
a `standing`. `flows` finds lower bounds and `bounds` upper ones; both build on `paths`, `linear` and
`compiled`, and `plain` joins what they can do without a compiler. `proof_units` scales proofs to whole
numbers, and `beyond` looks past default candidates. Imports `certify.models` and below.
"""
