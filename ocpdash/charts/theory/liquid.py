"""The theories that stand beside a simulated liquid."""

from collections.abc import Sequence

from ocpcore import Liquid, Result, Series
from ocpcore.parameters import DENSITY
from ocpdash.charts.theory.temperature import TemperatureChart
from ocpdash.charts.theory.voltage import Span, VoltageChart, natural_span, simulated_span

ONE_COMPONENT = "One-component theory"


def add_theories(chart: VoltageChart | TemperatureChart, liquid: Liquid) -> None:
    """The one-component theory at the paper's mapping of Na³, and the mean-field ones at the true density."""
    chart.model("minimized", name=ONE_COMPONENT)
    smeared = liquid.system.replace(density=min(max(liquid.bulk_density, DENSITY.low), DENSITY.high))
    for model in ("gouy-chapman-stern", "lattice-gas"):
        chart.model(model, system=smeared)


def liquid_span(liquid: Liquid, results: Sequence[Result], series: Sequence[Series] = ()) -> Span:
    """Rounded, so that the axis holds still while the points settle."""
    low, high = simulated_span(results, natural_span(liquid.system, series))
    step = (high - low) / 8
    step = float(f"{step:.0e}")
    return low // step * step, -(-high // step) * step
