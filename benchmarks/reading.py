"""CPU time to load networks by each route, to list candidate paths, and to decode a large certificate."""

import json
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import table_bytes
from dcmcf.api.loading import load, save

BACKBONE = {"gravity": 1, "capacity": "10G", "latency_per_km": "5us"}

quietly = partial(load, on_note=lambda _: None)


def report(label: str, work: Callable[[], object]) -> None:
    start = time.process_time()
    work()
    print(f"{label:56} {time.process_time() - start:5.2f} s")


def routes(folder: Path) -> None:
    """TataNld's 20,306 demands, made up and then read back."""
    tata = partial(quietly, "topozoo:TataNld", **BACKBONE)
    report("TataNld, --gravity --paths all", partial(tata, paths="all", max_delay="40ms"))
    report("TataNld, --gravity --paths all, the 1.1 rule", partial(tata, paths="all"))
    report("TataNld, --gravity, default candidates", partial(tata, max_delay="40ms"))
    instance = tata(paths="all", max_delay="40ms")
    report("TataNld, an Instance", partial(quietly, instance))
    save(instance, folder / "tata.json")
    report("TataNld, instance JSON", partial(quietly, folder / "tata.json"))
    rows = [(k.source, k.target, f"{float(k.size):.3f}", "40") for k in instance.commodities]
    (folder / "tata.csv").write_bytes(table_bytes(("from", "to", "demand (pps)", "limit (ms)"), rows))
    report("TataNld, a CSV of demands", partial(tata, gravity=None, demands=folder / "tata.csv", paths="all"))


def main() -> None:
    quietly("sndlib:polska")
    for name in ("germany50", "cost266", "brain"):
        report(f"sndlib:{name}", partial(quietly, f"sndlib:{name}"))
    for count in (10, 50):
        work = partial(quietly, "sndlib:germany50", paths=count, max_delay="10ms", **BACKBONE)
        report(f"germany50, --gravity --paths {count}", work)
    with tempfile.TemporaryDirectory() as folder:
        routes(Path(folder))
    text = json.dumps([list(range(100_000, 100_100))] * 25_000)
    report(f"decode {len(text) / 1e6:.0f} MB of JSON integers", partial(parse_json, text, "certificate"))


if __name__ == "__main__":
    main()
