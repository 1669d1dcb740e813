"""Statements that are not from the paper.

`wide_gap` proves the reduction from satisfiability. Imports only the kernel, the tactics and `statements`.
"""
