"""From sums to a C–V curve with errors, for the lattice and the liquid alike.

Estimates come in rows: row 0 uses all the data, and each further row leaves one independent part out.
Any function of the rows then has a jackknife error.
"""

import math

import numpy as np

from ocpcore.simulation.base import Estimate, Row
from ocpcore.system import System
from ocpcore.units import Floats

FEWEST_PARTS = 4


def leave_one_out(parts: Floats) -> Floats:
    """The total over the first axis, followed by the total without each part."""
    keep = np.vstack([np.ones(len(parts)), 1 - np.eye(len(parts))])
    # Adding the others, where subtracting one could cancel to nothing.
    return np.asarray(np.einsum("rp,p...->r...", keep, parts))


def standard_error(rows: Floats) -> Floats:
    """The jackknife error of row 0, widened to the spread of Student's t: it rests on few parts."""
    parts = len(rows) - 1
    return np.asarray(np.sqrt(rows[1:].var(axis=0) * (parts - 1) ** 2 / (parts - 3)))


def interpolate(x: Floats, known: Floats, rows: Floats) -> Floats:
    """Linear interpolation of every row."""
    place = np.interp(x, known, np.arange(len(known)))
    left = np.minimum(place.astype(int), max(len(known) - 2, 0))
    right = np.minimum(left + 1, len(known) - 1)
    return np.asarray(rows[:, left] + (place - left) * (rows[:, right] - rows[:, left]))


def _balanced(system: System, charge: Floats) -> Floats:
    """The charges whose opposite, spread over electrode 2, lies within the range too."""
    opposite = -charge / system.area_ratio
    slack = 1e-9 * (charge[-1] - charge[0])
    return np.asarray(charge[(opposite >= charge[0] - slack) & (opposite <= charge[-1] + slack)])


def _voltage(system: System, first: Floats, charge: Floats, potential: Floats) -> Floats:
    one, two = (interpolate(own, charge, potential[:1])[0] for own in (first, -first / system.area_ratio))
    return np.asarray(one - two)


def cell_voltages(system: System, area: float, excess: Floats, potential: Floats) -> dict[int, float]:
    """The volts across both electrodes while the first has each `excess` of cations, as on the curve.

    `excess` ascends and spans zero. One that electrode 2 cannot balance within that range is left out.
    """
    charge = -excess[::-1] / area
    first = _balanced(system, charge)
    volts = _voltage(system, first, charge, potential[None, ::-1]) * system.units.volt
    return {round(-one * area): float(volt) for one, volt in zip(first, volts, strict=True)}


def cell_estimate(system: System, charge: Floats, potential: Floats, capacitance: Floats) -> Estimate:
    """Put two like electrodes in series. The estimate has its curve, C(0) and uncertainty filled in.

    `charge` is the metal's charge per area, ascending and spanning zero. `potential` (metal less bulk,
    up to a constant) and `capacitance` have rows over those charges. All are reduced.
    """
    first = np.append(_balanced(system, charge), 0.0)
    second, voltage = -first / system.area_ratio, _voltage(system, first, charge, potential)
    one, two = interpolate(first, charge, capacitance), interpolate(second, charge, capacitance)
    with np.errstate(all="ignore"):
        rows = 1 / (1 / one + 1 / (two * system.area_ratio))
        value, error = rows[0], standard_error(rows)
        known = np.isfinite(voltage) & np.isfinite(error) & (one[0] > 0) & (two[0] > 0)
        relative = np.where(known, error / value, math.inf)
    units = system.units
    curve: list[Row] = [
        {
            "voltage_V": float(voltage[i] * units.volt),
            "capacitance_uF_cm2": float(value[i] * units.uF_cm2),
            "error_uF_cm2": float(error[i] * units.uF_cm2),
        }
        for i in np.flatnonzero(known[:-1])
    ]
    zero = {
        "capacitance_over_helmholtz": float(value[-1] / system.helmholtz),
        "error": float(error[-1] / system.helmholtz),
    }
    most = np.quantile(relative[:-1], 0.9, method="inverted_cdf") if len(relative) > 1 else 0.0
    return Estimate(float(max(relative[-1], most)), zero_voltage=zero if known[-1] else None, curve=curve)
