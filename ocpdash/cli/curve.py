"""`ocp-explorer curve`."""

from typing import Any

import typer

from ocpcore import temperature_curve, voltage_curve
from ocpcore.theory.models import DIPOLE_FIELD_HELP, MODEL, MODELS
from ocpdash.cli.options import SYSTEM, Given, Option, declared, switch, system_from, takes
from ocpdash.cli.output import finish, print_csv

app = typer.Typer(help="Print a curve of the theory as CSV.", no_args_is_help=True)
_THEORY = (declared(MODEL), switch("dipole_field", DIPOLE_FIELD_HELP))


def _print(curve: Any, given: Given) -> None:
    model = MODEL.default if given["model"] is None else given["model"]
    at = None if given["at"] is None else given["at"].split(",")
    table = curve(system_from(given), model, at=at, dipole_field=given["dipole_field"])
    print_csv(table)
    if MODELS[model].origin:
        typer.echo(MODELS[model].origin, err=True)
    if outside := int((~table["valid"]).sum()):
        finish([f"{outside} of {len(table)} points are marked as not valid: {model} holds {MODELS[model].holds}."])


@app.command()
@takes(
    *SYSTEM, *_THEORY, Option("at", "Voltages in V. By default, a grid that resolves the collapse.", "V1,V2,...")
)
def voltage(**given: Any) -> None:
    """Capacitance against voltage."""
    _print(voltage_curve, given)


@app.command()
@takes(*SYSTEM, *_THEORY, Option("at", "Temperatures in K. By default, from 1 K to 10⁶ K.", "T1,T2,..."))
def temperature(**given: Any) -> None:
    """Capacitance at zero voltage against temperature."""
    _print(temperature_curve, given)
