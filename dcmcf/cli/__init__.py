"""The `dcmcf` command."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from dcmcf import __version__
from dcmcf.cli.commands import COMMANDS
from dcmcf.cli.output import say
from dcmcf.cli.process import run


def main() -> None:
    """Run the command line and exit with its code."""
    run(_dispatch)


def _dispatch() -> None:
    app = typer.Typer(
        rich_markup_mode=None, pretty_exceptions_enable=False, add_completion=False, no_args_is_help=True
    )
    app.callback()(_options)
    for name in [name for name in COMMANDS if name in sys.argv[1:2]] or COMMANDS:
        module = import_module(f"dcmcf.cli.commands.{name}")
        if isinstance(module.command, typer.Typer):
            app.add_typer(module.command, name=name)
        else:
            app.command(name, context_settings=getattr(module, "CONTEXT_SETTINGS", None))(module.command)
    app(prog_name="dcmcf")


def _show_version(asked: bool) -> None:
    if asked:
        say(f"dcmcf {__version__}")
        raise typer.Exit


def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Verification and certificates for the Delay-Constrained Maximum Concurrent Flow problem.

    Exit codes: 0 holds or done, 1 rejected or refuted, 2 bad input, 3 undecided, 130 interrupted.
    """
