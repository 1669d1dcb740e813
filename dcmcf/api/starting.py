"""What a run may start from: a certificate about its instance, or a flow alone. Both are checked."""

import json
import os
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from certify.checker.certificate import FORMAT, Certificate, Lower
from certify.formats.flows import flow_in
from certify.formats.text.decoding import as_text, looks_like_json, read_stored
from certify.formats.text.packing import unpacked
from certify.formats.text.strict_json import parse_json
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Flow, Instance, PathFlow
from dcmcf.api.checking import decide, instance_difference, naming, stored_certificate

StartSource = Certificate | str | os.PathLike[str] | Iterable[PathFlow]


@dataclass(frozen=True)
class Start:
    """A valid certificate, with the seconds that it took to check."""

    certificate: Certificate
    seconds: float = 0.0

    @cached_property
    def size(self) -> int:
        """The bytes of its proof when written, wherever it came from and however it was laid out there."""
        upper = self.certificate.upper
        return len(json.dumps(dict(upper.proof), separators=(",", ":"), default=str)) if upper else 0


def checked_start(source: StartSource, instance: Instance, cores: int) -> Start:
    """A certificate with a proof keeps its own instance, since proofs count paths in its order."""
    name = Path("start")
    if isinstance(source, str | os.PathLike):
        name = Path(source)
        source = _read(name, instance)
    with naming(name):
        if not isinstance(source, Certificate):
            if not isinstance(source, Iterable):
                raise InputError(f"expected a certificate, a flow or a file, found {quoted(source)}")
            source = Certificate(instance, _carried(instance, source))
        elif source.upper is None:
            source = replace(source, instance=instance)
        elif difference := instance_difference(source.instance, instance):
            raise InputError(f"it is about another instance: {difference}; a flow alone may come from any")
        started = time.monotonic()
        if reason := decide(source, None, None, cores).reason:
            advice = "; `dcmcf audit -o` repairs a flow" if reason.startswith("lower") else ""
            raise InputError(f"the checker rejects it: {reason}{advice}")
    return Start(source, time.monotonic() - started)


def _read(path: Path, instance: Instance) -> Certificate | Flow:
    data = read_stored(path)
    text = as_text(unpacked(data, str(path)), str(path), None, [])
    if looks_like_json(text):
        document = parse_json(text, str(path))
        if isinstance(document, Mapping) and document.get("format") == FORMAT:
            return stored_certificate(document, path, len(data), len(text))
    return flow_in(text, str(path), instance).flow


def _carried(instance: Instance, entries: Iterable[PathFlow]) -> Lower:
    flow = Lower(Fraction(0), tuple(entries)).flow
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for entry in flow:
        totals[entry.commodity] += entry.x
    return Lower(min(totals[k.id] for k in instance.commodities), flow)
