"""`dcmcf report`."""

from pathlib import Path
from typing import Annotated

import typer

from dcmcf.cli.output import Exit, JsonFlag, finish


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERT", help="A certificate, as solve writes it.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PAGE.html", help="The page to write.")],
    as_json: JsonFlag = False,
) -> None:
    """Check a certificate and show it as one self-contained HTML page."""
    from certify.problem.numbers import float_above, float_below
    from dcmcf.api.reporting import write_report

    verdict = write_report(certificate, output)
    if not verdict.valid:
        lines = [f"rejected: {verdict.reason}", "no page was written"]
        finish(as_json, {"valid": False, "reason": verdict.reason}, lines, Exit.REJECTED)
    document = {
        "valid": True,
        "lower": None if verdict.lower is None else float_below(verdict.lower),
        "upper": None if verdict.upper is None else float_above(verdict.upper),
        "page": str(output),
    }
    finish(as_json, document, [f"the certificate is valid; wrote {output}"])
