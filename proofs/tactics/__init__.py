"""Untrusted search for proofs. Every step ends in calls of the kernel.

Proofs are written in `language`, with the shorthand of `notation`. `context` holds the facts in scope, and
`farkas` finds a contradiction among them. Imports only `proofs.kernel`.
"""
