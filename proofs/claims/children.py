"""The child processes that work on claims, and their messages. Their libraries are imported only in them."""

import os
import pickle
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from certify.workers import Channel
from proofs.claims.trusted import verdicts
from proofs.claims.trusted.points import Point
from proofs.claims.trusted.statements import Claim, Statement
from proofs.claims.trusted.verdicts import Finding
from proofs.kernel.terms import FALSE

_Z3_MEGABYTES = 2000
_RECURSION_LIMIT = 20_000


@dataclass(frozen=True)
class Started:
    """The process `pid` takes up a task, having used `seconds` of processor time before."""

    pid: int
    seconds: float


@dataclass(frozen=True)
class Witness:
    """A point that meets the hypotheses."""

    point: Point


@dataclass(frozen=True)
class Done:
    """The end of a task. `theorems`, if asked for, are pickled for `write_coq` to read in another child."""

    finding: Finding | None = None
    steps: tuple[str, ...] = ()
    theorems: bytes | None = None


def serve_examinations(channel: Channel) -> None:
    """Examine each claim that arrives."""
    import z3

    from proofs.claims.examination.rounds import examine

    z3.set_param("memory_max_size", _Z3_MEGABYTES)
    for claim in _tasks(channel):
        finding = None
        for found in examine(claim):
            if isinstance(found, Finding):
                finding = found
            else:
                channel.send(Witness(found))
        channel.send(Done(finding))


def serve_searches(channel: Channel) -> None:
    """Prove each (claim, witness, whether to keep theorems); with no witness, prove a contradiction."""
    from proofs.claims.search.prover import search

    for claim, witness, keep in _tasks(channel):
        found = search(replace(claim, goals=(Statement(FALSE, "0 > 0"),)) if witness is None else claim)
        if found is None:
            channel.send(Done())
        elif witness is None:
            channel.send(Done(verdicts.contradictory(claim, found.theorems), tuple(found.steps)))
        else:
            finding = verdicts.proved(claim, found.theorems, witness)
            channel.send(Done(finding, tuple(found.steps), pickle.dumps(found.theorems) if keep else None))


def write_coq(channel: Channel, proved: Sequence[tuple[Claim, bytes]]) -> None:
    """Send the text of a Coq file for claims and their theorems."""
    from proofs.claims.in_coq import coq_file

    _allow_large_formulas()
    channel.send(coq_file([(claim, pickle.loads(theorems)) for claim, theorems in proved]))


def _tasks(channel: Channel) -> Iterator[Any]:
    _allow_large_formulas()
    while True:
        task = channel.receive()
        channel.send(Started(os.getpid(), time.process_time()))
        yield task


def _allow_large_formulas() -> None:
    # The parser bounds the depth of a formula and the length of its numbers, above Python's own bounds.
    sys.setrecursionlimit(_RECURSION_LIMIT)
    sys.set_int_max_str_digits(0)
