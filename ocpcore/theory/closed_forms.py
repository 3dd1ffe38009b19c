"""The closed forms of sections II to IV of arXiv:1005.1693, with its misprints corrected.

Arguments and results are in reduced units, which `System.units` converts: lengths in ion diameters a, charges in
Ze, and energies and temperatures in Z²e²/εa. Charges and capacitances are per area of electrode 1. C(0) is the
capacitance at zero voltage. Any number may be an array. An optional `temperature` defaults to the system's own.
No function checks that its formula holds; docs/models.md says where each does, and explains the symbols.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.system import System
from ocpcore.units import IMAGE_VOLTAGE

ALPHA = 4.4  # the lattice sum of dipoles on a triangular lattice, as the paper rounds it
VIRIAL = math.pi / 2 ** (5 / 3) * math.gamma(1 / 3)  # the 2.65 of eq. 55

Values = Any  # a float for a float, an array for an array


def _in_series(system: System, one_interface: Values) -> Values:
    return one_interface / (1 + 1 / system.area_ratio)


def _reduced(system: System, temperature: ArrayLike | None) -> Values:
    return np.asarray(system.reduced_temperature if temperature is None else temperature, dtype=float)


def helmholtz_capacitance(system: System) -> float:
    """Eq. 1 and 22: the largest capacitance that mean-field theory allows for `system`."""
    return system.helmholtz


def effective_thickness(capacitance: Values) -> Values:
    """Eq. 20: the gap d* = εS/4πC of a plain capacitor that has this `capacitance`."""
    return 1 / (4 * math.pi * capacitance)


def dipole_energy(bound: Values) -> Values:
    """Eq. 7: the energy u_dd with which two neighbours repel, when `bound` ions per a² are on the metal."""
    return bound**1.5 / 2


def bound_density(system: System) -> float:
    """Eq. 12: how many ions per a² are bound to each electrode of `system` at zero voltage, n0."""
    return math.sqrt(system.gamma * system.density / (4 * math.pi))


def depletion_width(system: System, bound: Values | None = None, charge: Values = 0.0) -> Values:
    """Eq. 3: the depletion layer's width in `system`, with `bound` ions (n0 by default) on a metal of `charge`."""
    return ((bound_density(system) if bound is None else bound) + charge) / system.density


def ion_energy(system: System, height: Values, width: Values) -> tuple[Values, Values]:
    """Fig. 2: the energies of an ion of `system` at `height`, from its image and a depletion layer of `width`."""
    return -1 / (4 * height), 2 * math.pi * system.density * np.maximum(width - height, 0) ** 2


def bound_densities(system: System, charge: Values) -> tuple[Values, Values]:
    """Eq. 13–14 and 29–30: the bound ions per a² on each electrode of `system` at `charge`, until one has none."""
    n0 = bound_density(system)
    return np.maximum(n0 - charge, 0), np.maximum(n0 + charge / system.area_ratio, 0)


def voltage_at_charge(system: System, charge: Values) -> Values:
    """Eq. 15 and 31: the voltage at which `system` holds this `charge`, at zero temperature."""
    first, second = bound_densities(system, charge)
    return 2.5 * ALPHA * (second**1.5 - first**1.5) * IMAGE_VOLTAGE


def capacitance_at_charge(system: System, charge: Values) -> Values:
    """Eq. 16 and 32: the capacitance of `system` when it holds this `charge`, at zero temperature."""
    first, second = bound_densities(system, charge)
    with np.errstate(divide="ignore"):
        return 8 / (15 * ALPHA) / (np.sqrt(first) + np.sqrt(second) / system.area_ratio)


def zero_voltage_capacitance(system: System) -> float:
    """Eq. 17 and 33: the capacitance of `system` at zero voltage and zero temperature."""
    return _in_series(system, 8 / (15 * ALPHA) * (4 * math.pi / (system.gamma * system.density)) ** 0.25)


