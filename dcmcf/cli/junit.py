"""Results as JUnit XML, which continuous-integration services display as tests."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from xml.etree import ElementTree

from certify.formats.files import write_atomically

Outcome = Literal["passed", "failure", "error"]


@dataclass(frozen=True)
class Case:
    """One result. What is refuted or rejected is a `failure`; what is undecided is an `error`."""

    name: str
    outcome: Outcome
    message: str = ""
    """One line, shown beside a failure or an error."""
    details: Sequence[str] = ()
    seconds: float = 0.0


def write_junit(path: str | Path, suite: str, cases: Sequence[Case]) -> None:
    """Write `cases` as one test suite, atomically."""
    totals = {
        "name": suite,
        "tests": str(len(cases)),
        "failures": str(sum(case.outcome == "failure" for case in cases)),
        "errors": str(sum(case.outcome == "error" for case in cases)),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    parent = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for case, name in zip(cases, _distinct([_legal(case.name) for case in cases]), strict=True):
        element = ElementTree.SubElement(
            parent, "testcase", classname=suite, name=name, time=f"{case.seconds:.3f}"
        )
        if case.outcome != "passed":
            problem = ElementTree.SubElement(element, case.outcome, message=_legal(case.message))
            problem.text = "\n".join(map(_legal, case.details or [case.message]))
        elif lines := [line for line in (case.message, *case.details) if line]:
            ElementTree.SubElement(element, "system-out").text = "\n".join(map(_legal, lines))
    ElementTree.indent(root)
    write_atomically(path, ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")


def _distinct(names: list[str]) -> Iterator[str]:
    """The names, with "(2)" and so on after a repeat. GitLab shows only the first case of each name."""
    given, uses = set(names), Counter[str]()
    for name in names:
        uses[name] += 1
        while uses[name] > 1 and f"{name} ({uses[name]})" in given:
            uses[name] += 1
        yield name if uses[name] == 1 else f"{name} ({uses[name]})"


def _legal(text: str) -> str:
    # XML 1.0 has no way to write most control characters, and ElementTree lets them through.
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
