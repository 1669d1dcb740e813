"""The two child processes that work on claims. Their libraries are imported only in the children."""

import sys

from certify.workers import Channel
from proofs.claims.findings import Searched


def serve_examinations(channel: Channel) -> None:
    """Examine each claim that arrives."""
    import z3

    from proofs.claims.examination import examine

    _allow_large_formulas()
    z3.set_param("memory_max_size", 2000)
    while True:
        for message in examine(channel.receive()):
            channel.send(message)


def serve_searches(channel: Channel) -> None:
    """Search for a certificate for each (claim, witness) that arrives."""
    from proofs.claims.search.prover import search
    from proofs.claims.trusted.certified import establishes

    _allow_large_formulas()
    while True:
        claim, witness = channel.receive()
        proof = search(claim, witness)
        channel.send(Searched(tuple(proof.steps) if proof and establishes(proof.theorems, claim) else None))


def _allow_large_formulas() -> None:
    # The parser bounds the depth of a formula and the length of its numbers, above Python's own bounds.
    sys.setrecursionlimit(10_000)
    sys.set_int_max_str_digits(0)
