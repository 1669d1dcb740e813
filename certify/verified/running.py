"""Run the verified checker on the text of a certificate. A run that fails decides nothing."""

import json
import subprocess
from fractions import Fraction

from certify.checker.verdict import Verdict
from certify.problem.errors import InputError
from certify.problem.limits import SMALL_FILE_BYTES
from certify.problem.work import TooCostly
from certify.verified.building import program

# The program counts no work, so its process is limited. A small file counts as `SMALL_FILE_BYTES`.
SECONDS_PER_SMALL_FILE = 60
BASE_MEMORY_BYTES, MEMORY_PER_BYTE = 2 << 30, 200
# Extracted functions recurse over lists, which may have millions of items.
_STACK_BYTES = 1 << 30

_VALID, _REJECTED, _MALFORMED = 0, 1, 2

# A limit that the system refuses stays as it was.
_LIMITED = """
{ ulimit -c 0; ulimit -t "$1"; ulimit -v "$2"; ulimit -s "$3" || ulimit -s "$(ulimit -Hs)"; } 2>/dev/null
exec "$0"
"""


def check_text(text: str, *, small: bool = False) -> Verdict:
    """The verdict. A malformed certificate raises `InputError`, and a costly one `TooCostly`."""
    data = text.encode(errors="surrogatepass")
    size = max(0 if small else len(data), SMALL_FILE_BYTES)
    seconds = SECONDS_PER_SMALL_FILE * size // SMALL_FILE_BYTES
    memory = BASE_MEMORY_BYTES + MEMORY_PER_BYTE * size
    limits = map(str, (seconds, memory >> 10, _STACK_BYTES >> 10))
    result = subprocess.run(["/bin/sh", "-c", _LIMITED, program(), *limits], input=data, capture_output=True)
    try:
        answer = json.loads(result.stdout.decode(errors="replace"))
    except ValueError:
        answer = None
    match answer:
        case {"valid": True, "lower": lower, "upper": upper, "strict": strict} if result.returncode == _VALID:
            return Verdict(True, _bound(lower), _bound(upper), strict=strict)
        case {"valid": False, "reason": reason} if result.returncode == _REJECTED:
            return Verdict(False, reason=reason)
        case {"error": error} if result.returncode == _MALFORMED:
            raise InputError(error)
        case {"error": error}:
            cause = error
        case _:
            cause = _cause(result)
    raise TooCostly(
        f"the verified checker decided nothing: {cause} "
        f"(it has {seconds:,} s and {memory / 2**30:.1f} GiB for a file of this size)"
    )


def _bound(written: str | None) -> Fraction | None:
    return None if written is None else Fraction(written)


def _cause(result: subprocess.CompletedProcess[bytes]) -> str:
    if last_words := result.stderr.decode(errors="replace").strip().splitlines()[-1:]:
        return last_words[0]
    return "it was stopped" if result.returncode < 0 else f"it ended with the code {result.returncode}"
