"""CPU time to load named networks with their candidate paths, and to decode a large certificate."""

import json
import time
from collections.abc import Callable
from functools import partial

from certify.formats.text.strict_json import parse_json
from dcmcf.api.loading import load


def report(label: str, work: Callable[[], object]) -> None:
    start = time.process_time()
    work()
    print(f"{label:40} {time.process_time() - start:5.2f} s")


def main() -> None:
    quietly = partial(load, on_note=lambda _: None)
    quietly("sndlib:polska")
    for name in ("germany50", "cost266", "brain"):
        report(f"load sndlib:{name}", partial(quietly, f"sndlib:{name}"))
    text = json.dumps([list(range(100_000, 100_100))] * 25_000)
    report(f"decode {len(text) / 1e6:.0f} MB of JSON integers", partial(parse_json, text, "certificate"))


if __name__ == "__main__":
    main()
