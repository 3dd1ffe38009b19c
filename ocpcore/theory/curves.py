"""Curves of any model, as tables in physical units."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.errors import InputError
from ocpcore.parameters import TEMPERATURE, Number
from ocpcore.system import System
from ocpcore.table import Columns, Table, table_of
from ocpcore.theory import closed_forms
from ocpcore.theory.models import Model, find_model
from ocpcore.units import IMAGE_VOLTAGE, Floats

VOLTAGE = Number("at", "Voltage", 0, -1e6, 1e6, "Electrode 1 less electrode 2.", unit="V")
_POINTS = 401


def voltage_curve(
    system: System, model: str = "minimized", *, at: ArrayLike | None = None, dipole_field: bool = False
) -> Table:
    """The differential capacitance of `system` against voltage, by one of the models of docs/models.md.

    The default `model` minimises the paper's free energy, eq. 43. `at` lists the voltages in V, positive where
    electrode 1 is the anode; by default they are a grid that resolves the peak and the collapse. `dipole_field`
    adds the pull of the depletion layer on the bound ions (eq. 6), which only "minimized" has.

    Returns a pandas table with a row for each `voltage_V`. `capacitance_uF_cm2` and `charge_uC_cm2` are per area
    of electrode 1, and `capacitance_over_helmholtz` is divided by eq. 22. `valid` says whether the model holds,
    and `branch` changes where the curve jumps. `bound_1` and `bound_2` are each electrode's bound ions per a², or
    NaN if the model has none. Raises `InputError` for a bad argument, or at 0 K if the model diverges there.
    """
    return table_of(voltage_columns(system, model, at, dipole_field), copy=False)


def voltage_columns(system: System, model: str, at: ArrayLike | None, dipole_field: bool = False) -> Columns:
    theory, units = usable_model(system, model, dipole_field), system.units
    volts = voltage_grid(system, theory) * units.volt if at is None else _checked(at, VOLTAGE)
    cell = theory.cell(system, volts / units.volt)
    first, second = cell.bound or (np.full(len(volts), np.nan),) * 2
    return {
        "voltage_V": volts,
        **_capacitance_columns(system, cell.capacitance),
        "charge_uC_cm2": cell.charge * units.uF_cm2 * units.volt,
        "valid": cell.valid,
        "branch": np.zeros(len(volts), dtype=int) if cell.branch is None else cell.branch,
        "bound_1": first,
        "bound_2": second,
    }


def temperature_curve(
    system: System, model: str = "minimized", *, at: ArrayLike | None = None, dipole_field: bool = False
) -> Table:
    """The capacitance of `system` at zero voltage against temperature. The system's own temperature is ignored.

    `at` lists the temperatures in K, by default from 1 to 10⁶. `model` and `dipole_field` are as in
    `voltage_curve`. Returns a pandas table of `temperature_K`, `capacitance_uF_cm2`, `capacitance_over_helmholtz`
    and `valid`, with NaN where the model has no finite capacitance. Raises `InputError` for a bad argument.
    """
    return table_of(temperature_columns(system, model, at, dipole_field), copy=False)


def temperature_columns(system: System, model: str, at: ArrayLike | None, dipole_field: bool = False) -> Columns:
    theory = find_model(model, dipole_field)
    kelvins = np.geomspace(1, 1e6, 121) if at is None else _checked(at, TEMPERATURE)
    capacitance, valid = theory.zero_voltage(system, kelvins / system.units.kelvin)
    if theory.needs_heat:
        capacitance = np.where(kelvins > 0, capacitance, np.nan)
    return {"temperature_K": kelvins, **_capacitance_columns(system, capacitance), "valid": valid}


def usable_model(system: System, name: str, dipole_field: bool = False) -> Model:
    model = find_model(name, dipole_field)
    if model.needs_heat and system.temperature == 0:
        raise InputError(f"The model {name} has no finite capacitance at 0 K; give more than 0.", "temperature")
    return model


def voltage_range(system: System) -> tuple[float, float]:
    """Reduced voltages that take in the collapse on both sides, or the pile-up on a much smaller electrode."""
    upper, lower = closed_forms.threshold_voltages(system)
    smear = 8 * system.reduced_temperature
    pile_up = max(1.25 * IMAGE_VOLTAGE * max(1, system.gamma), 2 * min(upper, -lower) + smear)
    return -min(smear - 2 * lower, pile_up), min(2 * upper + smear, pile_up)


def voltage_grid(system: System, model: Model, span: tuple[float, float] | None = None) -> Floats:
    """An even grid through zero, with more points gathered on both sides of each threshold."""
    low, high = span or voltage_range(system)
    width = high - low
    thresholds = [voltage for voltage in model.thresholds(system) if low < voltage < high]
    offsets = width * np.geomspace(1e-5, 0.05, 30)
    near = np.add.outer(thresholds, np.concatenate([-offsets, offsets])).ravel()
    step = width / max(_POINTS - len(near), 200)
    even = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
    return np.unique(np.concatenate([even, near[(near > low) & (near < high)], [low, high]]).round(12))


def _capacitance_columns(system: System, capacitance: Floats) -> dict[str, Floats]:
    return {
        "capacitance_uF_cm2": capacitance * system.units.uF_cm2,
        "capacitance_over_helmholtz": capacitance / system.helmholtz,
    }


def _checked(values: ArrayLike, allowed: Number) -> Floats:
    items = np.ravel(values)
    try:
        if not len(items):
            raise InputError(f"The list is empty; give at least one value, {allowed.allowed}.")
        if items.dtype.kind not in "fi":
            items = np.array([allowed.parse(item) for item in items.tolist()])
        for extreme in (items.min(), items.max()):
            allowed.parse(float(extreme))
    except InputError as error:
        raise InputError(error.reason, "at") from None
    return np.asarray(items, dtype=float)
