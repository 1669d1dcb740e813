"""Checking, reading and writing certificates."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from certify.checker import verdict
from certify.checker.certificate import Certificate, certificate_from_document, certificate_to_document
from certify.checker.verdict import Verdict
from certify.crew import Crew, usable_cores
from certify.formats.files import write_json
from certify.formats.text.decoding import as_text, read_stored
from certify.formats.text.packing import unpacked
from certify.formats.text.strict_json import parse_json
from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Commodity, Instance
from certify.problem.limits import SMALL_FILE_BYTES
from certify.verified.running import check_text


def check(
    certificate: Certificate | str | Path,
    *,
    instance: Instance | None = None,
    verified: bool = False,
    cores: int | None = None,
) -> Verdict:
    """Decide a certificate, or its file, in exact arithmetic. A malformed one raises `InputError`.

    With `instance`, the certificate must also be about that one. With `verified`, the checker that is proved
    in Coq decides; the first such call builds it. Otherwise a long proof is checked on `cores` cores, by
    default all that this process may use.
    """
    cores = usable_cores(cores)
    if isinstance(certificate, Certificate):
        return decide(certificate, instance, _written(certificate) if verified else None, cores)
    loaded, text = read_certificate(certificate)
    with naming(certificate):
        return decide(loaded, instance, text if verified else None, cores)


def decide(
    certificate: Certificate, instance: Instance | None, text_to_verify: str | None, cores: int
) -> Verdict:
    """The verified checker's verdict on the certificate's text if that is given, and else Python's."""
    if instance is not None and (difference := instance_difference(certificate.instance, instance)):
        found = Verdict(False, reason=f"the certificate is about another instance: {difference}")
    elif text_to_verify is not None:
        found = check_text(text_to_verify, small=certificate.unpacked > 0)
    else:
        with Crew(cores) as crew:
            return verdict.check(certificate, team=crew)
    return replace(found, ignored=verdict.ignored_in(certificate))


def load_certificate(path: str | Path) -> Certificate:
    """Read a certificate file, without checking its claims."""
    return read_certificate(path)[0]


def read_certificate(path: str | Path) -> tuple[Certificate, str]:
    """A certificate with the text that it came from. The file is read once, so the two cannot differ."""
    data = read_stored(path)
    text = as_text(unpacked(data, str(path)), str(path), "UTF-8", [])
    return stored_certificate(parse_json(text, str(path)), path, len(data), len(text)), text


def stored_certificate(document: object, path: str | Path, stored: int, unpacked_size: int) -> Certificate:
    """The certificate in a file of so many `stored` bytes. A small file earns only a small file's work."""
    with naming(path):
        certificate = certificate_from_document(document)
    return replace(certificate, unpacked=unpacked_size if stored < SMALL_FILE_BYTES < unpacked_size else 0)


@contextmanager
def naming(path: str | Path) -> Iterator[None]:
    """Put the file's name before what is found wrong with its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def save_certificate(certificate: Certificate, path: str | Path) -> None:
    """Write a certificate file atomically, compressed if its name ends in .gz."""
    write_json(path, certificate_to_document(certificate))


def _written(certificate: Certificate) -> str:
    """As JSON. A proof may hold fractions, which go as strings."""
    try:
        return json.dumps(certificate_to_document(certificate), default=str)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"upper.proof: it cannot be written as JSON: {error}") from None


def instance_difference(embedded: Instance, given: Instance) -> str | None:
    """The first difference that bears on the problem. Names, positions and the order of items do not."""
    for name in sorted(embedded.arc.keys() | given.arc.keys()):
        if embedded.arc.get(name) != given.arc.get(name):
            return f"arc {quoted(name)} differs"
    for name in sorted(embedded.commodity.keys() | given.commodity.keys()):
        if not _same_demand(embedded.commodity.get(name), given.commodity.get(name), given):
            return f"commodity {quoted(name)} differs"
    if embedded.units and given.units and embedded.units != given.units:
        return "the units differ"
    return None


def _same_demand(embedded: Commodity | None, given: Commodity | None, network: Instance) -> bool:
    if embedded is None or given is None:
        return False
    if isinstance(embedded.paths, tuple) and given.max_hops is not None:
        # A certificate may spell out the paths within a hop limit.
        (listed,) = candidate_paths(network, [given])
        given = replace(given, paths=listed, max_hops=None)
    return _essence(embedded) == _essence(given)


def _essence(k: Commodity) -> object:
    paths = set(k.paths) if isinstance(k.paths, tuple) else k.paths
    return k.source, k.target, k.size, k.max_delay, paths, k.max_hops
