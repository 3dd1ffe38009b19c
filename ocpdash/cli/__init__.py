"""The command line. Every command is a thin call of `ocpcore`."""

import sys
from typing import Annotated

import typer

from ocpcore import InputError, __version__
from ocpdash.cli import backup, calibrate, curve, figures, fit, read, runs, serve, simulate
from ocpdash.cli.options import flag

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(serve.serve)
app.add_typer(curve.app, name="curve")
app.add_typer(simulate.simulate_app, name="simulate")
app.add_typer(simulate.study_app, name="study")
app.add_typer(simulate.sweep_app, name="sweep")
app.add_typer(runs.app, name="runs")
app.command()(backup.backup)
app.command()(backup.restore)
app.command()(read.read)
app.command()(fit.fit)
app.command()(figures.figures)
app.command()(calibrate.calibrate)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """The capacitance of a metal/ionic-conductor interface, after arXiv:1005.1693."""


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("--help", "--version")):
        arguments = ["serve", *arguments]
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):  # Greek letters must survive a Windows code page
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(arguments, prog_name="ocp-explorer")
    except InputError as error:
        print(f"Error: {flag(error.option) + ': ' if error.option else ''}{error.reason}", file=sys.stderr)
        sys.exit(2)
