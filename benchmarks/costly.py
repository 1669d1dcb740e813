"""Certificates of under 1 MB that are built to be costly, and what `check` spends on each before it answers.

    python benchmarks/costly.py [--part 0.1] [NAME ...]

Each is checked in a process of its own. `--part` gives the upper bounds only that part of their allowance.
"""

import argparse
import itertools
import json
import multiprocessing
import random
import resource
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from certify.checker.verdict import check
from certify.problem.work import proof_meter
from dcmcf import InputError, load_certificate

MEGABYTE = 10**6
LONG = {"unit": "1e-300", "scale": 2**1023}
WORST_SHORT = {"unit": "1e-20", "scale": 2**254}
USUAL = {"unit": str(2**-20), "scale": 2**100}


def network(arcs, demands):
    """From (tail, head, capacity, latency) and (source, target, size, limit, hop limit)."""
    arcs = [
        {"id": str(a), "from": str(tail), "to": str(head), "capacity": capacity, "latency": latency}
        for a, (tail, head, capacity, latency) in enumerate(arcs)
    ]
    commodities = [
        {"id": str(k), "from": str(s), "to": str(t), "size": size, "max_delay": limit, "paths": "all"}
        | ({"max_hops": hops[0]} if hops else {})
        for k, (s, t, size, limit, *hops) in enumerate(demands)
    ]
    return {"format": "dcmcf-instance", "version": 1, "arcs": arcs, "commodities": commodities}


def layers(count, width, demands=1, tail=0):
    """`width` ** `count` paths for each demand, and then `tail` more arcs on each."""
    arcs = [(i, i + 1, 100 + j, 1) for i in range(count) for j in range(width)]
    arcs += [(i, i + 1, 100, 0) for i in range(count, count + tail)]
    return network(arcs, [(0, count + tail, 1, 100)] * demands)


def trade_offs(count, demands=1, hops=()):
    """2 ** `count` paths, of which the faster are the dearer under `trade_off_weights`."""
    arcs = [(i, i + 1, 100, latency) for i in range(count) for latency in (0, 2**i)]
    return network(arcs, [(0, count, 1, 2**count, *hops)] * demands)


def trade_off_weights(count, factor=1):
    return [weight for i in range(count) for weight in (factor * 2**i, 0)]


def unrelated(count, digits):
    draw = random.Random(0)
    return [f"{draw.randrange(10**digits)}/{draw.randrange(10**digits)}" for _ in range(count)]


def steps(instance, numbers, make, kind="refutation"):
    """As many steps `make(i)` as fit."""
    room, found = MEGABYTE - 2000 - len(text(instance)), []
    for i in itertools.count():
        new = make(i)
        if (room := room - len(text(new))) < 0:
            return proof(instance, kind, **numbers, steps=found)
        found += new


def proof(instance, kind, **keys):
    return {"instance": instance, "upper": {"gamma": 1, "proof": {"kind": kind, **keys}}}


def flow(instance, entries):
    entries = [{"commodity": "0", "path": list(map(str, path)), "x": x} for path, x in entries]
    return {"instance": instance, "lower": {"gamma": 0, "flow": entries}}


def text(document):
    return json.dumps(document, separators=(",", ":"))


def half_full(instance, numbers):
    return int(Fraction(instance["arcs"][0]["capacity"], 2) / Fraction(numbers["unit"]))


def highs(instance, numbers):
    """Each step lowers the high of arc 0, whose proof visits the paths across it."""
    top = half_full(instance, numbers)
    return steps(instance, numbers, lambda i: [{"rule": "limits", "high": [[0, top - i]]}])


def lows(count, width, tail):
    """Each step raises the low of an arc that all paths cross."""
    rows = lambda i: [[count * width + a, i + 1] for a in range(tail)]  # noqa: E731
    return steps(layers(count, width, tail=tail), USUAL, lambda i: [{"rule": "limits", "low": rows(i)}])


def prices(instance, numbers, pieces, factor=1):
    """Each step prices arc 0 in so many pieces, to lower its high."""
    top = half_full(instance, numbers)
    step = {"rule": "prices", "prices": [-9] + [0] * (len(instance["arcs"]) - 1), "factor": factor}
    step |= {"pieces": [[0, 0, 1] + [0, 0, 1] * pieces]} if pieces else {}
    return steps(instance, numbers, lambda i: [step | {"high": [[0, top - i]]}])


def sums(instance, weight):
    step = {"rule": "sum", "terms": {"commodity:0": weight, "arc:0": 1}, "shows": []}
    return steps(instance, {}, lambda _: [step], "forcing")


def ring(nodes, demands):
    arcs = [(i, (i + 1) % nodes, 100000, 0) for i in range(nodes)]
    return network(arcs, [(0, nodes - 1, 1, 100)] * demands)


def chain(capacities):
    return network([(i, i + 1, c, 0) for i, c in enumerate(capacities)], [(0, len(capacities), 1, "1e-9")])


def shortcuts(nodes):
    """Each count of hops has its own least delay to each node."""
    arcs = [(i, j, 100, (j - i) ** 2) for i in range(nodes) for j in range(i + 1, min(i + 5, nodes))]
    return network(arcs, [(0, nodes - 1, 1, 1, nodes)])


