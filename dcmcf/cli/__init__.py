"""The `dcmcf` command."""

import importlib
import pkgutil
import sys

import typer

from certify.problem.errors import InputError
from dcmcf.cli import commands
from dcmcf.cli.output import Exit, fail


def main() -> None:
    """Run the command line and exit with its code."""
    app = typer.Typer(rich_markup_mode=None, pretty_exceptions_enable=False, add_completion=False)
    app.callback()(lambda: None)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [name for name in names if name in sys.argv[1:2]] or names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        command = module.command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, context_settings=getattr(module, "CONTEXT_SETTINGS", None))(command)
    try:
        app(prog_name="dcmcf")
    except InputError as error:
        fail(str(error), as_json="--json" in sys.argv)
        sys.exit(Exit.BAD_INPUT)
