"""Work is counted as it is done, so that a small file cannot take long or fill the memory.

An *operation* takes about as long as adding two small integers in a loop. Code that keeps what it builds
charges at least one for every two bytes. Sizes are never more than the bytes of the shortest JSON text, so
they depend neither on white space nor on whether a certificate came from a file.
"""

import math
from collections.abc import Mapping

from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from certify.problem.limits import FLOW_WORK_PER_BYTE, PROOF_WORK_PER_BYTE, SMALL_FILE_BYTES

# The least bytes that JSON takes for each.
_ARC_BYTES, _COMMODITY_BYTES, _ENTRY_BYTES, _HOP_BYTES, _VALUE_BYTES = 40, 60, 30, 3, 2

# Reading so many bytes, which is not counted, can take as long as the work that one byte is allowed.
_READ_FOR_A_BYTE = 25

# Integers shorter than this are multiplied, and added, about as fast as small ones.
_SHORT_TO_MULTIPLY, _SHORT_TO_ADD = 256, 512


class TooCostly(InputError):
    """The work would be more than is allowed. Nothing is known of whether the claim holds."""


class Meter:
    """Counts the operations spent on a `task`, and raises `TooCostly` once they are more than `allowed`."""

    def __init__(self, allowed: float = math.inf, task: str = "the work") -> None:
        self.allowed, self.task, self.spent = allowed, task, 0

    def charge(self, operations: int) -> None:
        """Count some operations, before doing them wherever they could be many."""
        self.spent += operations
        if self.spent > self.allowed:
            raise TooCostly(f"{self.task} takes more than the {self.allowed:,} operations that are allowed")


def proof_meter(instance: Instance, proof: object, unpacked: int = 0) -> Meter:
    """The allowance for checking an upper bound. `unpacked` is that of its `Certificate`."""
    return _meter("proof", PROOF_WORK_PER_BYTE, _instance_size(instance) + _json_size(proof), unpacked)


def flow_meter(instance: Instance, flow: Flow, unpacked: int = 0) -> Meter:
    """The allowance for the exact sums of a flow."""
    flow_size = _ENTRY_BYTES * len(flow) + _HOP_BYTES * sum(len(entry.path) for entry in flow)
    return _meter("flow", FLOW_WORK_PER_BYTE, _instance_size(instance) + flow_size, unpacked)


def product_weight(bits: int) -> int:
    """By what factor work grows if it multiplies and divides integers of this length."""
    return (1 + bits // _SHORT_TO_MULTIPLY) ** 2


def sum_weight(bits: int) -> int:
    """By what factor work grows if it only adds, compares and keeps integers of this length."""
    return 1 + bits // _SHORT_TO_ADD


def _meter(noun: str, per_byte: int, size: int, unpacked: int) -> Meter:
    if not unpacked:
        return Meter(per_byte * max(size, SMALL_FILE_BYTES), f"checking a {noun} of this size")
    task = f"checking a {noun} from so small a compressed file (unpack it, and it is allowed more)"
    return Meter(per_byte * (SMALL_FILE_BYTES - unpacked // _READ_FOR_A_BYTE), task)


def _instance_size(instance: Instance) -> int:
    hops = sum(sum(map(len, k.paths)) for k in instance.commodities if isinstance(k.paths, tuple))
    return _ARC_BYTES * len(instance.arcs) + _COMMODITY_BYTES * len(instance.commodities) + _HOP_BYTES * hops


def _json_size(document: object) -> int:
    size, waiting = 0, [document]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            size += len(value)
        elif isinstance(value, list):
            size += _VALUE_BYTES * len(value)
            waiting += [item for item in value if type(item) is not int]
        elif isinstance(value, Mapping):
            size += 2 * _VALUE_BYTES * len(value)
            waiting += value.keys()
            waiting += value.values()
    return size
