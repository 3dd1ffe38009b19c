"""`ocp-explorer simulate`, `study` and `sweep`."""

from pathlib import Path
from typing import Any

import typer

from ocpcore import InputError, simulate, simulate_all
from ocpcore.paper import studies
from ocpcore.parameters import PRECISION, SUMS
from ocpcore.runs.scheduling.sweep import grid, tidy
from ocpcore.simulation.base import Simulation
from ocpcore.simulation.lattice import CELL
from ocpdash.cli import options as o
from ocpdash.cli.options import Given, Option, takes
from ocpdash.cli.output import file_errors, finish, print_csv, print_json, progress_bar

simulate_app = typer.Typer(help="Run a Monte Carlo simulation and print JSON.", no_args_is_help=True)
study_app = typer.Typer(help="Run one of the paper's further lattice studies and print JSON.", no_args_is_help=True)
sweep_app = typer.Typer(help="Simulate a grid of parameters and write one CSV. It resumes.", no_args_is_help=True)

_IN_A_CELL = (o.declared(CELL), o.declared(SUMS))
_GRID = (
    Option("vary", "A parameter and its values. Repeat it for a grid.", "NAME=V1,V2,...", list[str] | None),
    Option("output", "Write the CSV here, and not to standard output.", "FILE"),
)


def _precision(given: Given, default: float = PRECISION.default) -> float:
    return default if given["precision"] is None else float(PRECISION.parse(given["precision"]))


def _simulate(simulation: Simulation, given: Given) -> None:
    with progress_bar([_precision(given)]) as progress:
        result = simulate(simulation, progress=progress, **o.run_options_from(given))
    print_json(result.to_dict())


@simulate_app.command("lattice")
@takes(*o.SYSTEM, *o.LATTICE, *o.RUN)
def simulate_lattice(**given: Any) -> None:
    """Cations on a lattice with a fixed background."""
    _simulate(o.lattice_from(given), given)


@simulate_app.command("liquid")
@takes(*o.SYSTEM, *o.LIQUID, *o.RUN)
def simulate_liquid(**given: Any) -> None:
    """Charged hard spheres of two kinds: an ionic liquid or a salt."""
    _simulate(o.liquid_from(given), given)


def _study(study: studies.Study, given: Given) -> None:
    runs = study.runs(o.system_from(given), **o.picked(given, _IN_A_CELL))
    with progress_bar([_precision(given, study.precision)] * len(runs)) as progress:
        found = study.perform(runs, progress=progress, **o.run_options_from(given))
    print_json(found)


@study_app.command()
@takes(*o.SYSTEM, *o.RUN)
def finite_size(**given: Any) -> None:
    """C(0) against 1/L for slabs and cubes under both sums, extrapolated. The precision is 0.01 by default."""
    _study(studies.FINITE_SIZE, given)


@study_app.command()
@takes(*o.SYSTEM, *_IN_A_CELL, *o.RUN)
def ground_state(**given: Any) -> None:
    """C(0) as T → 0, from the curvature of the energy. It sets its own temperatures; the precision is 0.05."""
    _study(studies.GROUND_STATE, given)


@study_app.command()
@takes(*o.SYSTEM, *_IN_A_CELL, *o.RUN)
def pinned_ion(**given: Any) -> None:
    """The screened potential of one ion on an emptied surface. The paper uses 350 K; the precision is 0.03."""
    _study(studies.PINNED_ION, given)


def _sweep(base: Simulation, given: Given) -> None:
    vary: dict[str, list[str]] = {}
    for name, _, values in (item.partition("=") for item in given["vary"] or []):
        vary.setdefault(name.replace("-", "_"), []).extend(filter(None, values.split(",")))
    if not vary:
        raise InputError("Name a parameter to vary, such as --vary temperature=350,600,1200.", "vary")
    runs, output = grid(base, vary), given["output"] and Path(given["output"])
    if output:
        with file_errors(output, "output"):
            output.open("a").close()  # find out now, not after a night's work
    with progress_bar([_precision(given)] * len(runs)) as progress:
        results = simulate_all(runs, progress=progress, **o.run_options_from(given))
    if output:
        with file_errors(output, "output"):
            tidy(results).to_csv(output, index=False, float_format="%.10g")
    else:
        print_csv(tidy(results))
    finish(warning for result in results for warning in result.warnings)


@sweep_app.command("lattice")
@takes(*_GRID, *o.SYSTEM, *o.LATTICE, *o.RUN)
def sweep_lattice(**given: Any) -> None:
    """A grid of lattice simulations."""
    _sweep(o.lattice_from(given), given)


@sweep_app.command("liquid")
@takes(*_GRID, *o.SYSTEM, *o.LIQUID, *o.RUN)
def sweep_liquid(**given: Any) -> None:
    """A grid of liquid simulations."""
    _sweep(o.liquid_from(given), given)
