"""Running the searches side by side. A bound counts once the checker has accepted it."""

import contextlib
import pickle
import queue
import time
from collections.abc import Generator
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.verdict import check
from certify.models.network import Floats, Network
from certify.problem.errors import InputError
from certify.search.bounds.proof_steps import upper_of
from certify.search.bounds.upper import Allowance, improve_bounds
from certify.search.messages import Attempt, Checked, Hint, News, Rest
from certify.workers import Channel, Ended, Worker

_TICK = 0.25


def race(
    network: Network, lower: Fraction, upper: Fraction, allowance: Allowance, flow: Floats | None, seed: int
) -> Generator[Lower | Upper | str | None, None, None]:
    """Better bounds as they are proved, a line for each mishap, and None while nothing happens.

    `flow` starts the search for flows. Without it, only the quick upper bounds are tried.
    """
    inbox: queue.SimpleQueue[tuple[Worker, Any]] = queue.SimpleQueue()
    with contextlib.ExitStack() as stack:

        def start(function: Any, *arguments: object) -> Worker:
            return stack.enter_context(Worker(function, network, *arguments, inbox=inbox))

        bounds = start(improve_bounds, lower, upper, allowance, flow is not None)
        flows = None if flow is None else start(_improve_flows, flow, seed, allowance.deadline)
        checker = start(_check_attempts)
        roles = {bounds: "the search for upper bounds", checker: "the checker"}
        roles |= {flows: "the search for flows"} if flows else {}
        searching = set(roles) - {checker}
        waiting: list[Attempt] = []
        checking = False
        while (searching or checking) and (left := allowance.deadline - time.monotonic()) > 0:
            if upper <= lower * (1 + Fraction(allowance.gap)):
                return
            try:
                worker, message = inbox.get(timeout=min(left, _TICK))
            except queue.Empty:
                yield None
                continue
            if isinstance(message, Lower) and message.gamma > lower:
                lower = message.gamma
                bounds.send(News(lower, None))
                yield message
            elif isinstance(message, Attempt):
                waiting.append(message)
            elif isinstance(message, Hint) and flows:
                flows.send(message)
            elif isinstance(message, Checked):
                checking = False
                bounds.send(News(lower, message.seconds_per_work))
                if message.upper:
                    upper = message.upper.gamma
                yield message.upper or f"a proof was discarded: {message.reason}"
            elif isinstance(message, Ended):
                searching.discard(worker)
                if worker is checker:
                    checking = False
                    searching.discard(bounds)
                    bounds.stop()
                if flows and worker is not flows:
                    flows.send(Rest())
                if message.error and worker in roles:
                    yield f"{roles[worker]} stopped: {message.error}"
                if worker is checker:
                    del roles[bounds], roles[checker]
            # Of the attempts that pile up while the checker is busy, the last is the best.
            if waiting and not checking and checker in roles:
                checker.send(waiting[-1])
                waiting, checking = [], True


def _improve_flows(channel: Channel, network: Network, flow: Floats, seed: int, deadline: float) -> None:
    # Imported in the worker alone: loading the compiler takes the caller's time for nothing.
    from certify.search.flows.lower import improve_flows

    improve_flows(channel, network, flow, seed, deadline)


def _check_attempts(channel: Channel, network: Network) -> None:
    while True:
        attempt = channel.receive()
        started = time.monotonic()
        upper = upper_of(network, attempt.gamma, pickle.loads(attempt.steps))
        try:
            reason = check(Certificate(network.instance, upper=upper)).reason
        except InputError as error:
            reason = str(error)
        channel.send(Checked(None if reason else upper, reason, (time.monotonic() - started) / attempt.work))
