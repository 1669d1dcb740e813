"""Polynomial constraints, and sums of their products."""

import itertools
import math
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, TypeAlias

from sympy import QQ, Symbol, grevlex, ring

Polynomial: TypeAlias = Any
"""An element of a SymPy polynomial ring over the rationals, ordered by degree first."""
Rational: TypeAlias = Any
"""An element of SymPy's field of rationals."""

# Factoring is tried up to this degree, and this many terms times variables.
_MAX_FACTORED_DEGREE = 24
_MAX_FACTORED_SIZE = 1200


@dataclass(frozen=True, init=False)
class Constraint:
    """`polynomial relation 0`, scaled to coprime integer coefficients. The relation is >=, > or =."""

    polynomial: Polynomial
    relation: str

    def __init__(self, polynomial: Polynomial, relation: str) -> None:
        # A fresh copy also sheds the stale hash that SymPy leaves on a square.
        content = polynomial.content()
        scaled = polynomial.new([(powers, c / content) for powers, c in polynomial.items()])
        vars(self).update(polynomial=scaled, relation=relation)

    @cached_property
    def opposite(self) -> "Constraint":
        """The negation of an inequality."""
        return Constraint(-self.polynomial, ">=" if self.relation == ">" else ">")

    @cached_property
    def variables(self) -> frozenset[int]:
        """The positions of the variables that occur."""
        return variables_of(self.polynomial)

    @cached_property
    def degree(self) -> int:
        """The total degree."""
        return degree(self.polynomial)

    @cached_property
    def is_sign(self) -> bool:
        """Whether it says that a variable is positive, or not negative."""
        return self.relation != "=" and self.degree == len(self.polynomial) == 1 and self.polynomial.LC > 0


System: TypeAlias = tuple[Constraint, ...]
"""Constraints to be refuted. The last is the goal: the negation of what is being proved."""


@dataclass(frozen=True)
class Product:
    """`weight` · `root`² · the product of `factors`."""

    weight: Rational
    factors: tuple[Constraint, ...]
    root: Polynomial

    @property
    def value(self) -> Polynomial:
        """The product, expanded."""
        return math.prod((factor.polynomial for factor in self.factors), start=self.root**2 * self.weight)


@dataclass(frozen=True)
class Sum:
    """Σ `products` + Σ cofactor · equation. It is a refutation if it is 0 and a product is positive."""

    products: Sequence[Product]
    cofactors: dict[Constraint, Polynomial] = field(default_factory=dict)


@cache
def ring_of(names: tuple[str, ...]) -> Any:
    """The polynomials in `names`."""
    return ring([Symbol(name) for name in names], QQ, grevlex)[0]


def fresh_names(taken: Container[str]) -> Iterator[str]:
    """t1, t2 and so on, except those `taken`."""
    return (name for number in itertools.count(1) if (name := f"t{number}") not in taken)


def degree(polynomial: Polynomial) -> int:
    """The total degree; 0 for the zero polynomial."""
    return max(map(sum, polynomial), default=0)


def variables_of(polynomial: Polynomial) -> frozenset[int]:
    """The positions of the variables that occur."""
    return frozenset(k for k, column in enumerate(zip(*polynomial, strict=True)) if any(column))


def is_homogeneous(polynomial: Polynomial) -> bool:
    """Whether all monomials have one degree."""
    return len(set(map(sum, polynomial))) <= 1


def is_linear(system: System) -> bool:
    """Whether no constraint has a degree above 1."""
    return all(c.degree <= 1 for c in system)


def supposing(system: System, *constraints: Constraint) -> System:
    """`system` with more hypotheses, and the same goal."""
    return (*system[:-1], *constraints, system[-1])


def signs_of(constraints: Iterable[Constraint]) -> dict[int, Constraint]:
    """For each variable known not to be negative, the strongest constraint that says so."""
    ordered = sorted((c for c in constraints if c.is_sign), key=lambda c: c.relation == ">")
    return {min(c.variables): c for c in ordered}


def evidently(constraints: Sequence[Constraint], wanted: Constraint) -> Sum | None:
    """`wanted` as one of `constraints`, or as a sum of monomials that the signs of the variables settle."""
    polynomial, one = wanted.polynomial, wanted.polynomial.ring.one
    for c in constraints:
        if (
            c.relation in (wanted.relation, ">" if wanted.relation == ">=" else "")
            and c.polynomial == polynomial
        ):
            return Sum([Product(QQ(1), (c,), one)])
    if wanted.relation == "=":
        return None if polynomial else Sum([])
    signs = signs_of(constraints)
    if any(
        c < 0 or any(n % 2 and k not in signs for k, n in enumerate(powers))
        for powers, c in polynomial.items()
    ):
        return None
    products = [monomial_product(one.ring.term_new(powers, c), signs) for powers, c in polynomial.items()]
    return Sum(products) if wanted.relation == ">=" or any(map(is_positive, products)) else None


def monomial_product(monomial: Polynomial, signs: dict[int, Constraint]) -> Product:
    """A monomial, in which only variables with `signs` have odd powers."""
    [(powers, coefficient)] = monomial.items()
    counts = {k: n if signs[k].relation == ">" else n % 2 for k, n in enumerate(powers) if k in signs}
    root = monomial.ring.term_new(tuple((n - counts.get(k, 0)) // 2 for k, n in enumerate(powers)), QQ(1))
    return Product(coefficient, tuple(signs[k] for k, n in counts.items() for _ in range(n)), root)


def is_positive(product: Product) -> bool:
    """Whether `product` cannot be zero."""
    return product.root == 1 and all(factor.relation == ">" for factor in product.factors)


def factored(polynomial: Polynomial) -> tuple[Rational, list[tuple[Polynomial, int]]]:
    """A constant and pairs (factor, multiplicity), the smallest factor first. Large ones may be reducible."""
    if polynomial.is_ground:
        return polynomial.LC, []
    content = polynomial.content() * (1 if polynomial.LC > 0 else -1)
    constant, factors = _factored(Constraint(polynomial / content, "="))
    return content * constant, factors


@lru_cache(maxsize=4096)
def _factored(equation: Constraint) -> tuple[Rational, list[tuple[Polynomial, int]]]:
    polynomial, gens = equation.polynomial, equation.polynomial.ring.gens
    common = tuple(map(min, zip(*polynomial, strict=True)))
    rest = polynomial.quo_term((common, QQ(1)))
    if rest.is_ground:
        constant, factors = rest.LC, []
    elif degree(rest) == 1 or len(rest) * len(variables_of(rest)) > _MAX_FACTORED_SIZE:
        constant, factors = QQ(1), [(rest, 1)]
    else:
        constant, factors = rest.factor_list() if degree(rest) <= _MAX_FACTORED_DEGREE else rest.sqf_list()
    factors += [(gens[k], n) for k, n in enumerate(common) if n]
    return constant, sorted(factors, key=lambda pair: (degree(pair[0]), len(pair[0])))
