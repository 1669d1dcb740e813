"""Loading a network from wherever it is, and saving it as an instance or as a model."""

import json
import logging
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from certify.formats.files import write_atomically
from certify.problem.document import instance_to_document
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance

if TYPE_CHECKING:
    import networkx

    from certify.formats.readers.reading import Reading
    from certify.formats.source import Source

Amount = str | int | float | Fraction | Decimal
"""A number, or text such as "7/3", "10 Gbit/s" or "20ms"."""

MODEL_SUFFIXES = (".cip", ".lp", ".mps")


def load(
    source: "str | os.PathLike[str] | Instance | networkx.Graph",
    *,
    demands: str | os.PathLike[str] | Iterable[Any] | None = None,
    gravity: int | None = None,
    capacity: Amount | None = None,
    max_delay: Amount | None = None,
    paths: int | Literal["all"] | None = None,
    max_hops: int | None = None,
    override: bool = False,
    packet_size: Amount | None = None,
    rate_unit: str | None = None,
    time_unit: str | None = None,
    latency_per_km: Amount | None = None,
    directed: bool | None = None,
    encoding: str | None = None,
    map: Mapping[str, str] | Iterable[str] | None = None,
    decimal: str | None = None,
    latency_unit: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Instance:
    """An instance with its candidate paths chosen, or `InputError`.

    `source` is a file in any format that dcmcf reads, "sndlib:NAME", "topozoo:NAME", a NetworkX graph or an
    `Instance`. `demands` is a file, `{(source, target): size}`, `{source: {target: size}}` or rows
    `(source, target, size[, max_delay])`; `gravity` is a seed from which to make demands up instead.
    `capacity`, `max_delay`, `paths`, `max_hops` and `latency_per_km` supply what the source leaves open or,
    with `override`, replace what it says. `map` gives fields the names that the files use, as in
    `{"capacity": "LinkFwdCap"}`. Each option is the command line's flag of the same name.

    Every default applied and everything ignored is a line for `on_note`, or else a warning on the logger
    "dcmcf".
    """
    from certify.formats.assembly.instance import assemble
    from certify.formats.assembly.options import read_options
    from certify.formats.readers.reading import Reading

    options = read_options(
        capacity=capacity,
        max_delay=max_delay,
        latency_per_km=latency_per_km,
        paths=paths,
        max_hops=max_hops,
        gravity=gravity,
        packet_size=packet_size,
        rate_unit=rate_unit,
        time_unit=time_unit,
        directed=directed,
        override=override,
    )
    if demands is not None and gravity is not None:
        raise InputError("--demands and --gravity exclude each other")
    reading = Reading(encoding=encoding, decimal=decimal, latency_unit=latency_unit, names=map)
    try:
        network = _network(source, reading, with_demands=demands is None and gravity is None)
        if demands is not None:
            network = _with_demands(network, demands, reading)
        notes = [*network.notes, *reading.finish()]
        instance = assemble(network, options, notes)
    except MemoryError:
        raise InputError(f"{quoted(source)}: there is not enough memory to read it") from None
    for line in notes:
        (on_note or logging.getLogger("dcmcf").warning)(line)
    return instance


def save(instance: Instance, path: str | Path) -> None:
    """Write instance JSON, with one arc or commodity a line. The file is replaced in one step."""
    entries = []
    for key, value in instance_to_document(instance).items():
        body = "[\n  " + ",\n  ".join(map(_json, value)) + "]" if isinstance(value, list) else _json(value)
        entries.append(f'"{key}": {body}')
    write_atomically(path, ("{" + ",\n ".join(entries) + "}\n").encode())


def export_model(
    instance: Instance, path: str | Path, *, model: str = "big-m", bounds: str = "closed-form"
) -> None:
    """Write one of the paper's formulations for another solver, as CIP, LP or MPS by the ending of `path`."""
    from certify.models import export

    suffix = Path(path).suffix.lower()
    if suffix not in MODEL_SUFFIXES:
        raise InputError(f"{path}: a model's file ends in {', '.join(MODEL_SUFFIXES)}")
    write_atomically(path, export.export_model(instance, model, suffix[1:], bounds=bounds))


def _json(value: object) -> str:
    """Accented names stay legible, and anything that a terminal could act on is escaped."""
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


def _network(source: object, reading: "Reading", *, with_demands: bool) -> "Source":
    from certify.formats.readers import detection, instance_json, named, networkx_data

    if isinstance(source, Instance):
        return instance_json.object_source(source)
    if isinstance(source, str | os.PathLike):
        collection, colon, name = os.fspath(source).partition(":")
        if colon and collection.lower() in named.COLLECTIONS and not os.path.exists(source):
            return named.named_source(collection.lower(), name, reading)
        return detection.read_network(os.fspath(source), reading, with_demands=with_demands)
    if hasattr(source, "is_multigraph"):
        return networkx_data.networkx_source(source, reading)
    raise InputError(f"expected a file, a name, a NetworkX graph or an Instance, found {quoted(source)}")


def _with_demands(network: "Source", demands: object, reading: "Reading") -> "Source":
    from certify.formats.readers import detection, python_demands

    notes = list(network.notes)
    if isinstance(demands, str | os.PathLike):
        traffic = detection.read_traffic(os.fspath(demands), reading, network)
        where, found = traffic.where, traffic.demands
        notes += traffic.notes
        if traffic.links:
            notes.append(f"{where}: only its demands are used, not its links")
    else:
        where, found = "demands", python_demands.demands_from_python(demands, "demands", {})
    if not found:
        raise InputError(f"{where}: it holds no demands; give --demands another file, or use --gravity SEED")
    if network.demands:
        notes.append(f"the demands of {network.where} give way to those of {where}")
    return replace(network, demands=found, notes=tuple(notes))
