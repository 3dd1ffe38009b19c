"""The table of models. A new model is one function and one line here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ocpcore.errors import InputError
from ocpcore.parameters import Choice
from ocpcore.system import System
from ocpcore.theory import calibrated, closed_forms, dipole_field, mean_field, minimized, zero_temperature
from ocpcore.theory.cell import CellResponse, Flags
from ocpcore.theory.dipole_transfer import CRYSTAL, VIRIAL
from ocpcore.units import Floats


@dataclass(frozen=True)
class Model:
    """`cell` answers at reduced voltages; `holds` says in words where the answer is valid.

    `thresholds` are voltages near which the curve needs a fine grid. `fast_zero_voltage` gives C(0) and its
    validity at many reduced temperatures at once; without it, `cell` is asked at each. A model that
    `needs_heat` has an infinite capacitance at T = 0. It `lacks` the parameters that no fit of it can find. A model
    that knows its `own_error` gives the rms shares by which its capacitances and its voltages are off.
    An `origin` goes wherever its numbers do.
    """

    title: str
    summary: str
    holds: str
    cell: Callable[[System, Floats], CellResponse]
    fast_zero_voltage: Callable[[System, Floats], tuple[Floats, Flags]] | None = None
    thresholds: Callable[[System], tuple[float, ...]] = closed_forms.threshold_voltages
    needs_heat: bool = False
    lacks: tuple[str, ...] = ()
    own_error: Callable[[], tuple[float, float]] = lambda: (0.0, 0.0)
    origin: str = ""

    def zero_voltage(self, system: System, temperature: Floats) -> tuple[Floats, Flags]:
        if self.fast_zero_voltage:
            return self.fast_zero_voltage(system, temperature)
        kelvins = temperature * system.units.kelvin
        cells = [self.cell(system.replace(temperature=kelvin), np.zeros(1)) for kelvin in kelvins]
        return np.concatenate([c.capacitance for c in cells]), np.concatenate([c.valid for c in cells])


_SPARSE = "bound ions are sparse (na² ≤ ½) and no layers pile up on the cathode"
_FITTED = "The calibrated curve is fitted to this program's simulations and is no part of the paper."

MODELS = {
    "minimized": Model(
        "Full theory", "Bound dipoles and a depletion layer, at any temperature: the minimum of eq. 43.",
        f"where {_SPARSE}",
        minimized.cell, minimized.zero_voltage, minimized.thresholds,
    ),
    "calibrated": Model(
        "Calibrated (fitted to our simulations)",
        f"The large lattice's curve at once. {_FITTED}",
        "for Na³ from 0.001 to 0.2, γ from 0.5 to 6 and T* from 0.02 (up to 0.035 when dense) to 0.4, "
        "at the voltages that the simulation reaches",
        calibrated.cell, calibrated.zero_voltage, minimized.thresholds, own_error=calibrated.own_error,
        origin=_FITTED,
    ),
    "zero-temperature": Model(
        "Zero temperature", "The paper's closed forms at T = 0, eq. 15–42.",
        f"in the cold (heat changes C(0) by under 10%), where {_SPARSE}",
        zero_temperature.cell, zero_temperature.zero_voltage, zero_temperature.thresholds,
    ),
    "crystal": Model(
        "Dipole crystal", "Bound ions as a vibrating crystal, eq. 44–47 and 50.",
        f"below T₁ and before the collapse, where {_SPARSE}",
        CRYSTAL.cell, CRYSTAL.zero_voltage,
    ),
    "virial": Model(
        "Dipole gas", "Bound ions as a weakly interacting gas, eq. 44–47 and 53.",
        f"from 0.4 T₁ to T₂ and before the collapse, where {_SPARSE}",
        VIRIAL.cell, VIRIAL.zero_voltage, needs_heat=True,
    ),
    "debye-huckel": Model(
        "Debye–Hückel", "No bound ions, only a diffuse layer, eq. 59.",
        "above T₂, at voltages below kT/Ze on each electrode",
        mean_field.debye_huckel, mean_field.debye_huckel_zero_voltage, needs_heat=True,
        lacks=("gamma", "voltage_offset"),
    ),
    "helmholtz": Model(
        "Helmholtz", "A sheet of ions touching each electrode: the mean-field limit, eq. 22.",
        "everywhere, as a bound on mean-field theory",
        mean_field.helmholtz, mean_field.helmholtz_zero_voltage, lacks=("density", "gamma", "voltage_offset"),
    ),
    "gouy-chapman-stern": Model(
        "Gouy–Chapman–Stern", "Mean field: point cations and anions behind a Stern layer.",
        "until the ions at the wall would outnumber the sites",
        partial(mean_field.stern, crowded=False), mean_field.stern_zero_voltage, lacks=("gamma",),
    ),
    "lattice-gas": Model(
        "Lattice gas", "Mean field with crowding (Bikerman–Kornyshev), behind a Stern layer.",
        "while all ions fit on the lattice, (Z + 1) Na³ ≤ 1",
        partial(mean_field.stern, crowded=True), mean_field.stern_zero_voltage, lacks=("gamma",),
    ),
}  # fmt: skip
MODEL = Choice("model", "Model", tuple(MODELS), "The theory to compute.")

_WITH_DIPOLE_FIELD = replace(
    MODELS["minimized"],
    cell=dipole_field.cell,
    fast_zero_voltage=dipole_field.zero_voltage,
    thresholds=dipole_field.thresholds,
)
DIPOLE_FIELD_HELP = "Add U_dE (eq. 6), the pull of the depletion layer's field on the dipoles, to the full theory."


def find_model(name: str, with_dipole_field: bool = False) -> Model:
    model = MODELS[MODEL.parse(name)]
    if with_dipole_field and name != "minimized":
        raise InputError(
            f"The model {name} has no dipole-field term; only minimized has, at any temperature down to 0.",
            "dipole_field",
        )
    return _WITH_DIPOLE_FIELD if with_dipole_field else model
