"""A chart's exports for a paper and for Python, in Chromium."""

import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect


def script_against_chart(tab, key, script=None, simulate=False):
    """Runs a chart's script, and compares every series with the chart's CSV. Returns the script."""
    tab.traces(key)
    data = tab.download(tab.page.locator(f".st-key-chart_{key}").get_by_role("button", name="as CSV"))
    chart = pd.read_csv(io.BytesIO(data), comment="#", encoding="utf-8-sig")
    script = script or tab.export(key, "Download the Python script").decode()
    tab.page.keyboard.press("Escape")
    names = {}
    exec(script, names)
    names["SIMULATE"] = simulate
    if simulate:
        names["RECORDED"]["Monte Carlo"] = dict.fromkeys(("x", "y", "error"), ())
    series = names["compute"]()
    assert list(series) == list(chart.series.unique()) and len(names["draw"](series).data) == len(series)
    for name, rows in chart.groupby("series"):
        column = "z" if "z" in series[name] else "y"
        computed = series[name][column].ravel()
        assert computed[np.isfinite(computed)] == pytest.approx(rows.iloc[:, -3].to_numpy(), rel=1e-4), name
    return script


def test_the_copied_script_computes_the_theory_and_the_run_anew(visit):
    link = "?units=reduced&area_ratio=3&precision=0.05&pins=virial_0_0.02_2_900_inf_8_3_1"
    tab = visit(link, permissions=["clipboard-read", "clipboard-write"])
    tab.button("Run Monte Carlo").click()
    tab.shows("Finished")
    tab.wait("voltage", "plot.data.find(trace => trace.name === 'Monte Carlo')?.x.length > 15")
    tab.drawn()
    tab.button("Export").click()
    tab.button("Copy as Python").click()
    tab.shows("on the clipboard")
    script = tab.page.evaluate("navigator.clipboard.readText()")
    tab.button("Close").click()
    assert script.count("y = voltage_curve(") == 4
    script_against_chart(tab, "voltage", script, simulate=True)
    assert "y = temperature_curve(" in script_against_chart(tab, "temperature")


def test_maps_and_other_charts_have_scripts_too(visit):
    tab = visit("temperature")
    assert "z = [voltage_curve(" in script_against_chart(tab, "map")
    for key in "trust", "regimes":
        script_against_chart(tab, key)
    tab.go("Inside the layer")
    for key in "bound", "energy":
        script_against_chart(tab, key)
    tab.go("Your data")
    tab.button("Try a synthetic example").click()
    tab.wait_for_trace("fit", "Synthetic")
    tab.fit()
    assert script_against_chart(tab, "fit").count("y = voltage_curve(") >= 2


def test_a_figure_for_a_paper_has_its_size_and_names_and_nothing_clipped(visit):
    tab = visit("?models=minimized,gouy-chapman-stern,lattice-gas", color_scheme="dark")
    tab.traces("voltage")
    tab.button("Export").click()
    tab.page.get_by_label("Size").select_option("One column")
    name = "This <b>work</b> %{x}, under a name that is far too long for one line of so narrow a figure"
    tab.page.get_by_label("Name of Full theory").fill(name)
    tab.page.get_by_label("Name of Lattice gas").fill("")
    drawing = ElementTree.fromstring(tab.export("voltage", "Download the chart as SVG"))
    words = "".join(drawing.itertext())
    assert (drawing.get("width"), drawing.get("height")) == ("85mm", "75mm")
    assert name.replace(" ", "") in words.replace(" ", "") and "Lattice gas" not in words
    expect(tab.page.get_by_role("dialog").get_by_role("status")).to_be_empty()

    picture = Image.open(io.BytesIO(tab.export("voltage", "Download the chart as PNG")))
    assert picture.size == (1004, 886) and picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    grey = np.asarray(picture.convert("L"))
    assert grey.min() < 30 and min(grey[[0, -1]].min(), grey[:, [0, -1]].min()) > 250  # ink, and none at the edge

    tab.page.get_by_label("Type (pt)").fill("30")
    tab.page.get_by_label("Type (pt)").blur()
    tab.shows("The text does not fit")
