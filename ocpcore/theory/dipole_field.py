"""The minimum of eq. 43 with the dipole-field term U_dE = −4π|u_im| n m, which makes it non-convex.

At each charge σ the bound density n is the global minimum of one electrode's free energy. At each voltage the
charge is the global minimum of the cell's: V(σ) is cut by Maxwell's rule, and the charge jumps there.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy  # its parts load on first use

from ocpcore.system import System
from ocpcore.theory.cell import CROWDED, CellResponse, Flags, dipoles_hold, warmed
from ocpcore.theory.closed_forms import Values, bound_density
from ocpcore.theory.diffuse_layer import one_component
from ocpcore.theory.dipole_fluid import free_energy
from ocpcore.theory.roots import increasing_root
from ocpcore.units import IMAGE_VOLTAGE, Floats

COUPLING = 4 * math.pi * IMAGE_VOLTAGE
_NO_IONS = 1e-14


class _Path(NamedTuple):
    """The cell along a grid of charges."""

    charge: Floats
    voltage: Floats
    elastance: Floats
    first: Floats
    second: Floats
    cathode_drop: Floats


def _elastance(layer: Floats, softness: Floats) -> Floats:
    """d²F/dσ² once n has relaxed, from 1/(dm/dψ) and 1/f″."""
    return (layer - COUPLING**2 * softness) / (1 + (layer - 2 * COUPLING) * softness)


class _Electrode:
    """One interface as a function of its charge, out to potentials of about ±`reach`."""

    def __init__(self, system: System, reach: float) -> None:
        self.system, self.temperature = system, warmed(system.reduced_temperature)
        steps = np.geomspace(1e-6 * max(self.temperature, 1e-4), 4 * reach + 200, 6000)
        self.potential = np.concatenate([-steps[::-1], [0], steps])
        self.layer, capacitance = one_component(self.potential, system.density, self.temperature)
        self.layer_elastance = 1 / capacitance
        self.layer_energy = scipy.integrate.cumulative_trapezoid(self.potential, self.layer, initial=0)
        # The repulsion, as n^(3/2), outgrows every pull beyond this many ions.
        self.surplus = np.geomspace(0.03 * system.density, 8 + reach ** (2 / 3) + system.gamma, 32)[:, None]
        self.log_bound = np.linspace(math.log(_NO_IONS), 20, 1500)
        self.chemical = free_energy(np.exp(self.log_bound), system.density, self.temperature)[1]

    def _force(self, bound: Floats, charge: Floats, chemical: Floats) -> Floats:
        """∂F/∂n, given f′(n)."""
        push = chemical + np.interp(bound + charge, self.layer, self.potential, left=-1e99, right=1e99)
        return push - self.system.gamma * IMAGE_VOLTAGE - COUPLING * (2 * bound + charge)

    def _local_minima(self, charge: Floats) -> Floats:
        """The smallest and the largest n at which F has a minimum. It has no third."""
        flat_band = np.maximum(-charge, 0)  # the n that leaves the diffuse layer uncharged
        trials = np.vstack([np.linspace(0, 1, 24)[:, None] ** 2 * flat_band, flat_band + self.surplus]) + _NO_IONS
        logs = np.log(trials)
        rising = self._force(trials, charge, np.interp(logs, self.log_bound, self.chemical)) > 0
        crossings = np.diff(rising.astype(int), axis=0, prepend=0) > 0
        above = np.stack([crossings.argmax(axis=0), len(logs) - 1 - crossings[::-1].argmax(axis=0)])
        # The table of f′ may misplace a crossing by a hair, so the bracket is a little wider.
        low, high = np.take_along_axis(logs, np.maximum(above - 1, 0), 0), np.take_along_axis(logs, above, 0)
        margin = np.where(above > 0, 0.01 * (high - low), 0)

        def force(log_bound: Floats) -> tuple[Floats, Floats]:
            bound = np.exp(log_bound)
            _, chemical, stiffness = free_energy(bound, self.system.density, self.temperature)
            layer = np.interp(bound + charge, self.layer, self.layer_elastance)
            return self._force(bound, charge, chemical), stiffness + bound * (layer - 2 * COUPLING)

        return np.exp(increasing_root(force, low - margin, high + margin, high, tolerance=1e-7))

    def at(self, charge: Floats) -> tuple[Floats, Floats, Floats]:
        """The metal's potential, its inverse capacitance and the bound density."""
        minima = self._local_minima(charge)
        energy, _, stiffness = free_energy(minima, self.system.density, self.temperature)
        energy += np.interp(minima + charge, self.layer, self.layer_energy)
        energy -= minima * (self.system.gamma * IMAGE_VOLTAGE + COUPLING * (minima + charge))
        best = energy.argmin(axis=0), np.arange(len(charge))
        bound = minima[best]
        softness = np.where(bound > 2 * _NO_IONS, bound / stiffness[best], 0)
        layer = np.interp(bound + charge, self.layer, self.layer_elastance)
        potential = np.interp(bound + charge, self.layer, self.potential) - COUPLING * bound
        return potential, _elastance(layer, softness), bound

    def path(self, charge: Floats) -> _Path:
        ratio = self.system.area_ratio
        potential, elastance, bound = self.at(np.concatenate([charge, -charge / ratio, [0]]))
        one, two = slice(len(charge)), slice(len(charge), -1)
        drop = potential[-1] - np.minimum(potential[one], potential[two])
        total = elastance[one] + elastance[two] / ratio
        return _Path(charge, potential[one] - potential[two], total, bound[one], bound[two], drop)

    def refined(self, path: _Path, charge: Floats) -> _Path:
        joined = np.hstack([path, self.path(charge)])
        return _Path(*joined[:, np.unique(joined[0], return_index=True)[1]])


