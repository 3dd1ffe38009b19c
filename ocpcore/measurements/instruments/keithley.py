"""The C–V unit of Keithley's 4200, whose headings name the terminals (Cp_AB) and no unit."""

from ocpcore.measurements.instruments.instrument import Instrument

KEITHLEY = Instrument(
    "Keithley",
    r"^(c[ps]|dcv)[_ ][a-z]{2}$",
    unitless=("voltage", "frequency", "impedance", "admittance", "capacitance"),
)
