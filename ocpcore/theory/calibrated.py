"""The large lattice's curves at once: the full theory with terms fitted to this program's own simulations.

It is no part of the paper. One interface has a positive C(φ) and its integral σ(φ), so it has a convex free
energy, and a cell is two of them in series. Beyond the fitted range it goes over into `minimized`.
"""

import itertools
import json
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ocpcore.system import System
from ocpcore.theory import minimized
from ocpcore.theory.adjusted_layer import AdjustedLayer
from ocpcore.theory.calibrated_range import coordinates, inside, smooth_step, strength
from ocpcore.theory.cell import CellResponse, Flags, Response, balance, in_series, warmed
from ocpcore.theory.closed_forms import Values
from ocpcore.units import Floats

FORMAT = 1
FILE = Path(__file__).with_name("calibrated.json")
DEGREE = 3
POWERS = np.array([powers for powers in itertools.product(range(DEGREE + 1), repeat=3) if sum(powers) <= DEGREE])
# In units of the largest simulated charge: from here on the capacitance is that of `minimized`.
EXTENT = 1.8


def features(density: float, gamma: float, heat: Values) -> Floats:
    """Products of Chebyshev polynomials in the logarithms of the three parameters, on the last axis."""
    chebyshev = np.polynomial.chebyshev.chebvander(coordinates(density, gamma, heat), DEGREE)
    return np.asarray(chebyshev[..., range(3), POWERS].prod(axis=-1))


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Over the `features`: of each of the layer's `terms`, and of the logarithm of its `reach`."""

    terms: Floats
    reach: Floats

    def layer(self, density: float, gamma: float, heat: Values) -> AdjustedLayer:
        at = features(density, gamma, heat).T
        terms = self.terms @ at * strength(density, gamma, heat)
        return AdjustedLayer(density, gamma, heat, terms, np.exp(self.reach @ at))


@cache
def document() -> dict[str, Any]:
    """The coefficients that ship, with the sampler's revision and the errors that were measured."""
    return dict(json.loads(FILE.read_text(encoding="utf-8")))


@cache
def shipped() -> Coefficients:
    return Coefficients(np.array(document()["terms"]), np.array(document()["reach"]))


def own_error() -> tuple[float, float]:
    height, width = document()["own_error"]
    return height, width


class Interface:
    """ln C is linear between the points of a table, and σ is its exact integral."""

    def __init__(self, system: System, coefficients: Coefficients) -> None:
        heat = system.reduced_temperature
        self._system, self._rest = system, float(minimized.potential_at(system, heat, np.zeros(1))[0])
        layer = coefficients.layer(system.density, system.gamma, heat)
        self._potential, charge, fitted = layer.curve(layer.grid(EXTENT))
        plain, middle = self._plain(self._potential), len(charge) // 2
        fading = smooth_step((np.abs(charge) / layer.reach - 1) / (EXTENT - 1))
        self._log = (1 - fading) * np.log(fitted) + fading * np.log(plain.capacitance)
        self._slope = np.diff(self._log) / np.diff(self._potential)
        gained = np.r_[0, np.cumsum(self._along(np.arange(len(charge) - 1), np.diff(self._potential))[0])]
        self._charge = gained - gained[middle]
        self._offsets = (self._charge - plain.charge)[[0, -1]]
        self.reach = float(layer.reach)

    def _plain(self, potential: Floats) -> Response:
        return minimized.electrode(self._system, self._system.reduced_temperature, self._rest + potential)

    def _along(self, point: np.ndarray, step: Floats) -> tuple[Floats, Floats]:
        """The charge gained over a step from a point of the table, and C at its end."""
        start, rise = np.exp(self._log[point]), self._slope[point] * step
        growth = np.divide(np.expm1(rise), rise, out=np.ones_like(rise), where=rise != 0)
        return start * step * growth, start * np.exp(rise)

    def __call__(self, potential: Floats) -> Response:
        within = np.clip(potential, self._potential[0], self._potential[-1])
        point = np.minimum(np.searchsorted(self._potential, within, "right") - 1, len(self._slope) - 1)
        gained, capacitance = self._along(point, within - self._potential[point])
        charge, beyond = self._charge[point] + gained, within != potential
        if beyond.any():
            plain = self._plain(potential[beyond])
            charge[beyond] = plain.charge + self._offsets[(potential[beyond] > 0).astype(int)]
            capacitance[beyond] = plain.capacitance
        return Response(charge, capacitance, charge)


@lru_cache(maxsize=64)
def _interface(system: System, coefficients: Coefficients) -> Interface:
    return Interface(system, coefficients)


def cell(system: System, voltage: Floats, coefficients: Coefficients | None = None) -> CellResponse:
    parameters = system.density, system.gamma, float(warmed(system.reduced_temperature))
    if not strength(*parameters):
        plain = minimized.cell(system, voltage)
        return CellResponse(plain.charge, plain.capacitance, np.zeros_like(plain.valid), branch=plain.branch)
    interface = _interface(system.replace(area_ratio=1), coefficients or shipped())
    state = balance(interface, 0.0, voltage, system.area_ratio)
    reached = np.abs(state.charge) * max(1, 1 / system.area_ratio) <= interface.reach
    return CellResponse(state.charge, state.capacitance, reached & inside(*parameters))


def zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    heat = np.asarray(warmed(temperature))
    capacitance, fitted = minimized.zero_voltage(system, heat)[0], strength(system.density, system.gamma, heat) > 0
    if np.any(fitted):
        own = shipped().layer(system.density, system.gamma, heat[fitted]).zero_voltage()
        capacitance[fitted] = in_series(own, own, system.area_ratio)
    return capacitance, inside(system.density, system.gamma, heat)


def covers(system: System) -> bool:
    """Whether the system lies within the fitted range."""
    return bool(inside(system.density, system.gamma, warmed(system.reduced_temperature)))
