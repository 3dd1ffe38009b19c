"""Two electrodes in series: from one interface's response to the curve of the whole capacitor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ocpcore.system import System
from ocpcore.theory.closed_forms import Values
from ocpcore.theory.roots import increasing_root
from ocpcore.units import IMAGE_VOLTAGE, Floats

Flags = NDArray[np.bool_]

# Stands in for T = 0, which spares every formula a second form. It is 20 nK in the paper's units.
NEAR_ZERO = 1e-12
# Past this many bound ions per a², neighbours no longer see each other as dipoles.
CROWDED = 0.5


class Response(NamedTuple):
    """An interface at some potentials: the metal's charge σ, dσ/dψ and the bound ions n."""

    charge: Floats
    capacitance: Floats
    bound: Floats


Electrode = Callable[[Floats], Response]


@dataclass(frozen=True)
class CellResponse:
    """A model's answer at some voltages, reduced and per area of electrode 1.

    `bound` is (n1, n2) where the model has bound ions. `branch` changes wherever the curve jumps.
    """

    charge: Floats
    capacitance: Floats
    valid: Flags
    bound: tuple[Floats, Floats] | None = None
    branch: NDArray[np.int64] | None = None


class Balance(NamedTuple):
    """Both electrodes in equilibrium."""

    potentials: Floats
    bound: tuple[Floats, Floats]
    charge: Floats
    capacitance: Floats


def warmed(temperature: ArrayLike) -> Values:
    return np.maximum(temperature, NEAR_ZERO)


def in_series(first: Floats, second: Values, area_ratio: float) -> Floats:
    """The capacitance of both interfaces, per area of the first."""
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / (1 / first + 1 / second / area_ratio)


def balance(electrode: Electrode, rest: float, voltage: Floats, area_ratio: float) -> Balance:
    """Share each voltage between two electrodes that are uncharged at the potential `rest`."""

    def both(first: Floats) -> Response:
        return electrode(np.stack([first, first - voltage]))

    def net_charge(first: Floats) -> tuple[Floats, Floats]:
        charge, capacitance, _ = both(first)
        return charge[0] / area_ratio + charge[1], capacitance[0] / area_ratio + capacitance[1]

    low, high = rest + np.minimum(voltage, 0), rest + np.maximum(voltage, 0)
    first = increasing_root(net_charge, low, high, _guess(electrode, rest, voltage, area_ratio))
    charge, capacitance, bound = both(first)
    total = in_series(capacitance[0], capacitance[1], area_ratio)
    return Balance(np.stack([first, first - voltage]), (bound[0], bound[1]), charge[0], total)


def _guess(electrode: Electrode, rest: float, voltage: Floats, area_ratio: float) -> Floats:
    """The first electrode's potential, from a table: an interface is an explicit curve."""
    steps = np.linspace(0, 1, 101)[1:] ** 2 * np.abs(voltage).max(initial=0)
    potential = rest + np.concatenate([-steps[::-1], [0], steps])
    charge = electrode(potential).charge
    return np.interp(voltage, potential - np.interp(-charge / area_ratio, charge, potential), potential)


def dipoles_hold(system: System, bound: tuple[Floats, Floats], cathode_drop: Values) -> Flags:
    """Bound ions are sparse, and the cathode is not pulled so far down that whole layers pile up on it.

    For one interface with γ = 1 at low T, the second condition is the paper's V > −V_im.
    """
    furthest = max(IMAGE_VOLTAGE * max(1, system.gamma), 3 * system.reduced_temperature)
    return np.asarray((np.maximum(*bound) <= CROWDED) & (cathode_drop <= furthest))
