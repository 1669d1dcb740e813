"""The entry point: a command and options in, a `Trial` out."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance
from certify.problem.numbers import rational
from dcmcf.api.generating import whole_number
from dcmcf.api.loading import load
from dcmcf.testing.assertions import TOLERANCE
from dcmcf.testing.programs.failures import Archive
from dcmcf.testing.programs.handover import handed_over
from dcmcf.testing.programs.judging import OPTIONAL, Judge, Standards
from dcmcf.testing.programs.running import FLOW, INSTANCE, Program
from dcmcf.testing.programs.scoring import Score, scores
from dcmcf.testing.programs.searching import Search

Number = Fraction | float | str

_MOST_SECONDS = 10**6


@dataclass(frozen=True)
class Trial:
    """`passed` is None if no property broke, but some answer could not be held against the optimum."""

    passed: bool | None
    examples: int
    """Instances tried, without those of shrinking."""
    held: Mapping[str, int]
    """The number of runs on which each property held."""
    property: str | None = None
    reason: str | None = None
    instance: Path | None = None
    """The saved file on which `property` breaks."""
    minimal: bool | None = None
    """Whether shrinking came to its end. None for an instance that was given or saved before."""
    repeat: str | None = None
    """The command that tests that instance alone."""
    scores: tuple[Score, ...] = ()


def trial(
    command: Sequence[str | os.PathLike[str]],
    *,
    examples: int = 100,
    seed: int = 0,
    output: str | Path = "dcmcf-failures",
    tolerance: Number = TOLERANCE,
    ratio: Number = 0,
    spread: Number = "0.1%",
    skip: Iterable[str] = (),
    timeout: float = 10,
    shrink_time: float = 120,
    instance: Instance | str | Path | None = None,
    folder: str | Path | None = None,
    on_progress: Callable[[str], None] | None = None,
) -> Trial:
    """Run a solver program on small instances, and shrink and save the first on which it fails.

    In `command`, "{instance}" stands for the file that it reads, and "{flow}" for the one that it writes. Its
    flow must be feasible and its claims true within the relative `tolerance`. It must reach `ratio` × the
    optimum, and its results on the same problem must agree within `spread`. `skip` names properties to leave
    out. A run may take `timeout` seconds, and shrinking `shrink_time`.

    The failures saved in `output` are tried first. In place of all that, it can be tested on one `instance`,
    or scored on a generated `folder`.
    """
    program = Program(_words(command), _seconds(timeout, "timeout"))
    if not program.timeout:
        raise InputError("timeout: it must be more than 0")
    standards = Standards(
        _share(tolerance, "tolerance"), _share(ratio, "ratio"), _share(spread, "spread"), _skipped(skip)
    )
    examples, seed = whole_number(examples, "examples"), whole_number(seed, "seed")
    shrink_time = _seconds(shrink_time, "shrink time")
    if examples < 1:
        raise InputError(f"examples: expected at least 1, found {examples}")
    if instance is not None and folder is not None:
        raise InputError("--instance and --folder exclude each other")
    judge, archive = Judge(program, standards), Archive(Path(output), program, standards)
    archive.require_writable()
    report = on_progress or (lambda line: None)

    if folder is not None:
        return _scored(tuple(scores(Path(folder), judge, archive, report)), judge)
    search = Search(judge, examples if instance is None else 1, report)
    try:
        for given in archive.instances() if instance is None else [instance]:
            if search.failure is None:
                search.replay(handed_over(load(given)))
        search.draw(seed, shrink_time)
    except (KeyboardInterrupt, InputError):
        if search.failure:
            report(f"stopped; the smallest failure so far is {archive.save(search.failure)}")
        raise
    if (failure := search.failure) is None:
        return Trial(None if judge.doubt else True, search.tried, dict(judge.held), reason=judge.doubt)
    file = archive.save(failure)
    found = Trial(False, search.tried, dict(judge.held), failure.name, failure.reason, file)
    return replace(found, minimal=search.minimal, repeat=archive.repeat(file))


def _scored(results: tuple[Score, ...], judge: Judge) -> Trial:
    whole = Trial(True, len(results), dict(judge.held), scores=results)
    if (first := next((score for score in results if score.property), None)) is None:
        return whole
    return replace(whole, passed=False, property=first.property, reason=first.reason, instance=first.instance)


def _words(command: Sequence[str | os.PathLike[str]]) -> tuple[str, ...]:
    if isinstance(command, str) or not all(isinstance(word, str | os.PathLike) for word in command):
        raise InputError(
            f"command: expected a list of the program and its arguments, found {quoted(command)}"
        )
    words = tuple(os.fspath(word) for word in command)
    for mark in (INSTANCE, FLOW):
        if not any(mark in word for word in words[1:]):
            raise InputError(
                f"the program's arguments must hold {mark}, as in: ./my-solver {INSTANCE} {FLOW}"
            )
    return words


def _share(value: Number, name: str) -> Fraction:
    """A number from 0 to 1, or a percentage."""
    percent = isinstance(value, str) and value.endswith("%")
    share = rational(str(value)[:-1], name) / 100 if percent else rational(value, name)
    if not 0 <= share <= 1:
        raise InputError(f"{name}: expected a number from 0 to 1, found {quoted(value)}")
    return share


def _seconds(value: float, name: str) -> float:
    if not 0 <= (seconds := rational(value, name)) <= _MOST_SECONDS:
        raise InputError(f"{name}: expected 0 to {_MOST_SECONDS:,} seconds, found {quoted(value)}")
    return float(seconds)


def _skipped(skip: Iterable[str]) -> tuple[str, ...]:
    names = (skip,) if isinstance(skip, str) else tuple(dict.fromkeys(skip))
    for name in names:
        if name not in OPTIONAL:
            raise InputError(f"skip: {quoted(name)} is not one of {', '.join(OPTIONAL)}")
    return names
