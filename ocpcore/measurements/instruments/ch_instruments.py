"""CH Instruments' potentiostats, converted to text."""

from ocpcore.measurements.instruments.instrument import NUMBER, Instrument

CH_INSTRUMENTS = Instrument(
    "CH Instruments", r"^instrument model: ?chi|^z\"/ohm$", {"bias_v": (rf"^init e \(v\) ?= ?{NUMBER}", 1.0)}
)
