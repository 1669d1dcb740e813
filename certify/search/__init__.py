"""Our solver. Nothing here is trusted.

`opening` gives a first interval and `race` improves it, with workers that exchange `messages`. `flows` finds
lower bounds and `bounds` upper ones; both use `linear` and `compiled`. Imports `certify.models` and below.
"""