def _equal_areas(path: _Path) -> tuple[Floats, Floats]:
    """V(σ) made monotonic by Maxwell's rule, which is its isotonic regression, and the voltages of the jumps."""
    fit = scipy.optimize.isotonic_regression(path.voltage, weights=np.gradient(path.charge))
    starts, ends = fit.blocks[:-1], fit.blocks[1:] - 1
    widths = path.charge[ends] - path.charge[starts]
    return fit.x, fit.x[starts[widths > 1e-7 * np.ptp(path.charge)]]


@lru_cache(maxsize=16)
def _survey(system: System, reach: float) -> tuple[_Electrode, _Path]:
    """A path past ±reach volts, with its points gathered where the voltage or the capacitance changes fast."""
    electrode = _Electrode(system, reach)
    scale = bound_density(system) * min(1, system.area_ratio)
    steps = np.geomspace(0.02 * scale, electrode.layer[-1] + 6 + reach ** (2 / 3), 70)
    # Where a depletion layer alone would take more than the reach.
    top = float(np.interp(2 * reach + 100, electrode.potential, electrode.layer))
    path = electrode.path(np.unique(np.clip(np.r_[-steps, 0, steps], -top * system.area_ratio, top)))
    for _ in range(4):
        change = np.abs(np.diff(np.arcsinh(path.elastance))) / 8 + np.diff(np.arcsinh(path.charge / scale)) / 8
        change += np.abs(np.diff(np.clip(path.voltage, -reach, reach))) / reach
        length = np.concatenate([[0], np.cumsum(change)])
        path = electrode.refined(path, np.interp(np.linspace(0, length[-1], 201), length, path.charge))
    return electrode, path


def _reach(voltage: float) -> float:
    """Rounded up, so that nearby requests share a survey."""
    return 4.0 ** math.ceil(math.log(max(voltage, 4), 4))


def thresholds(system: System) -> tuple[float, ...]:
    """The voltages at which the charge jumps, and those of the steepest fall in capacitance on each side."""
    path = _survey(system, _reach(0))[1]
    voltage, jumps = _equal_areas(path)
    rise = np.diff(np.arcsinh(path.elastance)) / np.diff(path.charge)
    return (*jumps, voltage[np.argmax(rise)], voltage[np.argmin(rise)])


def cell(system: System, voltage: Floats) -> CellResponse:
    electrode, path = _survey(system, _reach(np.abs(voltage).max(initial=0)))
    guess = np.interp(voltage, _equal_areas(path)[0], path.charge)
    unsure = np.ones(len(voltage), bool)
    for _ in range(4):  # new points may move a jump past a voltage, whose charge must then be found again
        path = electrode.refined(path, guess[unsure])
        stable, jumps = _equal_areas(path)
        charge, _, elastance, first, second, drop = (np.interp(voltage, stable, column) for column in path)
        guess, unsure = charge, np.abs(charge - guess) > 0.01 * np.abs(charge) + 1e-9
        if not unsure.any():
            break
    # At a jump itself the charge changes with no change of voltage, and there is no finite capacitance.
    finite = (elastance > 0) & ~np.isclose(voltage[:, None], jumps, rtol=0, atol=1e-9).any(axis=1)
    capacitance = 1 / np.where(finite, elastance, np.nan)
    valid = dipoles_hold(system, (first, second), drop) & finite
    branch = np.digitize(voltage, jumps)
    if system.temperature == 0:  # C jumps as an electrode empties, even where Q's jump is too small to resolve
        branch += (first < 2 * _NO_IONS).astype(int) - (second < 2 * _NO_IONS)
    return CellResponse(charge, capacitance, valid, (first, second), branch)


def zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    """The capacitance of the uncharged state, where n = m; NaN where that state is unstable."""
    heat: Values = warmed(temperature)

    def force(log_potential: Floats) -> tuple[Floats, Floats]:
        potential = np.exp(log_potential)
        bound, capacitance = one_component(potential, system.density, heat)
        _, chemical, stiffness = free_energy(bound, system.density, heat)
        value = chemical + potential - 2 * COUPLING * bound - system.gamma * IMAGE_VOLTAGE
        return value, potential * (1 + capacitance * (stiffness / bound - 2 * COUPLING))

    high = np.log(100 + system.gamma + 20 * heat)
    bound, capacitance = one_component(np.exp(increasing_root(force, high - 30, high)), system.density, heat)
    elastance = _elastance(1 / capacitance, bound / free_energy(bound, system.density, heat)[2])
    elastance = np.where(elastance > 0, elastance * (1 + 1 / system.area_ratio), np.nan)
    return 1 / elastance, (bound <= CROWDED) & (elastance > 0)
