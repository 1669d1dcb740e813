"""Seeded instance families: hardness networks with known answers, and the paper's random networks."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import dcmcf
from certify.checker.certificate import certificate_to_document
from certify.formats.files import write_atomically, write_json
from certify.problem.document import instance_to_document
from certify.problem.errors import InputError, quoted
from certify.problem.fields import Document
from certify.problem.instance import Instance
from dcmcf.api.reducing import reduce
from reductions.partition.families import FAMILIES, Sample, default_target, sample
from reductions.partition.routing import check_certifiable

MAX_COUNT = 1000


def generate_random(*, nodes: int, links: int, commodities: int, seed: int, paths: int = 10) -> Instance:
    """A connected Erdős–Rényi network with two arcs a link, as in the paper's Section 6."""
    from reductions.random_networks import random_network  # NetworkX is slow to import.

    return random_network(nodes, links, commodities, paths, _whole(seed, "seed"))


def generate_partition(
    *,
    seed: int,
    size: int = 6,
    families: Sequence[str] = FAMILIES,
    count: int = 1,
    target: int | None = None,
    classic: bool = False,
    certificates: bool = False,
    folder: str | Path | None = None,
) -> Document:
    """Draw `count` lists of `size` weights from each family, and return their manifest.

    A `folder`, new or empty, receives the manifest, the networks and, if asked for, checked certificates.
    """
    seed, size = _whole(seed, "seed"), _whole(size, "size")
    target = default_target(size) if target is None else target
    families = [families] if isinstance(families, str) else list(dict.fromkeys(families))
    if not families:
        raise InputError(f"families: choose at least one of {', '.join(FAMILIES)}")
    if not 1 <= _whole(count, "count") <= MAX_COUNT:
        raise InputError(f"count: expected 1 to {MAX_COUNT} instances a family, found {count}")
    if certificates:
        if folder is None:
            raise InputError("certificates need a folder to be written to")
        for family in families:
            check_certifiable(size, answer=family == "yes")

    parameters = {"size": size, "families": families, "count": count, "target": target, "classic": classic}
    manifest: Document = {"format": "dcmcf-manifest", "version": 1}
    manifest |= {"generator": provenance("generate partition", parameters, seed), "instances": []}
    with _staged(folder) as stage:
        for family in families:
            for number in range(1, count + 1):
                drawn = sample(family, size, target=target, classic=classic, seed=seed, number=number)
                name = f"{family}-{size}-{number}"
                entry = {"name": name, "family": family, "answer": "yes" if drawn.answer else "no"}
                files = _write(stage, name, drawn, certificates) if stage else {}
                triplets = drawn.triplets and [list(triplet) for triplet in drawn.triplets]
                manifest["instances"].append(
                    {**entry, "weights": list(drawn.weights), "triplets": triplets, **files}
                )
        if stage:
            write_atomically(stage / "manifest.json", (json.dumps(manifest, indent=1) + "\n").encode())
    return manifest


def provenance(command: str, parameters: Document, seed: int | None = None) -> Document:
    """What a generated file records, so that it can be made again."""
    seeded = {} if seed is None else {"seed": seed}
    return {"command": command, "version": dcmcf.__version__, **seeded, "parameters": parameters}


def _write(stage: Path, name: str, drawn: Sample, certify: bool) -> Document:
    result = reduce(drawn.weights, certify=certify)
    files = {"instance": f"{name}.json"}
    origin = provenance("reduce", {"weights": list(drawn.weights)})
    write_json(stage / files["instance"], instance_to_document(result.instance) | {"generator": origin})
    if certify:
        if result.certificate is None or not result.agree:
            raise InputError(f"{name} cannot be certified: {result.reason}")
        files["certificate"] = f"{name}.cert.json"
        write_json(stage / files["certificate"], certificate_to_document(result.certificate))
    return files


@contextmanager
def _staged(folder: str | Path | None) -> Iterator[Path | None]:
    """A scratch folder whose files reach `folder` only once all of them are written."""
    if folder is None:
        yield None
        return
    try:
        target = Path(os.path.realpath(folder))
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"{folder}: it exists and is not an empty folder; choose a new name")
        nearby = next(place for place in (target, *target.parents) if place.exists())
        stage = Path(tempfile.mkdtemp(prefix=".dcmcf-", dir=nearby))
        try:
            yield stage
            target.mkdir(parents=True, exist_ok=True)
            # The manifest goes last: a folder that has one is complete.
            for file in sorted(stage.iterdir(), key=lambda file: file.name == "manifest.json"):
                file.rename(target / file.name)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None


def _whole(value: int, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name}: expected a whole number, found {quoted(value)}")
    if abs(value) >= 10**40:
        raise InputError(f"{name}: it has more than 40 digits")
    return int(value)
