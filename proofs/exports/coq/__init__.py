"""The kernel's theorems, restated and proved again in Coq with its standard library alone. Untrusted.

`syntax` writes formulas, in the terms of `Language.v`. `derivations` replays the kernel's rules by the lemmas
of `Replay.v`, and `arithmetic` its certificates by `ring` and `field`. `standalone` puts some theorems in one
file, and `project` the catalogue's statements in a folder with a Makefile.
"""
