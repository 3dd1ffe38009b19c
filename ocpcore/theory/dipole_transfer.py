"""Eq. 44–47: the depletion layers are frozen, and charging only moves bound ions across.

`crystal` takes f(n) from eq. 50 and `virial` from eq. 53. For both, f′(n) = w + b ln w up to a constant, with w
a power of n, so the Wright omega function inverts it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega

from ocpcore.system import System
from ocpcore.theory import closed_forms as forms
from ocpcore.theory.cell import CROWDED, CellResponse, Flags, Response, balance, dipoles_hold, warmed
from ocpcore.theory.closed_forms import Values
from ocpcore.units import Floats


@dataclass(frozen=True)
class DipoleTransfer:
    """f′(n) = strength(T) n^power + entropy T ln n, valid between `coldest` T1 and `hottest(T1, T2)`."""

    strength: Callable[[float], float]
    power: float
    entropy: float
    capacitance: Callable[[System, Floats], Floats]
    coldest: float
    hottest: Callable[[float, float], float]

    def _in_range(self, system: System, temperature: Values) -> Flags:
        first, second = forms.crossover_temperatures(system)
        warm_enough = temperature >= self.coldest * first
        return np.asarray(warm_enough & (temperature <= self.hottest(first, second)))

    def cell(self, system: System, voltage: Floats) -> CellResponse:
        temperature, n0 = warmed(system.reduced_temperature), forms.bound_density(system)
        scale = self.entropy * temperature / self.power
        rest = self.strength(temperature) * n0**self.power / scale

        def electrode(potential: Floats) -> Response:
            omega = wrightomega(rest + np.log(rest) - potential / scale)
            bound = n0 * (omega / rest) ** (1 / self.power)
            return Response(n0 - bound, bound / (self.power * scale * (1 + omega)), bound)

        state = balance(electrode, 0.0, voltage, system.area_ratio)
        # Once the frozen depletion layer would give way more easily than the dipoles, the model is spent.
        giving = state.capacitance > np.minimum(1, system.area_ratio) * forms.depleted_capacitance(system, 0.0)
        valid = dipoles_hold(system, state.bound, -state.potentials.min(axis=0)) & giving
        valid &= self._in_range(system, system.reduced_temperature)
        return CellResponse(state.charge, state.capacitance, valid, state.bound)

    def zero_voltage(self, system: System, temperature: Floats) -> tuple[Floats, Flags]:
        valid = self._in_range(system, temperature) & (forms.bound_density(system) <= CROWDED)
        return self.capacitance(system, warmed(temperature)), valid


CRYSTAL = DipoleTransfer(
    strength=lambda _: 5 * forms.ALPHA / 4,
    power=1.5,
    entropy=2.5,
    capacitance=forms.low_temperature_capacitance,
    coldest=0.0,
    hottest=lambda first, _: first,
)
VIRIAL = DipoleTransfer(
    strength=lambda temperature: 2 * temperature * forms.virial_coefficient(temperature),
    power=1.0,
    entropy=1.0,
    capacitance=forms.intermediate_temperature_capacitance,
    coldest=0.4,  # the paper uses eq. 56 down to 0.46 T1
    hottest=lambda _, second: second,
)
