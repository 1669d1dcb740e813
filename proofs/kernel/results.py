"""What `verify` finds, as plain data."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["proved", "conditional", "refuted", "unknown"]


@dataclass(frozen=True)
class Line:
    """A formula, as Unicode text and as LaTeX for math mode."""

    text: str
    latex: str


@dataclass(frozen=True)
class Part:
    """One theorem of the kernel: under `given`, `claim`. `example` is a point where `given` holds."""

    title: str
    given: tuple[Line, ...]
    claim: Line
    example: str
    steps: tuple[Line, ...]


@dataclass(frozen=True)
class StatementResult:
    """A statement and its status. `reason` says why it is unknown or refuted, and is otherwise empty.

    `corrected_by` lists the errata without which it does not hold as printed. If its formulas stand for a
    graph, `encoding` says what ties them to it.
    """

    id: str
    title: str
    status: Status
    assumed: tuple[str, ...]
    uses: tuple[str, ...]
    note: str
    definitions: tuple[Line, ...]
    parts: tuple[Part, ...]
    obligations: int
    reason: str
    seconds: float
    corrected_by: tuple[str, ...] = ()
    encoding: str = ""


@dataclass(frozen=True)
class ErratumResult:
    """A printed claim and its correction.

    It is `confirmed` when the printed claim is false at `counterexample` and the correction is proved.
    """

    id: str
    title: str
    where: str
    status: Literal["confirmed", "unconfirmed"]
    printed: Line
    counterexample: dict[str, str]
    correction: StatementResult
    reason: str


@dataclass(frozen=True)
class CrossCheck:
    """A check outside the kernel. It can fail a run; it never raises a status."""

    name: str
    status: Literal["passed", "failed", "undecided"]
    detail: str
    seconds: float


@dataclass(frozen=True)
class Verification:
    """The paper's `statements`, the certificate checker's `rules`, the `errata` and the cross-checks.

    The statements of `beyond` are the project's own, and not from the paper.
    """

    statements: tuple[StatementResult, ...]
    rules: tuple[StatementResult, ...]
    errata: tuple[ErratumResult, ...]
    cross_checks: tuple[CrossCheck, ...]
    beyond: tuple[StatementResult, ...] = ()

    @property
    def all_statements(self) -> tuple[StatementResult, ...]:
        """The paper's statements, the rules, and those beyond the paper."""
        return (*self.statements, *self.rules, *self.beyond)

    @property
    def outcome(self) -> Literal["holds", "refuted", "undecided"]:
        """`holds` if all statements are proved or conditional, all errata confirmed and no check failed."""
        found = {item.status for item in self.all_statements}
        if "refuted" in found or any(check.status == "failed" for check in self.cross_checks):
            return "refuted"
        if "unknown" in found or any(erratum.status != "confirmed" for erratum in self.errata):
            return "undecided"
        return "holds"
