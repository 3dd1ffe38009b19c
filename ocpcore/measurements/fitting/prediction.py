"""A model's capacitance at measured points, each at its own temperature."""

import numpy as np
import scipy  # its parts load on first use

from ocpcore.measurements.series import SAME_BIAS_V, Series
from ocpcore.system import System
from ocpcore.theory.models import Model
from ocpcore.units import Floats

_MODEL_POINTS = 2000
_MODEL_TEMPERATURES = 9


def kelvins_of(series: Series, system: System) -> Floats:
    """Each point's own temperature, or else the system's."""
    if series.temperature_K is None:
        return np.full(len(series.voltage_V), system.temperature)
    own = np.broadcast_to(series.temperature_K, len(series.voltage_V))
    return np.where(np.isfinite(own), own, system.temperature)


def over_voltage(model: Model, system: System, volts: Floats) -> Floats:
    """Two rows: C in µF/cm², and 1 where the model holds. Very long series share a grid."""
    grid = volts if len(volts) <= _MODEL_POINTS else np.linspace(volts.min(), volts.max(), _MODEL_POINTS)
    cell = model.cell(system, grid / system.units.volt)
    rows = np.array([cell.capacitance * system.units.uF_cm2, cell.valid])
    return rows if grid is volts else np.array([np.interp(volts, grid, row) for row in rows])


def over_temperature(model: Model, system: System, volt: float, kelvins: Floats) -> Floats:
    """The same two rows at one voltage. Away from zero each temperature costs a curve, so many share a grid."""
    distinct, place = np.unique(kelvins, return_inverse=True)
    if volt == 0:
        grid = distinct if len(distinct) <= 200 else np.linspace(distinct[0], distinct[-1], 200)
        capacitance, valid = model.zero_voltage(system, grid / system.units.kelvin)
        rows = np.array([capacitance * system.units.uF_cm2, valid])
    else:
        few = len(distinct) <= _MODEL_TEMPERATURES
        grid = distinct if few else np.geomspace(distinct[0], distinct[-1], _MODEL_TEMPERATURES)
        rows = np.hstack([over_voltage(model, system.replace(temperature=heat), np.array([volt])) for heat in grid])
    if grid is distinct:
        return rows[:, place]
    return np.array(
        [scipy.interpolate.pchip_interpolate(grid, rows[0], kelvins), np.interp(kelvins, grid, rows[1])]
    )


def bias_of(series: Series) -> float:
    """The one voltage of a series over temperature. A recorded bias of a millivolt or so was meant to be 0."""
    mean = float(series.voltage_V.mean())
    return 0.0 if abs(mean) < SAME_BIAS_V else mean


def predicted(model: Model, system: System, offset: float, series: Series) -> Floats:
    """C at the points of a series that is over voltage at the system's temperature, or over temperature."""
    if series.over_temperature:
        return np.asarray(over_temperature(model, system, bias_of(series) - offset, kelvins_of(series, system))[0])
    return np.asarray(over_voltage(model, system, series.voltage_V - offset)[0])
