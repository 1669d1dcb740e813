"""The INPUT argument and the flags for reading it, which every command that takes a network shares."""

import functools
import inspect
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from dcmcf.cli.output import note

if TYPE_CHECKING:
    from certify.formats.flows import ClaimedFlow
    from certify.problem.instance import Instance

Command = Callable[..., None]

_INPUT = (
    "A network: instance JSON, SNDlib, REPETITA, GML, GraphML, a CSV of links, a workbook, "
    "sndlib:NAME or topozoo:NAME."
)
_FLAGS: dict[str, tuple[Any, str, str]] = {
    "demands": (
        str,
        "FILE",
        "Demands from another file: a list or matrix as CSV or sheet, SNDlib or REPETITA.",
    ),
    "gravity": (int, "SEED", "Make up demands with a gravity model."),
    "capacity": (str, "RATE", "Capacity of links that have none, such as 10Gbit/s."),
    "max_delay": (str, "TIME", "Limit for demands that have none, such as 20ms. Default: the 1.1 rule."),
    "paths": (str, "K|all", "Candidate paths for demands that list none. Default: the 10 shortest."),
    "max_hops": (int, "N", "Most links on a path, for demands without a hop limit."),
    "latency_per_km": (str, "TIME", "Latency of links that have only a length: 5us for fibre."),
    "override": (bool, "", "Let the five flags above also replace what the file says."),
    "packet_size": (str, "BYTES", "Mean packet size, where rates have units. Default: 1500."),
    "rate_unit": (str, "UNIT", "Unit of results and of rates written without one, such as Mbit/s."),
    "time_unit": (str, "UNIT", "Unit of results and of times written without one, such as ms."),
    "directed": (bool, "", "Take every link as one-way, or as two-way."),
    "latency_unit": (str, "UNIT", "Unit of latencies written without one, REPETITA's included."),
    "map": (list[str], "FIELD=NAME", "Read a field from this column, attribute or sheet. May be repeated."),
    "decimal": (str, "point|comma", "The decimal separator, where a table's 1.200 could be read two ways."),
    "encoding": (str, "NAME", "Code page of files that are not Unicode. Default: cp1252."),
}
_SWITCHES = {"override": "--override", "directed": "--directed/--undirected"}
CoresFlag = Annotated[
    int | None, typer.Option(metavar="N", help="Cores to use. Default: all that this process may use.")
]


@dataclass
class Reader:
    """Loads networks under the flags given. `options` are those of `dcmcf.load`."""

    options: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic)

    @property
    def inputs(self) -> tuple[str | Path | None, ...]:
        """The files read, which no output may replace."""
        return (*self.sources, self.options.get("demands"))

    def load(self, source: str | Path) -> "Instance":
        """The instance, once its notes are printed."""
        from dcmcf.api.loading import load

        self.sources.append(str(source))
        return load(source, on_note=self._note, **self.options)

    def read_flow(self, path: str | Path, instance: "Instance") -> "ClaimedFlow":
        """A flow on the instance, once its notes are printed."""
        from certify.formats.flows import read_flow

        notes: list[str] = []
        encoding, decimal = map(self.options.get, ("encoding", "decimal"))
        found = read_flow(path, instance, encoding=encoding, decimal=decimal, notes=notes)
        for line in notes:
            self._note(line)
        return found

    def _note(self, line: str) -> None:
        self.notes.append(line)
        note(f"note: {line}")


def reads_networks(command: Command) -> Command:
    """Give a command the reading flags, in place of its parameter `reader`."""

    def run(**arguments: Any) -> None:
        command(reader=_take_reader(arguments), **arguments)

    return _signed(run, command, [])


def reads_instance(*outputs: str) -> Callable[[Command], Command]:
    """Give a command INPUT and the reading flags, in place of its `instance` and, if any, its `reader`.

    The parameters named in `outputs` are files to be written. They are checked before anything is read.
    """

    def decorate(command: Command) -> Command:
        def run(network: str, **arguments: Any) -> None:
            reader = _take_reader(arguments)
            from certify.formats.files import require_writable

            others = [
                value for name, value in arguments.items() if isinstance(value, Path) and name not in outputs
            ]
            require_writable(
                *(arguments[name] for name in outputs), inputs=(network, *reader.inputs, *others)
            )
            if "reader" in inspect.signature(command).parameters:
                arguments["reader"] = reader
            command(instance=reader.load(network), **arguments)

        annotation = Annotated[str, typer.Argument(metavar="INPUT", help=_INPUT, show_default=False)]
        first = inspect.Parameter("network", inspect.Parameter.KEYWORD_ONLY, annotation=annotation)
        return _signed(run, command, [first])

    return decorate


def _take_reader(arguments: dict[str, Any]) -> Reader:
    flags = {name: arguments.pop(name) for name in _FLAGS}
    return Reader({name: value for name, value in flags.items() if value is not None})


def _signed(run: Command, command: Command, first: list[inspect.Parameter]) -> Command:
    """`run` with the signature from which Typer builds the command."""
    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = first + [
        parameter.replace(kind=keyword)
        for name, parameter in inspect.signature(command).parameters.items()
        if name not in ("instance", "reader")
    ]
    for name, (kind, metavar, text) in _FLAGS.items():
        flag = _SWITCHES.get(name, "--" + name.replace("_", "-"))
        option = typer.Option(flag, metavar=metavar or None, help=text, show_default=False)
        parameters.append(
            inspect.Parameter(name, keyword, default=None, annotation=Annotated[kind | None, option])
        )
    functools.update_wrapper(run, command)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run
