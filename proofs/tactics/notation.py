"""Shorthand for writing formulas."""

import inspect
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from operator import and_, or_

from proofs.kernel.definitions import Definition
from proofs.kernel.terms import Formula, N, Real, Term, applied, equal, index, quantified, real, term

# The sets that indices range over, by the first letter of an index's name.
_SETS = {"i": "I", "j": "J", "k": "K", "p": "P", "a": "A", "t": "T"}


def reals(names: str) -> list[Term]:
    """Real variables, one for each word."""
    return [real(name) for name in names.split()]


def indices(names: str) -> list[Term]:
    """Indices, one for each word: i ranges over I, j over J, and likewise k, p, a and t."""
    return [index(name, _SETS[name[0]]) for name in names.split()]


def functions(names: str) -> list[Callable[..., Term]]:
    """Function symbols, one for each word."""

    def symbol(name: str) -> Callable[..., Term]:
        return lambda *arguments: applied(name, *arguments)

    return [symbol(name) for name in names.split()]


def every(*formulas: Formula) -> Formula:
    """The conjunction."""
    return reduce(and_, formulas)


def some(*formulas: Formula) -> Formula:
    """The disjunction."""
    return reduce(or_, formulas)


def rising(*values: Real) -> Formula:
    """a ≤ b ≤ c ..."""
    return every(*(term(a) <= b for a, b in pairwise(values)))


def binary(value: Term) -> Formula:
    """`value` is 0 or 1."""
    return equal(value, 0) | equal(value, 1)


def iff(left: Formula, right: Formula) -> Formula:
    """Each implies the other."""
    return (left >> right) & (right >> left)


def forall(variables: Term | tuple[Term, ...], *claims: Formula) -> Formula:
    """All the claims, for all values of the variables."""
    return quantified("forall", variables if isinstance(variables, tuple) else (variables,), every(*claims))


def exists(variables: Term | tuple[Term, ...], *claims: Formula) -> Formula:
    """All the claims, for some values of the variables."""
    return quantified("exists", variables if isinstance(variables, tuple) else (variables,), every(*claims))


def define(name: str, body: Callable[..., N], *parameters: Term) -> Definition[N]:
    """Name a function of terms. It is displayed at `parameters`, by default reals named like its own."""
    parameters = parameters or tuple(map(real, inspect.signature(body).parameters))
    return Definition(name, parameters, body(*parameters))


def named(name: str, meaning: N) -> N:
    """Name a term or formula."""
    return define(name, lambda: meaning)()
