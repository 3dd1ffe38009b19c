"""What the page Your data says about a fit. The data are synthetic."""

import numpy as np
import pytest

from ocpcore import Series, System, fit, voltage_curve
from ocpcore.measurements.fitting import report
from ocpdash.charts.measurements import fits
from ocpdash.ui.data import fit_controls, fitting

MODEL = "lattice-gas"  # quick to compute
SYSTEM = System(density=0.003, temperature=300, area_ratio="inf", epsilon=10)
VOLTS = np.linspace(-0.4, 0.4, 21)


def synthetic(name, kelvins=None, **changes):
    heights = voltage_curve(SYSTEM.replace(**changes), MODEL, at=VOLTS).capacitance_uF_cm2.to_numpy()
    return Series(name, VOLTS, heights, kelvins and np.full(len(VOLTS), kelvins))


@pytest.fixture(scope="module")
def two():
    return [synthetic("weak"), synthetic("*b* [c](d) :smile:", density=0.03)]


@pytest.fixture(scope="module")
def apart(two):
    return fit(two, SYSTEM, MODEL, "density", separate="density")


def test_epsilon_takes_the_place_of_gamma_in_a_mean_field_model():
    assert fit_controls.free_for(MODEL, ("density", "gamma")) == ("density", "epsilon")
    assert fit_controls.free_for(MODEL, ("gamma", "epsilon")) == ("epsilon",)
    assert fit_controls.free_for("minimized", ("density", "gamma")) == ("density", "gamma")
    assert "has no γ" in fit_controls.lacking(MODEL, ("density", "gamma"))
    assert not fit_controls.lacking(MODEL, ("density", "epsilon"))


def test_the_values_held_fixed_are_listed(two, apart):
    said = "Held fixed: T = 300 K, ε = 10, S₂/S₁ = ∞, offset = 0 V, a = 2 Å, Z = 1."
    assert report.held_in_words(apart, two) == said
    assert not report.advice(apart, two)


@pytest.mark.parametrize(
    ("kelvins", "held", "tries"),
    [
        ([None], "T = 600 K,", "setting the temperature to your sample's (this fit took 600 K), or "),
        ([350.0, None], "T = 600 K where", "setting the temperature to your sample's (this fit took 600 K), or "),
        ([350.0], "T as the data give it", ""),
    ],
)
def test_a_miss_says_what_to_try(kelvins, held, tries):
    series = [synthetic(str(own), own, epsilon=40) for own in kelvins]
    found = fit(series, SYSTEM.replace(temperature=600), MODEL, "density")
    assert held in report.held_in_words(found, series)
    assert report.advice(found, series) == f"Try {tries}freeing ε or the offset."


@pytest.mark.parametrize(("height", "off"), [(0.01, True), (100.0, False)])
def test_a_curve_above_the_chart_says_so(height, off):
    series = Series("cold", np.zeros(3), np.full(3, height), np.array([300.0, 350.0, 400.0]))
    figure = fits.overlay(SYSTEM, MODEL, [series], over_temperature=True)
    assert figure.curves[0]["name"].endswith("at the sliders' values" + " (off the chart)" * off)


def test_the_residuals_have_a_key_to_their_colours(two, apart):
    traces = fits.residuals(two, fits.Fitted(two, [apart])).traces
    key = {trace["name"]: trace["marker"]["color"] for trace in traces if trace.get("showlegend", True)}
    drawn = [trace["marker"]["color"] for trace in traces if len(trace["x"]) > 1]
    assert [key[one.name] for one in two] == drawn


def test_links_name_their_series_as_text(two, apart):
    labels = [label.replace("\N{WORD JOINER}", "|") for label in fitting.link_labels(apart, two).values()]
    assert labels == ["Take these to Explore: weak", r"Take these to Explore: \*b\* \[c\]\(d\) \:|smile\:"]


def test_a_warning_names_the_page_s_control(two):
    (warning,) = (each for each in fit(two, SYSTEM, MODEL, "density").warnings if "(separate)" in each)
    assert fitting.for_the_page(warning).endswith("its own density: choose Na³ under “Each series has its own”.")
