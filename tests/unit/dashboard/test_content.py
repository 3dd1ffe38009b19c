"""Every figure and chart can be made, at any setting of its controls. No browser is needed for that."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ocpcore import System
from ocpcore import parameters as p
from ocpcore.paper import stored
from ocpcore.theory.models import MODELS
from ocpdash.charts.paper import FIGURES
from ocpdash.charts.theory.layer import Layer
from ocpdash.charts.theory.temperature import TemperatureChart, family, heat_map
from ocpdash.charts.theory.validity_map import trust_map
from ocpdash.charts.theory.voltage import VoltageChart, natural_span


def drawn(figure):
    """The number of points on a chart."""
    return sum(y is not None for trace in json.loads(figure.to_json())["data"] for y in trace["y"])


def ends(number):
    return st.sampled_from(number.stops or (number.low, number.default, number.high))


@pytest.mark.long
@settings(max_examples=25)
@given(st.builds(System, **{item.name: ends(item) for item in p.SYSTEM_PARAMETERS}), st.booleans(), st.booleans())
def test_no_setting_gives_an_exception_or_an_empty_chart(system, reduced, dipole_field):
    voltage = VoltageChart(system, natural_span(system, guides=True), reduced, log=True)
    temperature, layer = TemperatureChart(system, reduced, log=True), Layer(system)
    for model in MODELS:
        voltage.model(model, dipole_field)
        temperature.model(model, dipole_field)
    voltage.guides()
    temperature.peak()
    temperature.regimes()
    figures = voltage.figure, temperature.figure, family(system, [0, 600]).figure, heat_map(system, reduced)
    assert len(json.loads(trust_map(system, reduced).to_json())["data"][0]["z"]) > 40
    assert all(drawn(figure) > 50 for figure in (*figures, layer.bound_ions(), layer.ion_energy()))
    assert np.isfinite([layer.scene().deepest, layer.scene().electrodes[0]["width"]]).all()


def test_the_calibrated_curve_over_temperature_has_no_false_peak():
    chart = TemperatureChart(System())
    chart.model("calibrated")
    heights = chart.figure.curves[0]["y"]
    assert np.isfinite(heights).sum() > 30 and (np.diff(heights[np.isfinite(heights)]) < 0).all()


def test_systems_that_are_compared_each_have_their_own_limit():
    def limits(reduced, *others):
        charts = VoltageChart(System(), reduced=reduced), TemperatureChart(System(), reduced)
        for chart in charts:
            for other in others:
                chart.model("minimized", system=other)
        first, second = (
            {c["name"]: c["y"][0] for c in chart.figure.curves if "Helm" in c["name"]} for chart in charts
        )
        assert first == second
        return first

    # ε ε₀ / a for equal electrodes.
    expected = {"Helmholtz limit, ε = 5": 22.135, "Helmholtz limit, ε = 30": 6 * 22.135}
    assert limits(False, System(epsilon=30), System(gamma=2)) == pytest.approx(expected, rel=1e-4)
    assert limits(True, System(epsilon=30)) == {"Helmholtz limit": 1}
    assert limits(False, System(area_ratio="inf"))["Helmholtz limit, S₂/S₁ = ∞"] == pytest.approx(44.27, rel=1e-4)


def test_a_jump_is_drawn_as_a_jump():
    chart = VoltageChart(System(temperature=0), (-0.15, 0.15))
    chart.model("minimized", dipole_field=True)
    connector, curve = (one for one in json.loads(chart.figure.to_json())["data"] if "Helmholtz" not in one["name"])
    assert connector["name"].endswith("jump") and curve["y"].count(None) == connector["y"].count(None) == 2


@pytest.mark.parametrize("key", list(FIGURES)[1:])
def test_each_figure_of_the_paper_is_drawn(key):
    figure = FIGURES[key]
    charts = figure.draw([result for name in figure.sets for result in stored.results(name)], [])
    assert charts and all(drawn(chart) >= 20 for chart in charts)
