"""What a worker or an errand of the race runs: one search, or both in turns.

The searches are imported here on demand, since loading the compiler takes longer than a small network does.
"""

import contextlib
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from certify.crew import Crew
from certify.search.compiled import BEFORE_COMPILING
from certify.search.messages import Allowance, Compiling, News, Resting
from certify.search.paths.routing import Router
from certify.search.standing import Standing
from certify.workers import Channel

# A gain tells if it is this part of the gap, and came after this first part of the time.
_TELLING_GAIN, _FORGOTTEN = 0.03, 0.5
# Without one, a search for flows gets this part of a core, or this if the upper bound has none either.
_LEAST_DUTY, _DUTY_IN_A_LULL = 0.2, 0.3
# Its gains say little until it has made so many moves, which on a large network takes a while.
_FAIR_TRIAL = 40
# It works in spells of at least so many seconds, and listens this often while it rests.
_SPELL, _NAP = 0.4, 0.05
# The errand's seconds for linear programs alone, for loading what is compiled already, and for running that.
_PLAIN_SECONDS, _LOADING_SECONDS, _ERRAND_SECONDS = 1.0, 1.0, 5.0
# About how long the compiler keeps the workers waiting.
_STOPGAP_SECONDS = 6.0


@dataclass(frozen=True)
class Job:
    """What every search is told. Without a `seed`, only the quick upper bounds are wanted."""

    router: Router
    news: News
    allowance: Allowance
    seed: int | None


class _NotCompiled(Exception):
    pass


def at_once(channel: Channel, job: Job) -> None:
    """The errand for a small network: linear programs, then both searches a while if they are compiled."""
    from certify.search.plain import by_programs

    def refuse() -> None:
        raise _NotCompiled

    BEFORE_COMPILING.set(refuse)
    with _standing(channel, job, 1) as standing, contextlib.suppress(_NotCompiled):
        _exhaust(standing, by_programs(standing, job.router, _PLAIN_SECONDS, leaping=True))
        if _open(standing) and standing.time_left() > _LOADING_SECONDS:
            _exhaust(standing, _in_turns(standing, job), time.monotonic() + _ERRAND_SECONDS)


def stopgap(channel: Channel, job: Job) -> None:
    """The worker that uses linear programs while the others wait for the compiler."""
    from certify.search.plain import by_programs

    with _standing(channel, job, 1) as standing:
        _exhaust(standing, by_programs(standing, job.router, _STOPGAP_SECONDS, leaping=False))


def both(channel: Channel, job: Job) -> None:
    """The only worker, on one core."""
    with _standing(channel, job, 1) as standing:
        _exhaust(standing, _in_turns(standing, job))


def bounds(channel: Channel, job: Job) -> None:
    """The worker that looks for upper bounds, with a crew for its trees and for checking them."""
    from certify.search.bounds.upper import improve_bounds

    with _standing(channel, job, job.allowance.cores) as standing:
        standing.listen()
        _exhaust(standing, improve_bounds(standing, job.router, refuting=job.seed is not None))


def flows(channel: Channel, job: Job) -> None:
    """A worker that looks for flows, and lends its core to the bounds while they have more to gain."""
    from certify.search.flows.lower import improve_flows

    with _standing(channel, job, 1) as standing:
        woke = time.monotonic()
        for moves, _ in enumerate(improve_flows(standing, job.router, job.seed or 0)):
            if (worked := time.monotonic() - woke) < _SPELL:
                continue
            if moves > _FAIR_TRIAL and (duty := _duty(standing)) < 1:
                _rest(standing, worked * (1 / duty - 1))
            woke = time.monotonic()


def _rest(standing: Standing, seconds: float) -> None:
    """Lend the core for so long, or until there is a hint to follow or nobody to lend it to."""
    standing.channel.send(Resting(True))
    # The last spell is kept, for a flow that is still to be sent.
    waking = min(time.monotonic() + seconds, standing.allowance.deadline - _SPELL)
    while time.monotonic() < waking and _open(standing) and not (standing.hints or standing.alone):
        time.sleep(_NAP)
    standing.channel.send(Resting(False))


@contextlib.contextmanager
def _standing(channel: Channel, job: Job, cores: int) -> Iterator[Standing]:
    if BEFORE_COMPILING.get() is None:
        BEFORE_COMPILING.set(lambda: channel.send(Compiling()))
    with Crew(cores) as crew, np.errstate(all="ignore"):
        yield Standing(channel, job.router.listed.instance, job.news, job.allowance, crew)


def _open(standing: Standing) -> bool:
    return standing.span() > standing.enough and not standing.channel.closed


def _exhaust(standing: Standing, search: Iterator[None], end: float = np.inf) -> None:
    for _ in search:
        if not _open(standing) or time.monotonic() > end:
            return


def _in_turns(standing: Standing, job: Job) -> Iterator[None]:
    from certify.search.bounds.upper import improve_bounds
    from certify.search.flows.lower import improve_flows

    for_flows = improve_flows(standing, job.router, job.seed or 0)
    for_bounds = improve_bounds(standing, job.router)
    # The search whose clock is earliest goes next. That of the flows runs faster when they have less to gain.
    clocks = {for_flows: 0.0, for_bounds: 0.0}
    while clocks:
        search, started = min(clocks, key=clocks.__getitem__), time.monotonic()
        if next(search, clocks) is clocks:
            del clocks[search]
            continue
        duty = _duty(standing)
        clocks[search] += (time.monotonic() - started) * (2 / duty - 1 if search is for_flows else 1)
        yield


def _duty(standing: Standing) -> float:
    """The part of a core that the flows deserve."""
    telling = _TELLING_GAIN * standing.span()
    below, above = standing.gains(standing.started + _FORGOTTEN * (time.monotonic() - standing.started))
    if standing.alone or below >= telling:
        return 1.0
    return max(below / telling, _LEAST_DUTY if above > telling else _DUTY_IN_A_LULL)
