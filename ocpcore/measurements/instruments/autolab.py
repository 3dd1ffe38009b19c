"""Metrohm Autolab, exported in ZPlot's layout."""

from ocpcore.measurements.instruments.instrument import Instrument

AUTOLAB = Instrument("Autolab", r"^z60w data file", zero_bias_is_blank=True)
