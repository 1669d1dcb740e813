"""Typed access to decoded JSON, with errors that name the place."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from certify.problem.errors import InputError, quoted

Document = dict[str, Any]


def record(value: object, where: str, *required: str) -> Mapping[str, Any]:
    """`value` as a JSON object that has the `required` keys."""
    if type(value) is not dict and not isinstance(value, Mapping):
        raise InputError(f"{where}: expected an object, found {quoted(value)}")
    for key in required:
        if key not in value:
            raise InputError(f'{where}: "{key}" is missing')
    return value


def only(item: Mapping[str, Any], where: str, known: Collection[str]) -> Mapping[str, Any]:
    """`item`, if it has no key but the `known` ones: a misspelt key would change the problem unseen."""
    for key in item:
        if key not in known:
            raise InputError(f"{where}: unknown key {quoted(key)}; the keys are {', '.join(known)}")
    return item


def array(value: object, where: str) -> list[Any]:
    """`value` as a JSON array."""
    if not isinstance(value, list):
        raise InputError(f"{where}: expected a list, found {quoted(value)}")
    return value


def text(value: object, where: str) -> str:
    """`value` as a JSON string."""
    if not isinstance(value, str):
        raise InputError(f"{where}: expected text, found {quoted(value)}")
    return value


def texts(value: object, where: str) -> tuple[str, ...]:
    """`value` as a JSON array of strings."""
    items = array(value, where)
    return tuple(items if {str}.issuperset(map(type, items)) else (text(item, where) for item in items))


def versioned(value: object, where: str, name: str, version: int) -> Mapping[str, Any]:
    """`value` as a document of the named format and version."""
    document = record(value, where, "format", "version")
    if document["format"] != name:
        raise InputError(f'{where}: the format is {quoted(document["format"])}, not "{name}"')
    found = document["version"]
    if type(found) not in (int, Fraction) or found < 1:
        raise InputError(f"{where}: {quoted(found)} is not a format version, such as the number {version}")
    if found > version:
        raise InputError(
            f"{where}: format version {found} is newer than this dcmcf reads ({version}); upgrade"
        )
    return document
