"""Seeded instance families: hardness networks with known answers, and the paper's random networks."""

import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import dcmcf
from certify.checker.certificate import certificate_to_document
from certify.formats.files import write_atomically, write_json
from certify.problem.document import instance_to_document
from certify.problem.errors import InputError, quoted
from certify.problem.fields import Document
from certify.problem.instance import Instance
from dcmcf.api.reducing import Bound, Reduction, reduce
from reductions.partition import families as partition_families
from reductions.partition.routing import check_certifiable
from reductions.sat import families as sat_families
from reductions.sat.dimacs import dimacs_text
from reductions.sat.network import checked_bound

MANIFEST, MANIFEST_FORMAT, MANIFEST_VERSION = "manifest.json", "dcmcf-manifest", 1

MAX_COUNT = 1000


def generate_random(*, nodes: int, links: int, commodities: int, seed: int, paths: int = 10) -> Instance:
    """A connected Erdős–Rényi network with two arcs a link, as in the paper's Section 6."""
    from reductions.random_networks import random_network  # NetworkX is slow to import.

    return random_network(nodes, links, commodities, paths, whole_number(seed, "seed"))


def generate_partition(
    *,
    seed: int,
    size: int = 6,
    families: Sequence[str] = partition_families.FAMILIES,
    count: int = 1,
    target: int | None = None,
    classic: bool = False,
    certificates: bool = False,
    folder: str | Path | None = None,
) -> Document:
    """Draw `count` lists of `size` weights from each family, and return their manifest.

    A `folder`, new or empty, receives the manifest, the networks and, if asked for, checked certificates.
    """
    seed, size, count = whole_number(seed, "seed"), whole_number(size, "size"), whole_number(count, "count")
    target = partition_families.default_target(size) if target is None else whole_number(target, "target")
    families = _checked_plan(families, partition_families.FAMILIES, count, certificates, folder)
    for family in families if certificates else ():
        check_certifiable(size, answer=family == "yes")

    def draw(family: str, number: int, name: str, stage: Path | None) -> Document:
        drawn = partition_families.sample(
            family, size, target=target, classic=classic, seed=seed, number=number
        )
        weights, triplets = list(drawn.weights), drawn.triplets and [list(t) for t in drawn.triplets]
        entry = {"answer": "yes" if drawn.answer else "no", "weights": weights, "triplets": triplets}
        if stage is None:
            return entry
        return entry | _write(stage, name, reduce(weights, certify=certificates), {"weights": weights})

    parameters = {"size": size, "families": families, "count": count, "target": target, "classic": classic}
    return _generate(provenance("generate partition", parameters, seed), draw, folder)


def generate_sat(
    *,
    seed: int,
    size: int = 20,
    families: Sequence[str] = sat_families.FAMILIES,
    count: int = 1,
    clauses: int | None = None,
    bound: Bound = None,
    certificates: bool = False,
    folder: str | Path | None = None,
) -> Document:
    """Draw `count` formulas of `size` variables from each family, and return their manifest.

    A YES network has the optimum 1, and a NO network one below `bound`, by default 1/2. A `folder`, new or
    empty, receives the manifest, the formulas, the networks and, if asked for, checked certificates.
    """
    seed, size, count = whole_number(seed, "seed"), whole_number(size, "size"), whole_number(count, "count")
    below = checked_bound(bound)
    clauses = sat_families.default_clauses(size) if clauses is None else whole_number(clauses, "clauses")
    families = _checked_plan(families, sat_families.FAMILIES, count, certificates, folder)

    def draw(family: str, number: int, name: str, stage: Path | None) -> Document:
        drawn = sat_families.sample(family, size, clauses, seed=seed, number=number)
        entry = {
            "answer": family,
            "bound": str(below),
            "assignment": drawn.assignment and [*drawn.assignment],
        }
        if stage is None:
            return entry
        file = stage / f"{name}.cnf"
        write_atomically(file, dimacs_text(drawn.formula).encode())
        result = reduce(cnf=file, bound=below, certify=certificates)
        source = {"cnf": file.name, "bound": str(below)}
        return entry | source | _write(stage, name, result, source)

    parameters = {"size": size, "families": families, "count": count, "clauses": clauses, "bound": str(below)}
    return _generate(provenance("generate sat", parameters, seed), draw, folder)


def provenance(command: str, parameters: Document, seed: int | None = None) -> Document:
    """What a generated file records, so that it can be made again."""
    seeded = {} if seed is None else {"seed": seed}
    return {"command": command, "version": dcmcf.__version__, **seeded, "parameters": parameters}


def whole_number(value: int, name: str) -> int:
    """An option that must be a whole number of moderate length."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name}: expected a whole number, found {quoted(value)}")
    if abs(value) >= 10**40:
        raise InputError(f"{name}: it has more than 40 digits")
    return int(value)


def _checked_plan(
    families: Sequence[str], known: Sequence[str], count: int, certificates: bool, folder: str | Path | None
) -> list[str]:
    """The families, each once."""
    chosen = [families] if isinstance(families, str) else list(dict.fromkeys(families))
    if not chosen:
        raise InputError(f"families: choose at least one of {', '.join(known)}")
    if not 1 <= count <= MAX_COUNT:
        raise InputError(f"count: expected 1 to {MAX_COUNT} instances a family, found {count}")
    if certificates and folder is None:
        raise InputError("certificates need a folder to be written to")
    return chosen


def _generate(
    origin: Document, draw: Callable[[str, int, str, Path | None], Document], folder: str | Path | None
) -> Document:
    """The manifest. `draw(family, number, name, stage)` writes an instance's files and describes it."""
    parameters, entries = origin["parameters"], list[Document]()
    manifest = {
        "format": MANIFEST_FORMAT,
        "version": MANIFEST_VERSION,
        "generator": origin,
        "instances": entries,
    }
    with _staged(folder) as stage:
        for family in parameters["families"]:
            for number in range(1, parameters["count"] + 1):
                name = f"{family}-{parameters['size']}-{number}"
                entries.append({"name": name, "family": family, **draw(family, number, name, stage)})
        if stage:
            write_atomically(stage / MANIFEST, (json.dumps(manifest, indent=1) + "\n").encode())
    return manifest


def _write(stage: Path, name: str, result: Reduction, parameters: Document) -> Document:
    """Write the network that `reduce` made from `parameters`, with its certificate if one was sought."""
    if result.reason:
        raise InputError(f"{name} cannot be certified: {result.reason}")
    files = {"instance": f"{name}.json"}
    origin = provenance("reduce", parameters)
    write_json(stage / files["instance"], instance_to_document(result.instance) | {"generator": origin})
    if result.certificate:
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
            for file in sorted(stage.iterdir(), key=lambda file: file.name == MANIFEST):
                file.rename(target / file.name)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
