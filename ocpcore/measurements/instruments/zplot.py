"""Scribner's ZPlot (.z)."""

from ocpcore.measurements.instruments.instrument import NUMBER, Instrument

ZPLOT = Instrument(
    "ZPlot",
    r"^zplot|^z''\(b\)$",
    {
        "area_cm2": (rf"^surface area: ?{NUMBER}", 1.0),
        "bias_v": (rf"^potential-dc: ?{NUMBER}", 1.0),
        "open_circuit_v": (rf"^open circuit potential \(v\): ?{NUMBER}", 1.0),
    },
    zero_bias_is_blank=True,
    bias_unused=r"^experiment type:.*control current",
)
