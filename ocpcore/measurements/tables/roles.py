"""What a column can hold."""

from typing import NamedTuple


class Role(NamedTuple):
    """`word` is a heading that means it, `title` its name in a message, and `quantity` that of its unit."""

    word: str
    title: str
    quantity: str = ""


ROLES = {
    "voltage": Role("voltage", "Voltage", "voltage"),
    "capacitance": Role("capacitance", "Capacitance", "capacitance"),
    "error": Role("error", "Error of C", "capacitance"),
    "charge": Role("charge", "Charge", "charge"),
    "frequency": Role("frequency", "Frequency", "frequency"),
    "z_real": Role("Zreal", "Re Z", "impedance"),
    "z_imag": Role("Zimag", "Im Z", "impedance"),
    "z_modulus": Role("Zmod", "|Z|", "impedance"),
    "phase": Role("phase", "Phase of Z", "angle"),
    "temperature": Role("temperature", "Temperature", "temperature"),
    "current": Role("current", "Current", "current"),
    "time": Role("time", "Time", "time"),
    "cs": Role("Cs", "Series C", "capacitance"),
    "cp": Role("Cp", "Parallel C", "capacitance"),
    "loss": Role("D", "Loss tangent D"),
    "rp": Role("Rp", "Parallel R", "impedance"),
    "y_real": Role("Yreal", "Conductance G", "admittance"),
    "y_imag": Role("Yimag", "Susceptance B", "admittance"),
    "y_modulus": Role("Ymod", "|Y|", "admittance"),
    "y_phase": Role("Yphase", "Phase of Y", "angle"),
    "eps_real": Role("EpsReal", "Permittivity ε′"),
    "eps_imag": Role("EpsImag", "Permittivity ε″"),
    "series": Role("series", "Name of the series"),
    "cp_imag": Role("CpImag", "Im C", "capacitance"),
    "cs_imag": Role("CsImag", "Cs″", "capacitance"),
    "c_modulus": Role("Cmod", "|C|", "capacitance"),
    "xp": Role("Xp", "Parallel X", "impedance"),
    "resistance": Role("R", "Resistance", "impedance"),
    "quality": Role("quality", "Quality factor"),
    "m_real": Role("Mreal", "Electric modulus M′"),
    "m_imag": Role("Mimag", "Electric modulus M″"),
    "conductivity": Role("conductivity", "Conductivity", "conductivity"),
    "exponent": Role("exponent", "Exponent"),
    "index": Role("index", "Row number"),
}
# A capacitance can come from one of these, alone or with a second column.
LEADING = frozenset(
    {"capacitance", "charge", "z_imag", "z_modulus", "cs", "cp", "y_imag", "y_modulus", "eps_real", "xp", "m_real"}
    | {"c_modulus"}
)


def quantity_of(role: str) -> str:
    return ROLES[role].quantity if role in ROLES else ""
