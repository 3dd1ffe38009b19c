"""Gamry's Framework (.DTA)."""

from ocpcore.measurements.instruments.instrument import NUMBER, Instrument

GAMRY = Instrument(
    "Gamry",
    r"^explain$|^zcurve\b",
    {"area_cm2": (rf"^area quant {NUMBER}", 1.0), "scan_rate_v_s": (rf"^scanrate quant {NUMBER}", 1e-3)},
    bias_note="The VDC setting is not used, as it may be relative to open circuit.",
    probe_kelvins=(150.0, 700.0),
)