def threshold_voltages(system: System) -> tuple[float, float]:
    """Eq. 18, 34 and 38: the voltages V_c1 > 0 and V_c2 < 0 at which an electrode of `system` has no bound ion."""
    ratio = system.area_ratio
    first = 2.5 * ALPHA * (bound_density(system) * (1 + 1 / ratio)) ** 1.5 * IMAGE_VOLTAGE
    return first, -first * ratio * math.sqrt(ratio)


def threshold_capacitances(system: System) -> tuple[float, float]:
    """Eq. 19, 35 and 39: the capacitances of `system` just before each of its two `threshold_voltages`."""
    ratio, zero = system.area_ratio, zero_voltage_capacitance(system)
    return zero * math.sqrt(ratio * (1 + ratio)), zero * math.sqrt((1 + 1 / ratio) / ratio)


def depleted_capacitance(system: System, voltage: Values) -> Values:
    """Eq. 21, 37 and 40: the capacitance of `system` at a `voltage` past the collapse."""
    anode = np.where(np.asarray(voltage) < 0, system.area_ratio, 1.0)
    return anode * np.sqrt(system.density / (4 * math.pi * (np.abs(voltage) / IMAGE_VOLTAGE + system.gamma)))


def diverging_capacitance(system: System, voltage: Values) -> Values:
    """Eq. 36 and 41: the capacitance of `system` as `voltage` rises to V_c1, if electrode 1 is much the smaller."""
    gap = threshold_voltages(system)[0] - voltage
    return 4 / 3 * (2 / (5 * ALPHA)) ** (2 / 3) * np.cbrt(IMAGE_VOLTAGE / gap)


def accumulation_capacitance(voltage: Values) -> Values:
    """Eq. 42: the capacitance of a much smaller electrode 1 as ions pile up on it, at a `voltage` ≪ −V_im."""
    return np.sqrt(-IMAGE_VOLTAGE / (4 * math.pi * voltage))


def low_temperature_capacitance(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 51: C(0) of `system` at a `temperature` at which its bound ions are a vibrating crystal."""
    heat = _reduced(system, temperature) / dipole_energy(bound_density(system))
    return zero_voltage_capacitance(system) / (1 + 2 * heat / (3 * ALPHA))


def virial_coefficient(temperature: Values) -> Values:
    """Eq. 54–55: the second virial coefficient B of the bound ions at this `temperature`, in a²."""
    return VIRIAL * temperature ** (-2 / 3)


def intermediate_temperature_capacitance(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 56: C(0) of `system` at a `temperature` at which its bound ions are a weakly interacting gas."""
    heat, n0 = _reduced(system, temperature), bound_density(system)
    return _in_series(system, n0 / (heat + 2 * VIRIAL * n0 * np.cbrt(heat)))


def screening_length(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 58: the Debye–Hückel screening length of `system` at this `temperature`."""
    return np.sqrt(_reduced(system, temperature) / (4 * math.pi * system.density))


def debye_huckel_capacitance(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 59: the capacitance of `system` at a `temperature` so high that no ions are bound."""
    return _in_series(system, 1 / (4 * math.pi * screening_length(system, temperature)))


def crossover_temperatures(system: System) -> tuple[float, float]:
    """Eq. 57 and 60: the temperatures at which the bound ions of `system` become a gas (T1) and unbind (T2)."""
    return 7.9 * ALPHA**0.6 * dipole_energy(bound_density(system)), 2 * system.gamma * IMAGE_VOLTAGE


def symmetric_maximum(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 63: the peak capacitance that `system` has with equal electrodes, at a `temperature` far below T1."""
    heat = np.cbrt(_reduced(system, temperature) / (ALPHA * IMAGE_VOLTAGE))
    cold = threshold_capacitances(system.replace(area_ratio=1))[0]
    return cold / (1 + 1.2 * heat / math.sqrt(bound_density(system)))


def single_interface_maximum(system: System, temperature: ArrayLike | None = None) -> Values:
    """Eq. 65, with α^(2/3) for α: the peak capacitance of one interface of `system`, at a `temperature` ≪ T1."""
    return 0.32 / ALPHA ** (2 / 3) * np.cbrt(IMAGE_VOLTAGE / _reduced(system, temperature))
