"""The two child processes that work on claims, and what they send back.

Their libraries are imported only in the children.
"""

import sys
from dataclasses import dataclass
from fractions import Fraction

from certify.workers import Channel
from proofs.claims.results import Method, Status


@dataclass(frozen=True)
class Progress:
    """No fault so far. The hypotheses may be known `consistent` with no rational `witness`."""

    consistent: bool = False
    witness: dict[str, Fraction] | None = None


@dataclass(frozen=True)
class Finding:
    """The end of an examination."""

    status: Status
    method: Method | None
    reason: str
    point: dict[str, Fraction] | None = None


@dataclass(frozen=True)
class Searched:
    """The end of a search: the steps of a proof that the kernel accepted, or None."""

    steps: tuple[str, ...] | None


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
    from proofs.claims.certified import establishes
    from proofs.claims.search.prover import search

    _allow_large_formulas()
    while True:
        claim, witness = channel.receive()
        proof = search(claim, witness)
        channel.send(Searched(tuple(proof.steps) if proof and establishes(proof.theorems, claim) else None))


def _allow_large_formulas() -> None:
    # The parser bounds the depth of a formula and the length of its numbers, above Python's own bounds.
    sys.setrecursionlimit(10_000)
    sys.set_int_max_str_digits(0)
