"""The numbers that the paper derives or estimates, beside ours."""

import math

import numpy as np

from ocpcore.paper import lattice_sums
from ocpcore.paper.claim import Claim
from ocpcore.presets import PRESETS
from ocpcore.system import System
from ocpcore.theory import closed_forms as forms
from ocpcore.theory.curves import voltage_curve
from ocpcore.theory.landmarks import landmarks
from ocpcore.units import HELMHOLTZ, IMAGE_VOLTAGE

COLD = System(temperature=0)


def _at_zero(system: System, model: str = "minimized", dipole_field: bool = False) -> float:
    return float(voltage_curve(system, model, at=[0], dipole_field=dipole_field)["capacitance_over_helmholtz"][0])


def _departure(case: str, system: System, dipole_field: bool = False) -> Claim:
    gap = 100 * abs(_at_zero(system, dipole_field=dipole_field) / _at_zero(system, "zero-temperature") - 1)
    return Claim("Fig. 3", f"C(0): eq. 17 against the numerical minimum (%), {case}", 10, gap, relation="≤")


def _crystal_peak(system: System) -> float:
    volts = forms.threshold_voltages(system)[0] * system.units.volt * np.linspace(0.99, 1.01, 2001)
    return float(voltage_curve(system, "crystal", at=volts)["capacitance_uF_cm2"].max() / system.units.uF_cm2)


def _screened_estimate(reach: float) -> float:
    """C(0)/C_H when u_dd is multiplied by exp(−n^(−1/2)/r_s)."""
    n = forms.bound_density(COLD) * np.array([0.999, 1, 1.001])
    energy = forms.ALPHA * n * forms.dipole_energy(n) * np.exp(-(n**-0.5) / reach)
    return float((n[1] - n[0]) ** 2 / np.diff(energy, 2)[0] / HELMHOLTZ)


def cold() -> list[Claim]:
    peak, one = forms.threshold_capacitances(COLD)[0], COLD.replace(area_ratio=math.inf)
    return [
        Claim("I", "C_H/2S for a = 2 Å, ε = 5 (µF/cm²)", 22, COLD.helmholtz * COLD.units.uF_cm2),
        Claim("II", "|u_im|/kT at 573 K", 15, IMAGE_VOLTAGE * COLD.units.kelvin / 573),
        Claim("II", "α of the triangular lattice", 4.4, lattice_sums.triangular_sum(3) / 2),
        Claim("II", "Wigner energy, in e²N^⅓/ε", -1.4, lattice_sums.wigner_energy()),
        Claim("Eq. 19", "C_max / C(0)", 1.414, peak / forms.zero_voltage_capacitance(COLD)),
        Claim("Eq. 20", "d*_min / (Na³)^¼ a", 0.49, forms.effective_thickness(peak) / COLD.density**0.25),
        Claim("II", "C_max over C_H/2 at Na³ = 0.01, said to be nearly 6", 6, peak / COLD.helmholtz),
        _departure("Na³ = 0.01, without U_dE", COLD),
        _departure("Na³ = 0.01, with U_dE as in eq. 9", COLD, dipole_field=True),
        _departure("Na³ = 0.1 as in the text", COLD.replace(density=0.1)),
        Claim(
            "Eq. 41",
            "C/C_H of one interface at V = −V_im",
            1,
            forms.diverging_capacitance(one, -IMAGE_VOLTAGE) / HELMHOLTZ,
        ),
        Claim(
            "Eq. 42",
            "The same, from the accumulation branch",
            1,
            forms.accumulation_capacitance(-IMAGE_VOLTAGE) / HELMHOLTZ,
        ),
    ]


