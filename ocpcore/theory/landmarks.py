"""What one reads off the curves: C(0), the peak and the collapse, and how they move with temperature."""

from dataclasses import dataclass

import numpy as np

from ocpcore.system import System
from ocpcore.table import Columns
from ocpcore.theory import closed_forms
from ocpcore.theory.curves import voltage_grid, voltage_range
from ocpcore.theory.models import MODELS
from ocpcore.units import Floats


@dataclass(frozen=True)
class Landmarks:
    """`collapse_V` is the lowest positive voltage at which C has fallen to half of C(0), if the curve has one."""

    over_helmholtz: float
    capacitance_uF_cm2: float
    thickness_A: float
    collapse_V: float | None


def landmarks(system: System, curve: Columns) -> Landmarks:
    """From `voltage_columns` on their own grid."""
    known = ~np.isnan(curve["capacitance_uF_cm2"])
    volts, capacitance = curve["voltage_V"][known], curve["capacitance_uF_cm2"][known]
    zero = float(np.interp(0, volts, capacitance))
    fallen = np.flatnonzero((volts > 0) & (capacitance < zero / 2))
    collapse = None
    if len(fallen):
        pair = [fallen[0], fallen[0] - 1]
        collapse = float(np.interp(zero / 2, capacitance[pair], volts[pair]))
    reduced = zero / system.units.uF_cm2
    thickness = closed_forms.effective_thickness(reduced) * system.units.angstrom
    return Landmarks(reduced / system.helmholtz, zero, thickness, collapse)


def capacitance_map(system: System, volts: Floats, kelvins: Floats) -> Floats:
    """C/C_H of the full theory, with a row for each temperature."""
    cell, voltage = MODELS["minimized"].cell, volts / system.units.volt
    rows = [cell(system.replace(temperature=kelvin), voltage).capacitance for kelvin in kelvins]
    return np.array(rows) / system.helmholtz


def peak_curve(system: System, kelvins: Floats) -> Floats:
    """The largest C/C_H of the full theory at each temperature, over the voltages at which it is valid."""
    model, peaks = MODELS["minimized"], []
    for kelvin in kelvins:
        warm = system.replace(temperature=kelvin)
        cell = model.cell(warm, voltage_grid(warm, model, voltage_range(warm)))
        peaks.append(cell.capacitance[cell.valid].max() if cell.valid.any() else np.nan)
    return np.array(peaks) / system.helmholtz


def depletion_widths(system: System, curve: Columns) -> tuple[Floats, Floats]:
    """Eq. 23–24: the reduced widths of both depletion layers along `voltage_columns`."""
    charge = curve["charge_uC_cm2"] / (system.units.uF_cm2 * system.units.volt)
    first = closed_forms.depletion_width(system, curve["bound_1"], charge)
    return first, closed_forms.depletion_width(system, curve["bound_2"], -charge / system.area_ratio)
