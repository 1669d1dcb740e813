"""A program's answers on a generated folder, held against those of its manifest."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from certify.formats.files import read_json
from certify.problem.document import instance_from_document
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record, text, versioned
from certify.problem.numbers import exact
from dcmcf.api.generating import MANIFEST, MANIFEST_FORMAT, MANIFEST_VERSION
from dcmcf.testing.programs.failures import Archive
from dcmcf.testing.programs.handover import handed_over
from dcmcf.testing.programs.judging import Judge
from dcmcf.testing.programs.running import Failure

_ALMOST_ONE = 1 - Fraction(1, 10**12)
"""What a YES network still reaches once its numbers are rounded to decimals, which costs it about 10⁻¹⁶."""


@dataclass(frozen=True)
class Score:
    """How a program did on one instance, whose `answer` is "yes" or "no"."""

    name: str
    answer: str
    seconds: float
    solved: bool = False
    """On YES, its flow reaches the manifest's bound, or the optimum. On NO, its upper bound is below 1."""
    throughput: Fraction | None = None
    upper: Fraction | None = None
    property: str | None = None
    """The property that it breaks, with the `reason` and the saved `instance`."""
    reason: str | None = None
    instance: Path | None = None


@dataclass(frozen=True)
class _Entry:
    name: str
    answer: str
    bound: Fraction
    file: Path


def scores(folder: Path, judge: Judge, archive: Archive, report: Callable[[str], None]) -> Iterator[Score]:
    """Run the program once on each instance of the folder, or of the manifest, at `folder`."""
    entries = _entries(folder / MANIFEST if folder.is_dir() else folder)
    for number, entry in enumerate(entries, 1):
        report(f"instance {number:,} of {len(entries):,}: {entry.name}")
        yield _score(entry, judge, archive)


def _score(entry: _Entry, judge: Judge, archive: Archive) -> Score:
    document = read_json(entry.file)
    try:
        instance = handed_over(instance_from_document(document))
    except InputError as error:
        raise InputError(f"{entry.file}: {error}") from None
    yes = entry.answer == "yes"
    try:
        result = judge.judge(instance, lambda: _ALMOST_ONE * yes)
    except Failure as failure:
        seconds, saved = failure.run.seconds, archive.save(failure, group="scored")
        return Score(
            entry.name, entry.answer, seconds, property=failure.name, reason=failure.reason, instance=saved
        )
    upper, reached = result.run.upper, result.proved >= entry.bound
    if reached and not yes:
        raise InputError(f"{entry.file}: the manifest says NO, but a feasible flow reaches {entry.bound}")
    margin = 1 + judge.standards.tolerance
    if yes:
        solved = reached or result.routed * margin >= _ALMOST_ONE
    else:
        solved = upper is not None and upper * margin < 1
    return Score(entry.name, entry.answer, result.run.seconds, solved, result.routed, upper)


def _entries(manifest: Path) -> list[_Entry]:
    document = versioned(read_json(manifest), str(manifest), MANIFEST_FORMAT, MANIFEST_VERSION)
    listed = array(record(document, str(manifest), "instances")["instances"], f"{manifest}: instances")
    if not listed:
        raise InputError(f"{manifest}: it lists no instance")
    entries = []
    for number, value in enumerate(listed):
        where = f"{manifest}: instances[{number}]"
        item = record(value, where, "name", "answer", "instance")
        name, answer, file = (text(item[key], f"{where}.{key}") for key in ("name", "answer", "instance"))
        if answer not in ("yes", "no"):
            raise InputError(f'{where}.answer: expected "yes" or "no", found {quoted(answer)}')
        if not 0 < (bound := exact(item.get("bound", 1), f"{where}.bound")) <= 1:
            raise InputError(f"{where}.bound: expected a number above 0 and at most 1")
        if not (manifest.parent / file).is_file():
            raise InputError(f"{where}.instance: there is no file {quoted(file)}")
        entries.append(_Entry(name, answer, bound, manifest.parent / file))
    return entries
