"""`dcmcf audit`."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.inputs import Reader, reads_instance
from dcmcf.cli.output import Exit, JsonFlag, finish

if TYPE_CHECKING:
    from certify.problem.instance import Instance
    from dcmcf.api.auditing import Violation


@reads_instance("output")
def command(
    instance: "Instance",
    reader: Reader,
    flow: Annotated[
        Path, typer.Argument(metavar="FLOW", help="The flow: JSON, CSV or a certificate.", show_default=False)
    ],
    gamma: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="The throughput claimed. Default: the file's claim.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="CERT", help="Write the repaired flow's certificate."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check someone else's flow exactly, and list each constraint that it breaks.

    Exits with 1 if it breaks any, even when a repaired flow is written.
    """
    from decimal import ROUND_FLOOR

    from certify.checker.certificate import certificate_to_document
    from certify.formats.files import write_json
    from certify.formats.text.decimals import shown
    from certify.problem.numbers import float_below
    from dcmcf.api.auditing import audit, repair

    read = reader.read_flow(flow, instance)
    result = audit(instance, read.flow, gamma=read.gamma if gamma is None else gamma)
    count = len(result.violations)
    verdict = "feasible" if result.feasible else f"not feasible: {count:,} violation{'s' * (count != 1)}"
    lines = [f"{verdict}; the flow routes a throughput of {shown(result.gamma, 12, ROUND_FLOOR)}"]
    lines += [f"  {v.where}: {v.reason} (excess {_amount(v)})" for v in result.violations]
    document: dict[str, object] = {
        "feasible": result.feasible,
        "gamma": float_below(result.gamma),
        "violations": [vars(v) | {"excess": _exact(v.excess)} for v in result.violations],
    }
    if output:
        certificate = repair(instance, read.flow, gamma=result.claimed)
        assert certificate.lower is not None
        write_json(output, certificate_to_document(certificate))
        document |= {"repaired": float_below(certificate.lower.gamma), "output": str(output)}
        lines.append(
            f"wrote {output}: a flow of throughput {shown(certificate.lower.gamma, 12, ROUND_FLOOR)}"
        )
    finish(as_json, document, lines, Exit.DONE if result.feasible else Exit.REJECTED)


def _exact(value: Fraction) -> str:
    """Python's own conversion refuses integers of more than 4,300 digits."""
    from gmpy2 import mpq

    return str(mpq(value))


def _amount(violation: "Violation") -> str:
    """The excess, exactly where that is short enough to read."""
    from certify.formats.text.decimals import shown

    exact, rounded = _exact(violation.excess), shown(violation.excess, 4)
    if Fraction(rounded) != violation.excess:
        rounded = f"{exact}, about {rounded}" if len(exact) <= 24 else f"about {rounded}"
    return f"{rounded} {violation.unit}".rstrip()
