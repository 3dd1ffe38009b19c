"""From a liquid's ledger to its charge states, density profiles and C–V curve."""

import math
from dataclasses import replace

import numpy as np

from ocpcore.simulation.base import Estimate, Row
from ocpcore.simulation.estimators import FEWEST_PARTS, cell_estimate, standard_error
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.liquid import smoothing
from ocpcore.simulation.liquid.averages import potentials
from ocpcore.simulation.liquid.cell import LiquidCell
from ocpcore.system import System
from ocpcore.units import Floats

# An ion covers the metal if its surface is this near, in a. A wider gap would count the layer behind.
CONTACT_GAP = 0.25


def estimate(ledger: Ledger, system: System, cell: LiquidCell, states: tuple[int, ...], target: str) -> Estimate:
    """The estimate so far. Walkers are in the order of their states, with replicas side by side."""
    details: Row = {"smoothing": smoothing.description(len(states)), "profiles": []}
    measured = ledger.kept["samples"].min(axis=1) > 0
    if measured.sum() < FEWEST_PARTS:
        return Estimate(warnings=["The liquid is still settling; no potential is known yet."], details=details)
    sums = {
        name: values[measured].reshape(measured.sum(), len(states), -1, *values.shape[2:])
        for name, values in ledger.kept.items()
    }
    rows, mixed = potentials(sums["potential"], sums["samples"])
    found = _capacitance(system, cell, np.array(states, float), rows, target)
    return replace(
        found,
        mixed=mixed,
        charge_states=_charge_states(cell, states, rows, _mean(sums, "profile")),
        details=details | {"profiles": _profiles(cell, states, _mean(sums, "profile"))},
    )


def _mean(sums: Arrays, name: str) -> Floats:
    """The mean over time and replicas, for each state."""
    total = sums[name].sum(axis=0, dtype=float).sum(axis=1)
    return np.asarray((total.T / sums["samples"].sum(axis=(0, 2))).T)


def _capacitance(system: System, cell: LiquidCell, states: Floats, rows: Floats, target: str) -> Estimate:
    """The curve and C(0), or, for states that cannot give them, what tells when to stop."""
    if len(states) == 1:
        # The potential itself may be near zero, so k_BT/e sets a floor under the scale.
        scale = max(abs(rows[0, 0]), system.reduced_temperature * system.valence)
        return Estimate(
            float(standard_error(rows)[0] / scale),
            warnings=["One charge state gives no capacitance; the precision applies to its potential."],
        )
    if not states[0] <= 0 <= states[-1]:
        span = rows[:, 0] - rows[:, -1]
        return Estimate(
            float(standard_error(span) / abs(span[0])) if span[0] else math.inf,
            warnings=[
                "The charge states do not reach neutrality, which defines V = 0, so there is no curve; "
                "the precision applies to the voltage between the first state and the last."
            ],
        )
    # The metal's charge is opposite to the excess, and must ascend.
    at = np.union1d(smoothing.inner(states) if target == "curve" else [], [0.0])[::-1]
    value, slope = smoothing.local_fit(states, at)
    # A slope of zero, from ions that never moved, only drops its point from the curve.
    with np.errstate(divide="ignore", invalid="ignore"):
        capacitance = -1 / (cell.area * rows @ slope.T)
        found = cell_estimate(system, -at / cell.area, rows @ value.T, capacitance)
    if smoothing.too_coarse(states, at, rows):
        warning = "The smoothing bends this curve by more than 2%. Give charge states that lie closer together."
        return replace(found, warnings=[warning])
    return found


def _charge_states(cell: LiquidCell, states: tuple[int, ...], rows: Floats, counts: Floats) -> list[Row]:
    # Reduced potentials are in Ze/εa, and these are in e/εa.
    potential, error = cell.valence * rows[0], cell.valence * standard_error(rows)
    thickness = cell.depth / counts.shape[-1]
    near = np.clip((cell.diameters[:, None] / 2 + CONTACT_GAP) / thickness - np.arange(counts.shape[-1]), 0, 1)
    coverage = (counts * near).sum(axis=-1) * math.pi / 4 * cell.diameters**2 / cell.area
    return [
        {
            "excess_cations": excess,
            "potential": float(potential[i]),
            "error": float(error[i]),
            "cation_coverage": float(coverage[i, 0]),
            "anion_coverage": float(coverage[i, 1]),
        }
        for i, excess in enumerate(states)
    ]


def _profiles(cell: LiquidCell, states: tuple[int, ...], counts: Floats) -> list[Row]:
    thickness = cell.depth / counts.shape[-1]
    z = (np.arange(counts.shape[-1]) + 0.5) * thickness
    return [
        {"excess_cations": excess, "z": z.tolist(), "cations": cations.tolist(), "anions": anions.tolist()}
        for excess, (cations, anions) in zip(states, counts / (cell.area * thickness), strict=True)
    ]
