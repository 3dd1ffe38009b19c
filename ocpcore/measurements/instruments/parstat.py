"""Princeton Applied Research's Parstat and PowerSuite, exported as text."""

from ocpcore.measurements.instruments.instrument import Instrument

PARSTAT = Instrument("Parstat", r"^zim \(ohms\)$")
POWERSUITE = Instrument("PowerSuite", r"^zimg$")
