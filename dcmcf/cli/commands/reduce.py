"""`dcmcf reduce`."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.output import Exit, JsonFlag, finish, note

if TYPE_CHECKING:
    from certify.problem.fields import Document
    from dcmcf.api.reducing import Reduction

CONTEXT_SETTINGS = {"ignore_unknown_options": True}
"""So that a negative weight is explained, not taken for an option."""

BoundOption = Annotated[
    str | None,
    typer.Option(metavar="B", help="The optimum of a NO network is below this. [default: 1/2]"),
]


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WEIGHT...|FILE]", help="Positive whole weights, or one file of them."),
    ] = None,
    cnf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Reduce this DIMACS formula, in place of weights.")
    ] = None,
    wide: Annotated[
        bool, typer.Option("--wide", help="Give the weights a network whose optimum is 1 or far below.")
    ] = False,
    bound: BoundOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="INSTANCE", help="Write the network here.")
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="CERT", help="Decide both sides, and write the network's certificate here."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a 3-Partition instance or a formula into a network.

    The network reaches throughput 1 exactly when the weights split into triplets of equal sum, or the formula
    is satisfiable.
    """
    from certify.checker.certificate import certificate_to_document
    from certify.formats.files import require_writable, write_json
    from certify.problem.document import instance_to_document
    from dcmcf.api.generating import provenance
    from dcmcf.api.reducing import reduce
    from reductions.partition.weights_file import parse_arguments, read_weights

    file = _file_among(words or [])
    require_writable(output, certificate, inputs=(file, cnf))
    notes: list[str] = []
    weights = read_weights(file, notes) if file else parse_arguments(words) if words else None
    for line in notes:
        note(f"note: {line}")
    result = reduce(weights, cnf=cnf, wide=wide, bound=bound, certify=certificate is not None)

    parameters: Document = (
        {"cnf": cnf.name} if cnf else {"weights": weights} | ({"wide": True} if wide else {})
    )
    if cnf or wide:
        parameters["bound"] = str(result.bound)
    document, lines = _wide_network(result) if cnf or wide else _papers_network(result)
    document = parameters | document
    if weights:
        document["trivially_no"] = result.trivially_no is not None
    if result.trivially_no:
        lines.append(f"trivially NO: {result.trivially_no}")
    if certificate:
        own = ("satisfiable", "assignment") if cnf else ("partition_exists", "partition")
        document |= {key: getattr(result, key) for key in (*own, "flow_exists", "agree", "reason")}
        lines += [_formula_answer(result) if cnf else _partition_answer(result), *_comparison(result)]
    if certificate and result.certificate:
        write_json(certificate, certificate_to_document(result.certificate))
        lines.append(f"wrote {certificate}")
    if output:
        origin = provenance("reduce", parameters)
        write_json(output, instance_to_document(result.instance) | {"generator": origin})
        lines.append(f"wrote {output}")
    if not output and not certificate:
        lines.append("nothing written: -o FILE saves the network, and --certificate FILE decides it")
    finish(as_json, document, lines, Exit.of(result.agree) if certificate else Exit.DONE)


def _file_among(words: list[str]) -> str | None:
    """The file of weights, if that is what the arguments name."""
    from certify.problem.errors import InputError, quoted

    if unknown := next((word for word in words if re.match(r"--|-[^\W\d]", word)), None):
        raise InputError(f"no such option: {quoted(unknown)}; see dcmcf reduce --help")
    if len(words) != 1 or (re.fullmatch(r"[-+\d\s,;]*", words[0]) and not os.path.exists(words[0])):
        return None
    if words[0].lower().endswith((".cnf", ".dimacs")):
        raise InputError(f"{words[0]}: to reduce a formula, put --cnf before its name")
    return words[0]


def _papers_network(result: "Reduction") -> tuple["Document", list[str]]:
    from reductions.partition.gadget import size

    counts = size(len(result.weights))
    line = f"network: {counts.nodes:,} nodes, {counts.arcs:,} arcs, 3 commodities of {counts.paths:,} paths"
    return {"nodes": counts.nodes, "arcs": counts.arcs, "paths": counts.paths}, [line]


def _wide_network(result: "Reduction") -> tuple["Document", list[str]]:
    from certify.problem.candidates import candidate_paths

    arcs, commodities = result.instance.arcs, len(result.instance.commodities)
    nodes = len({node for arc in arcs for node in (arc.tail, arc.head)})
    paths = sum(map(len, candidate_paths(result.instance)))
    lines = [
        f"network: {nodes:,} nodes, {len(arcs):,} arcs, {commodities:,} commodities, {paths:,} paths",
        f"its optimum is 1, or below {result.bound}",
    ]
    return {"nodes": nodes, "arcs": len(arcs), "commodities": commodities, "paths": paths}, lines


def _partition_answer(result: "Reduction") -> str:
    sums = ("+".join(str(result.weights[i]) for i in triplet) for triplet in result.partition or ())
    answers = {True: f"yes, {' = '.join(sums)}", False: "no, by exhaustive search", None: "unknown"}
    return f"partition: {answers[result.partition_exists]}"


def _formula_answer(result: "Reduction") -> str:
    answers = {True: "yes, by a SAT solver", False: "no, by a SAT solver", None: "unknown"}
    return f"satisfiable: {answers[result.satisfiable]}"


def _comparison(result: "Reduction") -> list[str]:
    margin = f" that no flow reaches {result.bound}" if result.bound < 1 else ""
    flow = {
        True: "yes, by a checked flow",
        False: f"no, by a checked proof on the network{margin}",
        None: "unknown",
    }
    outcome = {
        True: "the two sides agree",
        False: f"the two sides DISAGREE: {result.reason}",
        None: f"undecided: {result.reason}",
    }
    return [f"throughput 1: {flow[result.flow_exists]}", outcome[result.agree]]
