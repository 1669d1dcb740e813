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
    from certify.checker.ignored import ignored_text
    from certify.problem.numbers import float_above, float_below
    from dcmcf.api.reporting import write_report

    verdict = write_report(certificate, output)
    ignored = [ignored_text(verdict.ignored)] if verdict.ignored else []
    if not verdict.valid:
        lines = [f"rejected: {verdict.reason}", *ignored, "no page was written"]
        finish(
            as_json,
            {"valid": False, "reason": verdict.reason, "ignored": verdict.ignored},
            lines,
            Exit.REJECTED,
        )
    document = {
        "valid": True,
        "lower": None if verdict.lower is None else float_below(verdict.lower),
        "upper": None if verdict.upper is None else float_above(verdict.upper),
        "page": str(output),
        "ignored": verdict.ignored,
    }
    finish(as_json, document, [f"the certificate is valid; wrote {output}", *ignored])
