"""Running the searches side by side. A bound counts once the checker has accepted it."""

import contextlib
import queue
import time
from collections.abc import Generator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.verdict import check
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from certify.search.messages import Allowance, Attempt, Checked, Hint, News, Rest
from certify.search.paths.routing import Router
from certify.workers import Channel, Ended, Worker

_TICK = 0.25


def race(
    router: Router, news: News, allowance: Allowance, seed: int | None
) -> Generator[Lower | Upper | str | None, None, None]:
    """Bounds better than `news` as they are proved, a line for each mishap, and None while nothing happens.

    `seed` starts the search for flows. Without it, only the quick upper bounds are tried.
    """
    inbox: queue.SimpleQueue[tuple[Worker, Any]] = queue.SimpleQueue()
    with contextlib.ExitStack() as stack:

        def start(function: Any, *arguments: object) -> Worker:
            return stack.enter_context(Worker(function, *arguments, inbox=inbox))

        bounds = start(_improve_bounds, router, news, allowance, seed is not None)
        flows = None if seed is None else start(_improve_flows, router, news, allowance, seed)
        checker = start(_check_attempts, router.listed.instance)
        roles = {bounds: "the search for upper bounds", checker: "the checker"}
        roles |= {flows: "the search for flows"} if flows else {}
        searching = set(roles) - {checker}
        waiting: list[Attempt] = []
        checking = False
        while (searching or checking) and (left := allowance.deadline - time.monotonic()) > 0:
            if news.upper <= news.lower * (1 + Fraction(allowance.gap)):
                return
            try:
                worker, message = inbox.get(timeout=min(left, _TICK))
            except queue.Empty:
                yield None
                continue
            if isinstance(message, Lower) and message.gamma > news.lower:
                news = replace(news, lower=message.gamma)
                bounds.send(news)
                yield message
            elif isinstance(message, Attempt):
                waiting.append(message)
            elif isinstance(message, Hint) and flows:
                flows.send(message)
            elif isinstance(message, Checked):
                checking = False
                upper = message.upper.gamma if message.upper else news.upper
                news = News(news.lower, upper, message.seconds_per_work)
                for searcher in searching:
                    searcher.send(news)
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


# The searches are imported in the workers alone: loading the compiler takes the caller's time for nothing.


def _improve_flows(channel: Channel, *arguments: Any) -> None:
    from certify.search.flows.lower import improve_flows

    improve_flows(channel, *arguments)


def _improve_bounds(channel: Channel, *arguments: Any) -> None:
    from certify.search.bounds.upper import improve_bounds

    improve_bounds(channel, *arguments)


def _check_attempts(channel: Channel, instance: Instance) -> None:
    while True:
        attempt = channel.receive()
        started = time.monotonic()
        upper = attempt.upper()
        try:
            reason = check(Certificate(instance, upper=upper)).reason
        except InputError as error:
            reason = str(error)
        pace = attempt.work and (time.monotonic() - started) / attempt.work
        channel.send(Checked(None if reason else upper, reason, pace))
