"""What becomes of a claim, as plain data that can always be shown."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import mpmath
from gmpy2 import mpq

from certify.problem.reprs import represented
from proofs.claims.trusted.algebraic import Algebraic
from proofs.claims.trusted.points import Point
from proofs.claims.trusted.statements import Claim
from proofs.claims.trusted.verdicts import Finding, Method, Status
from proofs.kernel.display import escaped, line
from proofs.kernel.terms import real

_DIGITS = 12


class Irrational(Algebraic):
    """An algebraic coordinate of a counterexample. `float` and SymPy's `sympify` take it."""

    def __repr__(self) -> str:
        if len(self.coefficients) == 3:
            c, b, a = self.coefficients
            middle = Fraction(-b, 2 * a)
            sign = "+" if self.low + self.high > 2 * middle else "-"
            root = f"sqrt({shown(middle**2 - Fraction(c, a))})"
            return f"{shown(middle)} {sign} {root}" if middle else sign.strip("+") + root
        terms = (f"{mpq(c)}*t^{n}" for n, c in reversed(list(enumerate(self.coefficients))) if c)
        polynomial = re.sub(r"(?<!\d)1\*(?!t\^0)|\*t\^0|\^1\b", "", " + ".join(terms)).replace("+ -", "- ")
        near = mpmath.nstr(mpmath.mpf(self.low.numerator) / self.low.denominator, _DIGITS)
        return f"the root of {polynomial} near {near}"

    def _sympy_(self) -> Any:
        import sympy

        polynomial = sympy.Poly(self.coefficients[::-1], sympy.Symbol("t")).sqf_part()
        return sympy.rootof(polynomial, polynomial.count_roots(sup=sympy.Rational(self.low)))


Coordinates = dict[str, Fraction | Irrational]


@dataclass(frozen=True, kw_only=True)
class ClaimResult:
    """A claim and its status. It is true in an `if` or an `assert` only when proved."""

    name: str
    claim: str
    given: tuple[str, ...]
    status: Status
    method: Method | None
    """What the status rests on: the kernel, exact evaluation at a point, or z3's or SymPy's word."""
    reason: str
    counterexample: Coordinates | None = None
    witness: dict[str, Fraction] | None = None
    """If proved, a rational point that meets the hypotheses. If undefined, one where the claim is."""
    steps: tuple[str, ...] = ()
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    latex: str = field(default="", repr=False)
    """The hypotheses and the claim, for LaTeX's math mode."""

    __repr__ = represented

    def __bool__(self) -> bool:
        return self.status == "proved"

    def _repr_latex_(self) -> str | None:
        """How a notebook shows it."""
        verdict = rf"\textbf{{{self.status}}}" + (rf"\text{{ ({self.method})}}" if self.method else "")
        if point := self.counterexample or (self.witness if self.status == "undefined" else None):
            places = (rf"{line(real(name)).latex} = {_in_latex(value)}" for name, value in point.items())
            verdict += r"\text{ at } " + r",\ ".join(places)
        remarks = [self.reason] * (self.status not in ("proved", "refuted")) + list(self.notes)
        rows = [self.latex, verdict, *(rf"\text{{{escaped(remark)}}}" for remark in remarks)]
        return r"$$\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}$$" if self.latex else None


def fields_of(finding: Finding) -> dict[str, Any]:
    """The fields of a result that `finding` gives."""
    point, reason = _coordinates(finding.point), finding.reason
    if finding.status == "refuted":
        return {"status": finding.status, "method": finding.method, "reason": reason, "counterexample": point}
    if point and not all(isinstance(value, Fraction) for value in point.values()):
        reason += f" at {place(point)}" * (finding.status == "undefined")
        point = None
    return {"status": finding.status, "method": finding.method, "reason": reason, "witness": point}


def in_latex(claim: Claim) -> str:
    """`claim` for LaTeX's math mode; nothing if it is too deep to show."""
    try:
        given, goals = (
            r",\quad ".join(line(s.formula).latex for s in side) for side in (claim.hypotheses, claim.goals)
        )
    except RecursionError:
        return ""
    return rf"{goals} \qquad \text{{given}} \quad {given}" if given else goals


def shown(value: Fraction | Irrational) -> str:
    """A number as text. Python itself refuses to print an integer of more than 4300 digits."""
    return str(mpq(value) if isinstance(value, Fraction) else value)


def place(point: Coordinates | dict[str, Fraction]) -> str:
    """A point as text."""
    return ", ".join(f"{name} = {shown(value)}" for name, value in point.items())


def _coordinates(point: Point | None) -> Coordinates | None:
    if point is None:
        return None
    return {name: Irrational(**vars(v)) if isinstance(v, Algebraic) else v for name, v in point.items()}


def _in_latex(value: Fraction | Irrational) -> str:
    text = re.sub(r"sqrt\((.*)\)", r"\\sqrt{\1}", shown(value).replace("*", ""))
    return re.sub(r"the root of | near ", r"\\text{\g<0>}", re.sub(r"\^(\d+)", r"^{\1}", text))
