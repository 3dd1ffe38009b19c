"""The minimum of eq. 43 at any temperature: bound dipoles in equilibrium with a diffuse layer."""

from functools import lru_cache, partial

import numpy as np

from ocpcore.system import System
from ocpcore.theory import closed_forms
from ocpcore.theory.cell import CROWDED, CellResponse, Flags, Response, balance, dipoles_hold, in_series, warmed
from ocpcore.theory.closed_forms import Values
from ocpcore.theory.diffuse_layer import one_component
from ocpcore.theory.dipole_fluid import bound_ions
from ocpcore.theory.roots import increasing_root
from ocpcore.units import IMAGE_VOLTAGE, Floats


def electrode(system: System, temperature: Values, potential: Floats) -> Response:
    """One interface at the surface potential ψ = γ/2 − f′(n)."""
    bound, softness = bound_ions(system.gamma * IMAGE_VOLTAGE - potential, system.density, temperature)
    layer, capacitance = one_component(potential, system.density, temperature)
    return Response(layer - bound, capacitance + softness, bound)


def potential_at(system: System, temperature: Values, charge: Floats) -> Floats:
    """The surface potential at which the metal has this charge."""

    def mismatch(potential: Floats) -> tuple[Floats, Floats]:
        response = electrode(system, temperature, potential)
        return response.charge - charge, response.capacitance

    binding = system.gamma * IMAGE_VOLTAGE
    # A full layer of ions, or none, holds the charge at these potentials already.
    low = -4 * np.pi * np.minimum(charge, 0) ** 2 / (1 - system.density) - 20 * temperature
    high = binding + 4 * np.pi * np.maximum(charge, 0) ** 2 / system.density + 20 * temperature
    cold = np.maximum(closed_forms.bound_density(system) - charge, 0)
    guess = np.maximum(binding - 5 * closed_forms.ALPHA / 4 * cold**1.5, binding / 4)
    return increasing_root(mismatch, low, high, guess)


@lru_cache(maxsize=256)
def _rest_and_thresholds(system: System) -> tuple[float, ...]:
    temperature, special = warmed(system.reduced_temperature), np.array([system.gamma * IMAGE_VOLTAGE, 0])
    charge, ratio = electrode(system, temperature, special).charge, min(system.area_ratio, 1e6)
    other = potential_at(system, temperature, np.r_[0, -charge / ratio, -charge * ratio])
    return tuple(np.r_[other[0], special - other[1:3], other[3:] - special].tolist())


def thresholds(system: System) -> tuple[float, ...]:
    """The voltages at which each electrode reaches ψ = γ/2 and ψ = 0.

    At T = 0 it loses its last bound ion at the first, and its depletion layer at the second.
    """
    return _rest_and_thresholds(system)[1:]


def cell(system: System, voltage: Floats) -> CellResponse:
    temperature, rest = warmed(system.reduced_temperature), _rest_and_thresholds(system)[0]
    state = balance(partial(electrode, system, temperature), rest, voltage, system.area_ratio)
    valid = dipoles_hold(system, state.bound, rest - state.potentials.min(axis=0))
    branch = None
    if system.temperature == 0:
        branch = np.digitize(voltage, sorted(thresholds(system)[::2]))
    return CellResponse(state.charge, state.capacitance, valid, state.bound, branch)


def zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    temperature = warmed(temperature)
    rest = electrode(system, temperature, potential_at(system, temperature, np.zeros_like(temperature)))
    return in_series(rest.capacitance, rest.capacitance, system.area_ratio), rest.bound <= CROWDED
