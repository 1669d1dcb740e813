"""A mixed-integer cone program, described once for every solver.

It maximises a linear function over bounded variables, linear rows and three-dimensional rotated cones.
Everything comes in vectors, so that building a model costs a few array operations for each kind of row.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from certify.models.network import Floats, Ints


@dataclass(frozen=True, eq=False)
class Affine:
    """A vector of affine functions of the variables, as (row, column, coefficient) entries and constants."""

    row: Ints
    column: Ints
    coefficient: Floats
    constant: Floats

    def __len__(self) -> int:
        return len(self.constant)

    def __add__(self, other: "Affine | Floats | float") -> "Affine":
        if not isinstance(other, Affine):
            return Affine(self.row, self.column, self.coefficient, self.constant + other)
        return Affine(
            np.concatenate([self.row, other.row]),
            np.concatenate([self.column, other.column]),
            np.concatenate([self.coefficient, other.coefficient]),
            self.constant + other.constant,
        )

    def __mul__(self, factor: Floats | float) -> "Affine":
        each = factor[self.row] if isinstance(factor, np.ndarray) else factor
        return Affine(self.row, self.column, self.coefficient * each, self.constant * factor)

    def __neg__(self) -> "Affine":
        return self * -1.0

    def __sub__(self, other: "Affine | Floats | float") -> "Affine":
        return self + -other

    def summed(self, group: Ints, groups: int) -> "Affine":
        """The sum of each group's functions."""
        constant = np.bincount(group, self.constant, groups).astype(np.float64)
        return Affine(group[self.row], self.column, self.coefficient, constant)

    def total(self) -> "Affine":
        """The sum of all the functions."""
        return self.summed(np.zeros(len(self), dtype=np.intp), 1)

    def at(self, point: Floats) -> Floats:
        """The functions' values."""
        return self.constant + np.bincount(self.row, self.coefficient * point[self.column], len(self))

    def matrix(self, width: int) -> sparse.csr_array:
        """The linear part."""
        matrix = sparse.csr_array((self.coefficient, (self.row, self.column)), shape=(len(self), width))
        matrix.eliminate_zeros()
        return matrix


def term(columns: Ints) -> Affine:
    """Each of these variables as a function."""
    count = len(columns)
    return Affine(np.arange(count), columns, np.ones(count), np.zeros(count))


def stacked(parts: list[Affine]) -> Affine:
    """The functions of all `parts`, in order."""
    starts = np.cumsum([0, *map(len, parts)])
    return Affine(
        np.concatenate([part.row + start for part, start in zip(parts, starts, strict=False)]),
        np.concatenate([part.column for part in parts]),
        np.concatenate([part.coefficient for part in parts]),
        np.concatenate([part.constant for part in parts]),
    )


@dataclass(frozen=True, eq=False)
class Variables:
    """Variables, named `name` followed by their label. A cone solver relaxes `binary`."""

    name: str
    labels: Ints
    columns: Ints
    lower: Floats
    upper: Floats
    binary: bool
    implied: bool
    """Leaving out their bounds changes no value, so an interior-point solver does."""


@dataclass(frozen=True, eq=False)
class Cones:
    """left · right ≥ root², with left ≥ 0 and right ≥ 0: the signs matter where a factor vanishes."""

    name: str
    left: Affine
    right: Affine
    root: Affine


@dataclass(eq=False)
class Program:
    """The constraints of a model: named rows that are zero or non-negative, and cones."""

    width: int = 0
    variables: list[Variables] = field(default_factory=list)
    zero: dict[str, Affine] = field(default_factory=dict)
    nonnegative: dict[str, Affine] = field(default_factory=dict)
    cones: list[Cones] = field(default_factory=list)

    def add(
        self,
        name: str,
        labels: Ints,
        upper: Floats | float = np.inf,
        *,
        lower: Floats | float = 0.0,
        binary: bool = False,
        implied: bool = False,
    ) -> Ints:
        """Add a variable for each label, and return their columns."""
        columns = self.width + np.arange(len(labels))
        self.width += len(labels)
        zeros = np.zeros(len(labels))
        self.variables.append(Variables(name, labels, columns, zeros + lower, zeros + upper, binary, implied))
        return columns
