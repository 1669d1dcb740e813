"""`dcmcf check`."""

from pathlib import Path
from typing import Annotated

import typer

from dcmcf.cli.inputs import CoresFlag, Reader, reads_networks
from dcmcf.cli.output import Exit, JsonFlag, finish, note


@reads_networks
def command(
    reader: Reader,
    certificate: Annotated[Path, typer.Argument(metavar="CERT", help="The certificate file.")],
    network: Annotated[
        str | None,
        typer.Option(
            "--instance", metavar="INPUT", help="Also require the certificate to be about this network."
        ),
    ] = None,
    verified: Annotated[
        bool,
        typer.Option("--verified", help="Use the checker that is proved in Coq. It is built on first use."),
    ] = False,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the verdict as JUnit XML.")
    ] = None,
    cores: CoresFlag = None,
    as_json: JsonFlag = False,
) -> None:
    """Check a certificate in exact arithmetic.

    Exits with 1 if it is rejected. The flags for reading a network apply to --instance.
    """
    from certify.checker.ignored import ignored_text
    from certify.crew import usable_cores
    from certify.formats.files import require_writable
    from certify.problem.scope import scope, scope_text
    from certify.verified.building import program
    from dcmcf.api.checking import decide, naming, read_certificate
    from dcmcf.cli.interval import interval_document, interval_text
    from dcmcf.cli.junit import Case, write_junit

    require_writable(junit, inputs=(certificate, network, *reader.inputs))
    cores = usable_cores(cores)
    loaded, text = read_certificate(certificate)
    instance = None if network is None else reader.load(network)
    if verified:
        program(show=note)
    with naming(certificate):
        verdict = decide(loaded, instance, text if verified else None, cores)
    embedded = loaded.instance
    if verdict.valid:
        document = {
            "valid": True,
            **interval_document(verdict.lower, verdict.upper),
            "strict": verdict.strict,
        }
        size = f"arcs: {len(embedded.arcs):,}, commodities: {len(embedded.commodities):,}"
        lines = [
            f"valid: {interval_text(verdict.lower, verdict.upper)}",
            f"{scope_text(embedded)} of the embedded instance {embedded.name} ({size})",
        ]
        if verdict.strict and verdict.lower is None:
            lines.insert(1, f"no flow reaches {verdict.upper}")
    else:
        document, lines = {"valid": False, "reason": verdict.reason}, [f"rejected: {verdict.reason}"]
    document |= {"paths": scope(embedded), "ignored": list(verdict.ignored)}
    if verified:
        document["checker"] = "verified"
        lines.append("checked by the verified checker")
    if verdict.ignored:
        lines.append(ignored_text(verdict.ignored))
    if junit:
        outcome = Case(str(certificate), "passed" if verdict.valid else "failure", lines[0], lines[1:])
        write_junit(junit, "dcmcf.check", [outcome])
    finish(as_json, document, lines, Exit.DONE if verdict.valid else Exit.REJECTED)
