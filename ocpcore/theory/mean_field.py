"""Theories that smear the ions into uniform sheets. None has bound ions."""

import numpy as np

from ocpcore.system import System
from ocpcore.theory import closed_forms as forms
from ocpcore.theory.cell import CellResponse, Flags, Response, balance, in_series, warmed
from ocpcore.theory.diffuse_layer import two_component
from ocpcore.theory.roots import increasing_root
from ocpcore.units import HELMHOLTZ, Floats


def _linear(capacitance: float, voltage: Floats, valid: Flags) -> CellResponse:
    return CellResponse(capacitance * voltage, np.full_like(voltage, capacitance), valid)


def helmholtz(system: System, voltage: Floats) -> CellResponse:
    """Eq. 22."""
    return _linear(system.helmholtz, voltage, np.ones(len(voltage), dtype=bool))


def helmholtz_zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    return np.full_like(temperature, system.helmholtz), np.ones(len(temperature), dtype=bool)


def debye_huckel(system: System, voltage: Floats) -> CellResponse:
    """Eq. 59. It holds above T2, while neither layer takes more than k_BT/Ze."""
    temperature = system.reduced_temperature
    capacitance, hot = debye_huckel_zero_voltage(system, np.array([temperature]))
    share = 1 / (1 + min(system.area_ratio, 1 / system.area_ratio))  # of the smaller electrode
    return _linear(capacitance[0], voltage, hot & (np.abs(voltage) * share <= temperature))


def debye_huckel_zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    hot = temperature >= forms.crossover_temperatures(system)[1]
    return forms.debye_huckel_capacitance(system, warmed(temperature)), hot


def stern(system: System, voltage: Floats, crowded: bool) -> CellResponse:
    """A Z:1 electrolyte behind a Stern layer of a/2, with point ions or on a lattice."""
    temperature = warmed(system.reduced_temperature)

    def layer(u: Floats) -> tuple[Floats, Floats]:
        return two_component(u * temperature, system.density, temperature, system.valence, crowded)

    def with_stern(u: Floats) -> tuple[Floats, Floats]:
        charge, capacitance = layer(u)
        return u * temperature + charge / HELMHOLTZ, temperature * (1 + capacitance / HELMHOLTZ)

    # Point ions hold any charge within a few hundred k_BT; crowded ones may need the whole voltage.
    reach = np.abs(voltage).max(initial=0) / temperature + 1
    end = np.arcsinh(reach if crowded else min(reach, 100 * system.valence))
    table = np.sinh(np.linspace(-end, end, 801))
    total = with_stern(table)[0]

    def diffuse_potential(potential: Floats) -> Floats:
        """The part of an electrode's potential that lies behind the Stern layer, over k_BT."""

        def mismatch(u: Floats) -> tuple[Floats, Floats]:
            value, slope = with_stern(u)
            return value - potential, slope

        above = np.clip(np.searchsorted(total, potential), 1, len(table) - 1)
        guess = np.interp(potential, total, table)
        return increasing_root(mismatch, table[above - 1], table[above], guess, tolerance=1e-6)

    def electrode(potential: Floats) -> Response:
        charge, capacitance = layer(diffuse_potential(potential))
        return Response(charge, in_series(capacitance, HELMHOLTZ, 1), np.zeros_like(charge))

    state = balance(electrode, 0.0, voltage, system.area_ratio)
    valid = np.full(len(voltage), _fits(system))
    if not crowded:  # ions at the wall must not outnumber the sites
        u = diffuse_potential(state.potentials)
        valid &= np.maximum(-u, u / system.valence + np.log(system.valence)).max(axis=0) <= -np.log(system.density)
    return CellResponse(state.charge, state.capacitance, valid)


def stern_zero_voltage(system: System, temperature: Floats) -> tuple[Floats, Flags]:
    """Crowding does not show at zero voltage, so this serves both theories."""
    layer = two_component(np.zeros_like(temperature), system.density, warmed(temperature), system.valence, False)[1]
    one = in_series(layer, HELMHOLTZ, 1)
    return in_series(one, one, system.area_ratio), np.full(len(temperature), _fits(system))


def _fits(system: System) -> bool:
    """There is a site for every cation and its anions."""
    return system.density * (1 + system.valence) <= 1