def warm() -> list[Claim]:
    chilly, heats = System(temperature=0.01), np.geomspace(1e-7, 10, 2000)
    heat = chilly.reduced_temperature / IMAGE_VOLTAGE
    drop = forms.threshold_capacitances(chilly)[0] / _crystal_peak(chilly) - 1
    single = _crystal_peak(chilly.replace(area_ratio=math.inf)) * heat ** (1 / 3)
    gas, crystal = (
        forms.intermediate_temperature_capacitance(COLD, heats),
        forms.low_temperature_capacitance(COLD, heats),
    )
    sparse = System(density=1e-6)
    excess = forms.intermediate_temperature_capacitance(sparse, heats) / forms.debye_huckel_capacitance(
        sparse, heats
    )
    glass = PRESETS["glass"].system
    found = landmarks(glass, voltage_curve(glass))
    return [
        Claim(
            "Eq. 49",
            "Coefficient of an ion's vibration in its cage (C does not depend on it)",
            13.5,
            9 / 8 * lattice_sums.triangular_sum(5),
        ),
        Claim("Eq. 55", "Coefficient of B(T)", 2.65, forms.virial_coefficient(1.0)),
        Claim("Eq. 56", "Its coefficient", 5.3, 2 * forms.virial_coefficient(1.0)),
        Claim(
            "Eq. 57",
            "Eq. 56 over eq. 51 where they are closest, said to cross at 7.9 α^⅗ u_dd",
            1,
            float((gas / crystal).min()),
        ),
        Claim(
            "Eq. 60",
            "kT₂ / γ|u_im|, for Na³ → 0",
            2,
            float(np.interp(-1, -excess[-400:], heats[-400:])) / IMAGE_VOLTAGE,
        ),
        Claim(
            "Eq. 63",
            "Its coefficient",
            1.2,
            drop * math.sqrt(forms.bound_density(COLD)) / (heat / forms.ALPHA) ** (1 / 3),
        ),
        Claim("Eq. 65", "Its coefficient, over α as printed", 0.32, single * forms.ALPHA),
        Claim("Eq. 65", "Its coefficient, over α^⅔", 0.32, single * forms.ALPHA ** (2 / 3)),
        Claim(
            "IV C", "C(0)/C_H at Na³ = 0.1, γ = 1, 600 K (eq. 56)", 3, _at_zero(System(density=0.1), "virial") / 2
        ),
        Claim("IV C", "The same over C_H/2", 3, _at_zero(System(density=0.1), "virial")),
        Claim("Fig. 6", "The glass's largest C (µF/cm²), against the theory's C(0)", 400, found.capacitance_uF_cm2),
        Claim("Fig. 6", "The glass's d* (Å), against the theory's", 0.45, found.thickness_A, margin=0.25),
    ]


def estimates() -> list[Claim]:
    large, salt = (
        System(diameter=8).units.kelvin,
        System(density=0.1, temperature=300, epsilon=80, diameter=6, valence=3),
    )
    binding, entropy = IMAGE_VOLTAGE / salt.reduced_temperature, math.log(forms.bound_density(salt) / salt.density)
    return [
        *(
            Claim(
                "V",
                f"2C(0,0)/C_H by eq. 17 at Na³ = {density}",
                stated,
                _at_zero(COLD.replace(density=density), "zero-temperature"),
            )
            for density, stated in {0.01: 4.5, 0.03: 3.5, 0.1: 2.5, 0.3: 2.0}.items()
        ),
        Claim("V", "Spacing of bound ions at Na³ = 0.01 (a)", 6, forms.bound_density(COLD) ** -0.5),
        Claim("V", "2C(0)/C_H with dipoles screened over 4.5 a", 12, _screened_estimate(4.5)),
        Claim("VI", "A/a that maps to Na³ = 0.01", 4.6, 0.01 ** (-1 / 3)),
        Claim("VI", "Unit of temperature (K)", 16700, COLD.units.kelvin),
        Claim("VI", "T* = 0.02 in K", 350, 0.02 * COLD.units.kelvin),
        Claim("VI", "T* = 0.18 in K", 3000, 0.18 * COLD.units.kelvin),
        Claim("VI", "T* = 0.02 in K, for a = 8 Å", 100, 0.02 * large),
        Claim("VI", "T* = 0.18 in K, for a = 8 Å", 750, 0.18 * large),
        Claim("VII", "Na³ of 0.5 M LaCl₃", 0.1, 0.5 / salt.units.molar),
        Claim("VII", "Image energy of La³⁺ (kT)", 5.3, binding),
        Claim("VII", "ln(n₀a²/Na³)", 1, entropy, relation="≤"),
        Claim("VII", "Surface potential eφ (kT)", 1.7, (binding - entropy) / salt.valence),
        Claim("VII", "LaCl₃'s unit of temperature over the glass's", 0.37, salt.units.kelvin / COLD.units.kelvin),
        Claim(
            "VII",
            "The glass's temperature that matches 300 K (K)",
            800,
            salt.reduced_temperature * COLD.units.kelvin,
        ),
        Claim(
            "VII",
            "C(0)/C_H at Na³ = 0.1 and 800 K (eq. 56)",
            2.5,
            _at_zero(System(density=0.1, temperature=800), "virial"),
        ),
        Claim("VII", "kT/e at 300 K (mV)", 26, 1000 * salt.reduced_temperature * salt.units.volt * salt.valence),
        Claim("Fig. 14", "C_H/S in water (µF/cm²)", 236, HELMHOLTZ * salt.units.uF_cm2),
    ]
