"""Any pair of quantities that fixes an impedance, turned into that impedance.

Each quantity gives one part: R or X of Z = R + iX, G or B of Y = G + iB, |Z|, or the angle of Z. Losses are
taken by their size, since instruments disagree on their sign.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import constants

from ocpcore.units import Floats

_EPSILON_0 = constants.epsilon_0 / 100  # F/cm


class Form(NamedTuple):
    """`convert` takes a column, ω and the thickness in cm. If all `scales` with ω alike, ω cancels from C."""

    part: str
    convert: Callable[[Floats, Floats, float], Floats]
    scales: bool = False
    needs_thickness: bool = False


FORMS = {
    "z_real": Form("R", lambda ohms, omega, d: ohms),
    "z_imag": Form("X", lambda ohms, omega, d: ohms),
    "z_modulus": Form("|Z|", lambda ohms, omega, d: ohms),
    "y_real": Form("G", lambda siemens, omega, d: siemens),
    "y_imag": Form("B", lambda siemens, omega, d: siemens),
    "y_modulus": Form("|Z|", lambda siemens, omega, d: 1 / siemens),
    "rp": Form("G", lambda ohms, omega, d: 1 / ohms),
    # WinDETA's Zp″ is positive for a capacitor, and the Xp of a meter negative.
    "xp": Form("B", lambda ohms, omega, d: np.sign(np.nanmedian(ohms)) / ohms),
    "conductivity": Form("G", lambda sigma, omega, d: sigma / d, needs_thickness=True),
    "phase": Form("angle", lambda degrees, omega, d: np.radians(degrees), True),
    "y_phase": Form("angle", lambda degrees, omega, d: -np.radians(degrees), True),
    "loss": Form("angle", lambda tangent, omega, d: np.arctan(np.abs(tangent)) - np.pi / 2, True),
    "quality": Form("angle", lambda q, omega, d: -np.arctan(np.abs(q)), True),
    "cs": Form("X", lambda uF, omega, d: -1e6 / (omega * uF), True),
    "cs_imag": Form("R", lambda uF, omega, d: 1e6 / (omega * np.abs(uF)), True),
    "cp": Form("B", lambda uF, omega, d: 1e-6 * omega * uF, True),
    "cp_imag": Form("G", lambda uF, omega, d: 1e-6 * omega * np.abs(uF), True),
    "c_modulus": Form("|Z|", lambda uF, omega, d: 1e6 / (omega * uF), True),
    "eps_real": Form("B", lambda epsilon, omega, d: omega * _EPSILON_0 * epsilon / d, True, True),
    "eps_imag": Form("G", lambda epsilon, omega, d: omega * _EPSILON_0 * np.abs(epsilon) / d, True, True),
    "m_real": Form("X", lambda modulus, omega, d: -modulus * d / (omega * _EPSILON_0), True, True),
    "m_imag": Form("R", lambda modulus, omega, d: np.abs(modulus) * d / (omega * _EPSILON_0), True, True),
}
# For a leading column's part, the parts that complete it, best first.
_COMPLETES = {"X": ("R", "angle", "|Z|"), "B": ("G", "angle", "|Z|"), "|Z|": ("angle", "R", "G")}


def partners_of(role: str) -> list[str]:
    """The roles that fix the impedance together with this one. Those that need no frequency come first."""
    completing = _COMPLETES[FORMS[role].part]
    found = [other for other, form in FORMS.items() if form.part in completing]
    return sorted(found, key=lambda other: (completing.index(FORMS[other].part), not FORMS[other].scales))


def impedance(columns: Mapping[str, Floats], omega: Floats, thickness_cm: float) -> np.ndarray:
    """Z from one or two columns, by role. A lone X gives NaN for R, and a lone B is taken to have no loss."""
    parts = {FORMS[role].part: FORMS[role].convert(values, omega, thickness_cm) for role, values in columns.items()}
    unknown = np.full(len(omega), np.nan)
    if "X" in parts:
        x = parts["X"]
        if "angle" in parts:
            return _complex(np.abs(x / np.tan(parts["angle"])), x)
        return _complex(_other_side(parts["|Z|"], x) if "|Z|" in parts else parts.get("R", unknown), x)
    if "B" in parts:
        b = parts["B"]
        if len(parts) == 1:
            return _complex(unknown, -1 / b)
        if "angle" in parts:
            return 1 / _complex(np.abs(b / np.tan(parts["angle"])), b)
        return 1 / _complex(parts["G"] if "G" in parts else _other_side(1 / parts["|Z|"], b), b)
    modulus = parts["|Z|"]
    if "angle" in parts:
        return np.asarray(modulus * np.exp(1j * parts["angle"]))
    if "R" in parts:
        return _complex(parts["R"], -_other_side(modulus, parts["R"]))
    return 1 / _complex(parts["G"], _other_side(1 / modulus, parts["G"]))


def _other_side(hypotenuse: Floats, side: Floats) -> Floats:
    return np.sqrt(np.maximum(hypotenuse**2 - side**2, 0))


def _complex(real: Floats, imaginary: Floats) -> np.ndarray:
    """Unlike `real + 1j * imaginary`, it keeps a NaN to its own part."""
    joined = real.astype(complex)
    joined.imag = imaginary
    return joined
