"""What the two checkers say of one text, in a form that can be compared."""

import json
import re

from certify.checker import verdict
from certify.checker.certificate import certificate_from_document
from certify.formats.text.strict_json import parse_json
from certify.problem.errors import InputError
from certify.problem.work import TooCostly
from certify.verified.running import check_text

MALFORMED, TOO_COSTLY = ("malformed",), ("too costly",)

_STEP = re.compile(r"\b(?:step |steps\[|used\[|unused\[)(\d+)")


def by_python(text):
    return _answer(lambda: verdict.check(certificate_from_document(parse_json(text, "text"))))


def by_coq(text):
    """The program gets the text as it is, with no screening by Python."""
    return _answer(lambda: check_text(text))


def agreed(document):
    """The answer of both checkers, down to the step that they reject."""
    text = document if isinstance(document, str) else json.dumps(document, default=str)
    expected = by_python(text)
    if expected == TOO_COSTLY:
        # Python decided nothing, so there is nothing to agree with.
        return expected
    found = by_coq(text)
    if expected == ("rejected", "crossed"):
        # Python sees that before it reads the proof. The verified checker finds the fault in one side.
        assert found[0] in ("rejected", "malformed"), text[-3000:]
    else:
        assert found == expected, text[-3000:]
    return expected


def _answer(check):
    try:
        found = check()
    except TooCostly:
        return TOO_COSTLY
    except InputError:
        return MALFORMED
    if found.valid:
        return "valid", found.lower, found.upper, found.strict
    if "lower bound is above" in found.reason:
        return "rejected", "crossed"
    if found.reason.startswith("lower bound"):
        return "rejected", "flow"
    if "cases open" in found.reason or "end without a contradiction" in found.reason:
        return "rejected", "unfinished"
    return "rejected", "proof", *map(int, _STEP.findall(found.reason))
