"""Any pair of quantities that fixes an impedance gives the same capacitance.

The sample is 50 Ω in series with 20 µF/cm², on 0.5 cm² and 2 mm thick. Each column is worked out here from its
definition.
"""

import numpy as np
import pytest
from scipy.constants import epsilon_0

HERTZ = np.array([1e4, 1e3, 100, 10])
OMEGA = 2 * np.pi * HERTZ
Z = 50 + 1 / (1j * OMEGA * 10e-6)
Y = 1 / Z
C = Y / (1j * OMEGA)
EPSILON = C / (epsilon_0 * 0.5e-4 / 2e-3)
D, PHASE = Z.real / -Z.imag, np.angle(Z, deg=True)
OPTIONS = {"area_cm2": 0.5, "thickness_mm": 2, "bias_v": 0}

PAIRS = {
    "Z' (Ω),-Z'' (Ω)": (Z.real, -Z.imag),
    "Z′/kOhm,Z″/kOhm": (Z.real / 1e3, Z.imag / 1e3),
    "Real part of Z (ohm cm2),Imaginary part of Z (ohm cm2)": (Z.real / 2, Z.imag / 2),
    "Z_re,Z_im": (Z.real, Z.imag),
    "R,X": (Z.real, Z.imag),
    "Rs (Ohm),Reactance (Ohm)": (Z.real, Z.imag),
    "|Z| (Ω),-Phase (°)": (abs(Z), -PHASE),
    "Z / Ohm,neg. Phase / °": (abs(Z), -PHASE),
    "Zmod,Zphz": (abs(Z), PHASE),
    "Z (ohm),theta (rad)": (abs(Z), np.angle(Z)),
    "|Z|/Ohm,Re(Z)/Ohm": (abs(Z), Z.real),
    "Re(Y)/Ohm-1,Im(Y)/Ohm-1": (Y.real, Y.imag),
    "G (mS),B (mS)": (1e3 * Y.real, 1e3 * Y.imag),
    "Y' (S/cm2),Y'' (S/cm2)": (2 * Y.real, 2 * Y.imag),
    "|Y| (S),Phase(Y)/deg": (abs(Y), -PHASE),
    "Cp (nF),D": (1e9 * C.real, D),
    "CP (F),TAN DELTA": (C.real, D),
    "Cp (F),Q": (C.real, 1 / D),
    "Cp (F),G (µS)": (C.real, 1e6 * Y.real),
    "C (F),G (S)": (C.real, Y.real),
    "Cp (F),Rp (Ohm)": (C.real, 1 / Y.real),
    "Cp (F),R (Ohm)": (C.real, 1 / Y.real),
    "Cp (F),Phase (deg)": (C.real, PHASE),
    "C' (F),C'' (F)": (C.real, -C.imag),
    "|C| [F],Phi [Deg]": (abs(C), PHASE),
    "Cs (uF),D": (10 + 0 * D, D),
    "Cs (uF),Rs (Ohm)": (10 + 0 * D, Z.real),
    "Cs' [F],Cs'' [F]": (1e-5 + 0 * D, 1 / (OMEGA * Z.real)),
    "Rp (Ohm),Xp (Ohm)": (1 / Y.real, -1 / Y.imag),
    "ε′,ε″": (EPSILON.real, -EPSILON.imag),
    "Permittivity',Tan(Delta)": (EPSILON.real, D),
    "Eps',Sig' [S/cm]": (EPSILON.real, Y.real * 0.2 / 0.5),
    "Modulus',Modulus''": ((1 / EPSILON).real, (1 / EPSILON).imag),
}


@pytest.mark.parametrize("header", PAIRS)
def test_every_pair_gives_the_whole_impedance(paste, table, header):
    reading = paste(table(f"Frequency (Hz),{header}", HERTZ, *PAIRS[header]), frequency_hz=1e3, **OPTIONS)
    assert reading.series[0].capacitance_uF_cm2 == pytest.approx([20], rel=1e-6)
    np.testing.assert_allclose(reading.spectra[0].impedance_ohm_cm2, 0.5 * Z, rtol=1e-6)


def test_a_lone_parallel_capacitance_is_used_with_a_warning(paste, table):
    for text, remedy in (
        (table("U (V),Cp (F)", [0], C.real[1]), "Export D"),
        (table("U (V),Cp (F),G (S)", [0], C.real[1], Y.real[1]), "Give the frequency"),
    ):
        reading = paste(text, area_cm2=0.5)
        assert reading.series[0].capacitance_uF_cm2 == pytest.approx([2e6 * C.real[1]])
        assert "used alone" in reading.warnings[0] and remedy in reading.warnings[0]
    assert paste(text, area_cm2=0.5, frequency_hz=1e3).series[0].capacitance_uF_cm2 == pytest.approx([20])


def test_a_loss_tangent_needs_no_frequency(paste, table):
    text = table("U (V),Cp (F),D", [0], C.real[1], D[1])
    assert paste(text, area_cm2=0.5).series[0].capacitance_uF_cm2 == pytest.approx([20])


