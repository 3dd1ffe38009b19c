"""BioLogic's EC-Lab and BT-Lab, exported as text (.mpt)."""

from ocpcore.measurements.instruments.instrument import NUMBER, Instrument

BIOLOGIC = Instrument(
    "BioLogic",
    r"^(ec|bt)-lab ascii|^-im\(z\)/ohm$",
    {"scan_rate_v_s": (rf"^de/dt {NUMBER}.*\nde/dt unit mv/s", 1e-3)},
    voltage=r"<?ewe>?/v",
)
