"""What the pictures of a simulated cell need besides its ions: sizes, colours, and words for each charge."""

import math
from collections.abc import Mapping

import numpy as np

from ocpcore import Liquid, Result
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice.recording.records import Charge
from ocpcore.simulation.liquid.analysis import CONTACT_GAP
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Json
from ocpdash.charts.simulation.scrubbed import Stops
from ocpdash.charts.simulation.structure import PENS
from ocpdash.charts.theory.voltage import run_note

_UNRECORDED = "This run has no record of its ions at other charges, or in pairs. Run it further to get those."


def _signed(value: float) -> str:
    return (f"{value:+.{max(2 - math.floor(math.log10(abs(value))), 0)}f}" if value else "0").replace("-", "−")


def _lead(excess: int, valence: int, volts: float | None) -> str:
    charge = f"{-excess * valence:+d} e".replace("-", "−") if excess else "no charge"
    voltage = "" if volts is None else f"{_signed(volts)} V, with "
    return f"Simulated state: {voltage}{charge} on metal 1."


def _common(run: Run, result: Result, stops: Stops, leads: Mapping[int, str], words: Mapping[int, str]) -> Json:
    return stops.to_json() | {
        "charges": [{"excess": excess, "lead": leads[excess], "words": words[excess]} for excess in stops.at],
        "run": run.key,
        "rounds": run.rounds,
        "note": run_note("Monte Carlo", result),
    }


def _reach(stops: Stops) -> list[float]:
    """Half a step past the first and the last."""
    at = sorted(stops.at.values())
    return [at[0] - (at[1] - at[0]) / 2, at[-1] + (at[-1] - at[-2]) / 2] if len(at) > 1 else at * 2


def lattice(run: Run, result: Result, charges: Mapping[int, Charge], stops: Stops) -> Json:
    cell = charges[stops.shown].cell

    def words(charge: Charge) -> str:
        bound = f"{charge.densities[0] * cell.area:.1f} ions are bound on average"
        if not run.record:
            return _UNRECORDED
        return bound + ("; too few pairs seen for g(r)." if np.isnan(charge.correlation).any() else ".")

    leads = {excess: _lead(excess, cell.system.valence, volts) for excess, volts in stops.at.items()}
    return _common(run, result, stops, leads, {excess: words(charges[excess]) for excess in stops.at}) | {
        "side": cell.side,
        "depth": cell.depth,
        "reach": _reach(stops),
        "beyond": "The slider is beyond it: the run has gone no further." if run.record else "",
        "species": [{"name": "cations", "diameter": 1, "contact": 1, "colour": style.VERMILION}],
    }


def liquid(run: Run, result: Result, stops: Stops, volts: Mapping[int, float]) -> Json:
    simulated = run.simulation
    assert isinstance(simulated, Liquid)
    cell, words = simulated.cell, {}
    for state in result.charge_states:
        words[state["excess_cations"]] = (
            f"On average cations cover {state['cation_coverage']:.1%} of the metal, "
            f"and anions {state['anion_coverage']:.1%}."
        )
    leads = {excess: _lead(excess, cell.valence, volts.get(excess)) for excess in stops.at}
    species = [
        {"name": name, "diameter": diameter, "contact": diameter / 2 + CONTACT_GAP, "colour": pen.colour}
        for (name, pen), diameter in zip(PENS.items(), cell.diameters.tolist(), strict=True)
    ]
    return _common(run, result, stops, leads, words) | {"side": cell.side, "depth": cell.depth, "species": species}
