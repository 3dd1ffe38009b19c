"""A run's ions, as the browser fetches them. Centres are flat lists of x, y and z, in ion diameters."""

import numpy as np

from ocpcore import Lattice, Liquid
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice.recording.records import Charge
from ocpcore.units import Floats
from ocpdash.charts.base.figure import Json, numbers


def charges(run: Run) -> dict[int, Charge]:
    lattice = run.simulation
    return lattice.charges(run.record, run.states, run.ledger) if isinstance(lattice, Lattice) else {}


def _flat(centres: Floats) -> np.ndarray:
    return numbers(centres.round(3).ravel())


def stills(run: Run) -> Json | None:
    """One configuration at each charge, by species."""
    if isinstance(liquid := run.simulation, Liquid):
        found = {excess: liquid.snapshot(run.states, excess) for excess in liquid.states}
    else:
        found = {excess: [one.cell.centres(one.sites)] for excess, one in charges(run).items()}
    by_excess = {str(excess): [_flat(centres) for centres in species] for excess, species in found.items()}
    return {"rounds": run.rounds, "stills": by_excess} if found else None


def film(run: Run, excess: int) -> Json | None:
    """The same for the same run. A frame lists the ions that have moved: each one's number, and its new centre."""
    from ocpcore.simulation.lattice.recording.film import film

    if not (charge := charges(run).get(excess)):
        return None
    centres = charge.cell.centres
    made = film(charge.cell, charge.sites, np.random.default_rng([run.seed, run.rounds, len(charge.sites), 1]))
    frames = [_flat(np.column_stack([moved, centres(sites)])) for moved, sites in made.frames]
    return {"rounds": run.rounds, "start": _flat(centres(made.start)), "steps": made.steps, "frames": frames}