def in_doubt(count, digits):
    """A chain that is a hair above its limit when idle, with parallel arcs, and one very fast arc."""
    latencies = [f"1/{10**digits + 2 * i + 1}" for i in range(count)]
    arcs = [(i, i + 1, 1, latency) for i, latency in enumerate(latencies)]
    arcs += [(i, i + 2, 1, 1) for i in range(count - 1)]
    return network(arcs, [(0, count, 1, count, count)])


CASES = {
    "listing": lambda: proof(layers(7, 6, tail=20), "refutation", **USUAL, steps=[]),
    "listing, long numbers": lambda: proof(layers(7, 6, tail=20), "refutation", **LONG, steps=[]),
    "highs": lambda: highs(layers(6, 8), WORST_SHORT),
    "highs, many demands": lambda: highs(ring(50, 6000), WORST_SHORT),
    "highs, long numbers": lambda: highs(ring(3, 6000), LONG),
    "lows": lambda: lows(5, 8, 10),
    "branches": lambda: steps(layers(6, 8), USUAL, lambda i: [{"rule": "branch", "path": i}]),
    "prices": lambda: prices(layers(6, 8), WORST_SHORT, 0, 2**250),
    "prices, many demands": lambda: prices(ring(3, 6000), WORST_SHORT, 0, 2**250),
    "pieces": lambda: prices(layers(5, 8), WORST_SHORT, 1000, 2**250),
    "pieces, many demands": lambda: prices(ring(3, 6000), WORST_SHORT, 1000, 2**250),
    "pieces, long numbers": lambda: prices(ring(3, 1), LONG, 1000, 2**1023),
    "forcing": lambda: sums(layers(6, 8), 1),
    "forcing, many steps": lambda: sums(layers(4, 8), 1),
    "forcing, many links": lambda: sums(layers(15, 2, demands=6), 1),
    "forcing, long numbers": lambda: sums(layers(4, 8), unrelated(1, 490)[0]),
    "rents": lambda: proof(trade_offs(40), "rents", **USUAL, weights=trade_off_weights(40)),
    "rents, long numbers": lambda: proof(
        trade_offs(40), "rents", **LONG, weights=trade_off_weights(40, 2**900)
    ),
    "rents, many demands": lambda: proof(
        trade_offs(11, 10000), "rents", **WORST_SHORT, weights=trade_off_weights(11, 2**80)
    ),
    "rents, hop limits": lambda: proof(
        trade_offs(9, 9000, [9]), "rents", **USUAL, weights=trade_off_weights(9)
    ),
    "rents, many labels": lambda: proof(
        network(
            [(0, 1, 100, 2 * i) for i in range(3000)] + [(1, 2, 100, 10**4 + i) for i in range(9000)],
            [(0, 2, 1, 10**6)],
        ),
        "rents",
        **USUAL,
        weights=[3000 - i for i in range(3000)] + [0] * 9000,
    ),
    "projection": lambda: proof(layers(20, 8), "projection", **USUAL, watched=list(range(160)), steps=[]),
    "projection, many demands": lambda: proof(
        layers(5, 4, 10000), "projection", **USUAL, watched=list(range(20)), steps=[]
    ),
    "projection, many arcs": lambda: proof(
        layers(4000, 3), "projection", **USUAL, watched=list(range(12000)), steps=[]
    ),
    "stranded": lambda: proof(shortcuts(3400), "stranded", commodity="0"),
    "stranded, long numbers": lambda: proof(in_doubt(1500, 30), "stranded", commodity="0"),
    "flow, long sums": lambda: flow(chain([1000] * 300), [(range(300), x) for x in unrelated(300, 200)]),
    "flow, long delays": lambda: flow(chain(unrelated(900, 490)), [(range(900), "1e-300")] * 5),
    "flow, many entries": lambda: flow(
        network([(0, 1, "1e300", 0), (0, 1, "1e-300", 0)], [(0, 1, unrelated(1, 490)[0], "1e-300")]),
        [([0], "1e-300")] * 22000,
    ),
}


def measure(file: Path, part: float, results) -> None:
    started, meter = time.process_time(), None
    try:
        certificate = load_certificate(file)
        if certificate.upper:
            meter = proof_meter(certificate.instance, certificate.upper.proof)
            meter.allowed = int(meter.allowed * part)
        answer = check(certificate, meter).reason or "valid"
    except InputError as error:
        answer = str(error)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
    results.put((time.process_time() - started, peak, meter.spent if meter else 0, answer))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--part", type=float, default=1.0)
    options, context = parser.parse_args(), multiprocessing.get_context("spawn")
    print("| Certificate | kB | CPU s | Peak MB | Operations, millions | Answer |\n|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.names or CASES:
            file, results = Path(folder, "costly.json"), context.SimpleQueue()
            size = file.write_text(text({"format": "dcmcf-certificate", "version": 1} | CASES[name]()))
            assert size <= MEGABYTE, (name, size)
            child = context.Process(target=measure, args=(file, options.part, results))
            child.start()
            child.join()
            assert child.exitcode == 0, name
            seconds, peak, spent, answer = results.get()
            figures = f"{size / 1000:.0f} | {seconds:.1f} | {peak:.0f} | {spent / 1e6:.0f}"
            print(f"| {name} | {figures} | {answer[:60]} |", flush=True)


if __name__ == "__main__":
    main()
