"""The closed forms of sections II and III, joined into one curve."""

import math

import numpy as np

from ocpcore.system import System
from ocpcore.theory import closed_forms as forms
from ocpcore.theory.cell import CROWDED, CellResponse, Flags, dipoles_hold
from ocpcore.theory.closed_forms import Values
from ocpcore.theory.roots import increasing_root
from ocpcore.units import IMAGE_VOLTAGE, Floats


def _cold_enough(system: System, temperature: Values) -> Flags:
    """By eq. 51, heat lowers C(0) by less than a tenth."""
    warm = forms.low_temperature_capacitance(system, temperature)
    return np.asarray(warm >= 0.9 * forms.zero_voltage_capacitance(system))


def _pile_up_voltage(system: System) -> float:
    """Below this, eq. 42 takes over. Only a highly asymmetric capacitor gets there."""
    return -IMAGE_VOLTAGE if system.area_ratio * math.sqrt(system.density) > 1 else -math.inf


def thresholds(system: System) -> tuple[float, ...]:
    if system.area_ratio < 1:
        return tuple(-voltage for voltage in thresholds(system.replace(area_ratio=1 / system.area_ratio)))
    return (*forms.threshold_voltages(system), _pile_up_voltage(system))


def cell(system: System, voltage: Floats) -> CellResponse:
    ratio = system.area_ratio
    if ratio < 1:  # the paper takes electrode 1 to be the smaller
        swapped = cell(system.replace(area_ratio=1 / ratio), -voltage)
        assert swapped.bound and swapped.branch is not None
        return CellResponse(
            -ratio * swapped.charge,
            ratio * swapped.capacitance,
            swapped.valid,
            swapped.bound[::-1],
            -swapped.branch,
        )
    upper, lower, pile_up = thresholds(system)
    unpiled = np.maximum(voltage, pile_up)
    transferring = np.clip(unpiled, lower, upper)
    charge = _transferred(system, transferring)
    capacitance = forms.capacitance_at_charge(system, charge)
    depleted = (unpiled >= upper) | (unpiled <= lower)
    capacitance[depleted] = forms.depleted_capacitance(system, unpiled[depleted])
    charge[depleted] += _depletion_charge(system, unpiled[depleted]) - _depletion_charge(
        system, transferring[depleted]
    )
    piled = voltage < pile_up
    if piled.any():
        capacitance[piled] = forms.accumulation_capacitance(voltage[piled])
        charge[piled] += 2 * (
            voltage[piled] * capacitance[piled] - pile_up * forms.accumulation_capacitance(pile_up)
        )
    bound = forms.bound_densities(system, charge)
    valid = dipoles_hold(system, bound, 0.0) & ~piled & _cold_enough(system, system.reduced_temperature)
    return CellResponse(
        charge, capacitance, valid, bound, np.where(piled, -2, np.sign(voltage) * depleted).astype(int)
    )


def _transferred(system: System, voltage: Floats) -> Floats:
    """Eq. 31, solved for the charge."""

    def mismatch(charge: Floats) -> tuple[Floats, Floats]:
        return forms.voltage_at_charge(system, charge) - voltage, 1 / forms.capacitance_at_charge(system, charge)

    n0 = forms.bound_density(system)
    # With electrode 2 out of the way, eq. 31 gives this charge; any finite S2 gives less.
    alone = n0 - np.maximum(n0**1.5 - voltage / (2.5 * forms.ALPHA * IMAGE_VOLTAGE), 0) ** (2 / 3)
    low = np.maximum(np.minimum(alone, 0), -n0 * system.area_ratio)
    guess = alone / (1 + 1 / system.area_ratio)
    return increasing_root(mismatch, low, np.maximum(alone, 0), guess)


def _depletion_charge(system: System, voltage: Floats) -> Floats:
    """An integral of eq. 37 or 40 over the voltage."""
    potential = voltage + np.sign(voltage) * system.gamma * IMAGE_VOLTAGE
    return np.asarray(2 * potential * forms.depleted_capacitance(system, voltage))


def zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    valid = _cold_enough(system, temperature) & (forms.bound_density(system) <= CROWDED)
    return np.full_like(temperature, forms.zero_voltage_capacitance(system)), valid
