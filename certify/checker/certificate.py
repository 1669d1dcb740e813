"""A certificate and its JSON document. Reading one checks its shape and none of its claims."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certify.checker.ignored import ignored_keys
from certify.problem.document import (
    flow_from_document,
    flow_to_document,
    instance_from_document,
    instance_to_document,
)
from certify.problem.errors import InputError, quoted
from certify.problem.fields import Document, record, versioned
from certify.problem.instance import Flow, Instance, PathFlow, each
from certify.problem.numbers import exact, rational
from certify.problem.reprs import represented

FORMAT, VERSION = "dcmcf-certificate", 1


class Rejected(Exception):
    """A claim does not follow. The message gives the step and the reason."""


@dataclass(frozen=True)
class Lower:
    """The claim that the optimum is at least `gamma`, with a flow that carries that much."""

    gamma: Fraction
    flow: Flow

    def __post_init__(self) -> None:
        object.__setattr__(self, "gamma", rational(self.gamma, "lower.gamma"))
        object.__setattr__(self, "flow", each(PathFlow)(self.flow, "lower.flow"))


@dataclass(frozen=True)
class Upper:
    """The claim that the optimum is at most `gamma`, with a proof in its JSON form."""

    gamma: Fraction
    proof: Mapping[str, Any]

    def __post_init__(self) -> None:
        object.__setattr__(self, "gamma", rational(self.gamma, "upper.gamma"))


@dataclass(frozen=True)
class Certificate:
    """Claims about the optimum of `instance` over its candidate paths. Either side may be absent.

    `ignored` holds the unknown keys of the file that it was read from, outside the proof.
    If that file was compressed to less than `SMALL_FILE_BYTES` from more, `unpacked` is the length of its
    text. It then gets no more time than any file of its size.
    """

    instance: Instance
    lower: Lower | None = None
    upper: Upper | None = None
    ignored: tuple[str, ...] = field(default=(), compare=False)
    unpacked: int = field(default=0, compare=False, repr=False)

    __repr__ = represented

    def __post_init__(self) -> None:
        # Only these types make their numbers exact.
        for name, kind in (("instance", Instance), ("lower", Lower), ("upper", Upper)):
            value = getattr(self, name)
            if not isinstance(value, kind) and (value is not None or kind is Instance):
                raise InputError(f"certificate: {name}: expected {kind.__name__}, found {quoted(value)}")


def certificate_from_document(value: object) -> Certificate:
    """Read a certificate document."""
    document = record(versioned(value, "certificate", FORMAT, VERSION), "certificate", "instance")
    lower = upper = None
    if document.get("lower") is not None:
        side = record(document["lower"], "lower", "gamma", "flow")
        lower = Lower(exact(side["gamma"], "lower.gamma"), flow_from_document(side["flow"], "lower.flow"))
    if document.get("upper") is not None:
        side = record(document["upper"], "upper", "gamma", "proof")
        upper = Upper(exact(side["gamma"], "upper.gamma"), record(side["proof"], "upper.proof"))
    return Certificate(instance_from_document(document["instance"]), lower, upper, ignored_keys(document))


def certificate_to_document(certificate: Certificate) -> Document:
    """Write a certificate document."""
    document: Document = {"format": FORMAT, "version": VERSION}
    document["instance"] = instance_to_document(certificate.instance)
    if lower := certificate.lower:
        document["lower"] = {"gamma": str(lower.gamma), "flow": flow_to_document(lower.flow)}
    if upper := certificate.upper:
        document["upper"] = {"gamma": str(upper.gamma), "proof": upper.proof}
    return document