def test_the_phase_gives_away_a_column_of_minus_im_z(paste, table, refusal):
    text = table("freq / Hz,neg. Phase / °,Z' / Ohm,Z'' / Ohm", HERTZ, -PHASE, Z.real, -Z.imag)
    assert paste(text, frequency_hz=100, **OPTIONS).series[0].capacitance_uF_cm2 == pytest.approx([20])
    assert (
        "other sign" in refusal(paste, table("f (Hz),Z' / Ohm,Z'' / Ohm", HERTZ, Z.real, -Z.imag), **OPTIONS).reason
    )


@pytest.mark.parametrize(
    ("header", "errors"),
    [("dC", 3), ("error", 3), ("C_err", 3), ("σC (F/m²)", 300), ("± (%)", 0.6), ("dU", None), ("V error", None)],
)
def test_a_column_of_errors(paste, header, errors):
    (series,) = paste(f"U (V),C (uF/cm2),{header}\n0,20,3").series
    assert series.error_uF_cm2 == (None if errors is None else pytest.approx([errors]))


@pytest.mark.parametrize(
    ("header", "against"), [("E vs Ag/AgCl (V)", True), ("Ewe/V", True), ("E (V vs. SCE)", True), ("U (V)", False)]
)
def test_a_reference_electrode_is_noticed(paste, header, against):
    assert paste(f"{header},C (uF/cm2)\n0,20").series[0].against_reference is against


@pytest.mark.parametrize("name", ["Phase 1", "Rs sample", "Glass A", "C'", "Pt", "Time 1 h"])
def test_a_sample_s_name_does_not_hide_its_capacitance(paste, name):
    assert len(paste(f"U (V),{name} (uF/cm2),other (uF/cm2)\n0,20,30").series) == 2


BARE = ("", HERTZ, Z.real, Z.imag)
CURVE_UNITS = {"voltage_unit": "V", "capacitance_unit": "uF/cm2"}


def test_the_user_can_say_what_each_column_is(paste, table, refusal):
    assert refusal(paste, table(*BARE)).option == "columns"
    for columns, text in (
        ("frequency,Zreal,Zimag", table(*BARE)),
        ("f (kHz),skip,-Z'' (mΩ)", table("a,b,e", HERTZ / 1e3, 0, -1e3 * Z.imag)),
        (["Zmod", "phase(rad)", None, "frequency"], table("m (kOhm),p,n,nu", abs(Z) / 1e3, np.angle(Z), 1, HERTZ)),
    ):
        reading = paste(text, columns=columns, frequency_hz=100, **OPTIONS)
        assert reading.series[0].capacitance_uF_cm2 == pytest.approx([20])


VOLTS = np.array([-0.2, -0.1, 0.1, 0.2])


@pytest.mark.parametrize(
    ("columns", "answers", "cause"),
    [
        (("U (V),Z' (Ohm),n", VOLTS, Z.real, 7), {"value_column": 2}, "in Ω"),
        (("U (V),Zreal,n", VOLTS, Z.real, 7), {"value_column": 2}, "ohms"),
        (("U (V),Capacitance (Ohm)", VOLTS, Z.real), {"value_column": 2}, "in Ω"),
        (("U (V),Zimag (Ohm)", VOLTS, -Z.imag), {"columns": "voltage,capacitance"}, "in Ω"),
        (("U (V),Angle (deg),n", VOLTS, -PHASE, 7), {"value_column": 2}, "degrees"),
        (("U (V),Phase", VOLTS, -PHASE), {"columns": "voltage,Cs"}, "degrees"),
        (("U (V),Current (A)", VOLTS, 1), {"value_column": 2}, "in A"),
        (("Pt,U (V),n", [5, 6, 7, 8], VOLTS, 7), {"value_column": "Pt"}, "row numbers"),
        (("", [1, 2, 3, 4], VOLTS, 7), {"voltage_column": 2, "value_column": 1}, "row numbers"),
        (("", [0, 1, 2, 3], VOLTS), {"columns": "capacitance,voltage"}, "row numbers"),
        (("", VOLTS, Z.imag), {}, "ohms"),
        (BARE, {"voltage_column": 1, "value_column": 2}, "spectrum in ohms"),
        (BARE, {"columns": ",voltage,capacitance"}, "ohms"),
        (BARE, {"columns": "voltage,capacitance"}, "spectrum in ohms"),
        (("f (Hz),first,other", HERTZ, Z.real, Z.imag), {"value_column": 2}, "ohms"),
        (("Freq (Hz),C (uF/cm2)", HERTZ, 20), {"voltage_column": 1}, "in Hz"),
        (("f (Hz),|Z| (Ohm)", HERTZ, abs(Z)), {"value_column": 2}, "phase"),
        (BARE, {"columns": "frequency,,capacitance(ohm)"}, "names no quantity"),
        (BARE, {"columns": "frequency,Zreal(F),Zimag"}, "names no quantity"),
        (BARE, {"columns": "frequency,Zreal(S),Zimag"}, "cannot be in"),
        (("U (V),R,n", VOLTS, Z.real, 7), {"value_column": "R"}, "ohms"),
        (BARE, {"columns": "frequency,Zreal,Zimag,voltage"}, "has 3"),
        (("n,Zreal,Zimag", HERTZ, Z.real, Z.imag), {"frequency_hz": 100}, "frequenc"),
    ],
)
def test_no_answer_makes_a_capacitance_of_something_else(paste, table, refusal, columns, answers, cause):
    assert cause in refusal(paste, table(*columns), **CURVE_UNITS, **OPTIONS, **answers).reason
