"""`dcmcf reduce`."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.output import Exit, JsonFlag, finish

if TYPE_CHECKING:
    from dcmcf.api.reducing import Reduction

CONTEXT_SETTINGS = {"ignore_unknown_options": True}
"""So that a negative weight is explained, not taken for an option."""


def command(
    words: Annotated[
        list[str],
        typer.Argument(metavar="WEIGHT...|FILE", help="Positive whole weights, or one file of them."),
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="INSTANCE", help="Write the network here.")
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="CERT", help="Decide both sides, and write the network's certificate here."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a 3-Partition instance into a network.

    The network reaches throughput 1 exactly when the weights split into triplets of equal sum.
    """
    from certify.checker.certificate import certificate_to_document
    from certify.formats.files import require_writable, write_json
    from certify.problem.document import instance_to_document
    from certify.problem.errors import InputError, quoted
    from dcmcf.api.generating import provenance
    from dcmcf.api.reducing import reduce
    from reductions.partition.gadget import size
    from reductions.partition.weights_file import parse_arguments, read_weights

    if unknown := next((word for word in words if re.match(r"--|-[^\W\d]", word)), None):
        raise InputError(f"no such option: {quoted(unknown)}; see dcmcf reduce --help")
    from_file = len(words) == 1 and (os.path.exists(words[0]) or not re.fullmatch(r"[-+\d\s,;]*", words[0]))
    require_writable(output, certificate, inputs=(words[0],) if from_file else ())
    weights = read_weights(words[0]) if from_file else parse_arguments(words)
    result = reduce(weights, certify=certificate is not None)

    counts = size(len(weights))
    document: dict[str, object] = {"weights": weights, "trivially_no": result.trivially_no is not None}
    document |= {"nodes": counts.nodes, "arcs": counts.arcs, "paths": counts.paths}
    lines = [
        f"network: {counts.nodes:,} nodes, {counts.arcs:,} arcs, 3 commodities of {counts.paths:,} paths"
    ]
    if result.trivially_no:
        lines.append(f"trivially NO: {result.trivially_no}")
    if certificate:
        keys = ("partition_exists", "flow_exists", "agree", "partition", "reason")
        document |= {key: getattr(result, key) for key in keys}
        lines += _answers(result)
    if certificate and result.certificate:
        write_json(certificate, certificate_to_document(result.certificate))
        lines.append(f"wrote {certificate}")
    if output:
        origin = provenance("reduce", {"weights": weights})
        write_json(output, instance_to_document(result.instance) | {"generator": origin})
        lines.append(f"wrote {output}")
    if not output and not certificate:
        lines.append("nothing written: -o FILE saves the network, and --certificate FILE decides it")
    codes = {True: Exit.DONE, False: Exit.REJECTED, None: Exit.UNDECIDED}
    finish(as_json, document, lines, codes[result.agree] if certificate else Exit.DONE)


def _answers(result: "Reduction") -> list[str]:
    sums = ("+".join(str(result.weights[i]) for i in triplet) for triplet in result.partition or ())
    partition = {True: f"yes, {' = '.join(sums)}", False: "no, by exhaustive search", None: "unknown"}
    flow = {True: "yes, by a checked flow", False: "no, by a checked proof on the network", None: "unknown"}
    outcome = {
        True: "the two sides agree",
        False: f"the two sides DISAGREE: {result.reason}",
        None: f"undecided: {result.reason}",
    }
    return [
        f"partition: {partition[result.partition_exists]}",
        f"throughput 1: {flow[result.flow_exists]}",
        outcome[result.agree],
    ]
