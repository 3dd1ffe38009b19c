"""The first page, in Chromium."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from ocpcore import System, read, voltage_curve

POINTS = "plot.data.find(trace => trace.name === 'Monte Carlo')"


def test_the_first_screen_makes_the_point_without_scrolling(visit):
    tab = visit()
    tab.shows("C(0) = 1.94 × Helmholtz")
    tab.shows("Paper's theory: 1.95")
    tab.drawn()
    for key in "voltage", "temperature":
        assert {"Calibrated (fitted to our simulations)", "Full theory", "Helmholtz limit"} <= set(tab.traces(key))
        assert tab.read(key, "plot.getBoundingClientRect().bottom") <= 768
        assert tab.read(key, "plot.getBoundingClientRect().top") < 230 and tab.read(key, "plot.clientHeight") > 520
    expect(tab.page.get_by_test_id("stSidebarLogo")).to_be_in_viewport()
    # The curves fill their own axis, and the glass and its labels have a strip above it.
    assert tab.read("voltage", "plot._fullLayout.yaxis.range") == [0, 50]
    lowest = "Math.max(...[...plot.querySelectorAll('.annotation')].map(one => one.getBoundingClientRect().bottom))"
    assert tab.read("voltage", f"{lowest} - plot.getBoundingClientRect().top <= plot._fullLayout.yaxis._offset")


def test_the_charts_stay_where_they_first_appear_and_level_on_a_narrower_screen(visit):
    late = []
    tab = visit(
        prepare=lambda page: page.route("**/words.js", lambda route: late.append(route)),
        drawn=False,
        viewport={"width": 1280, "height": 720},
    )
    top = "plot.getBoundingClientRect().top"
    first = tab.read("voltage", top)
    late[0].continue_()
    tab.shows("Paper's theory")
    tab.drawn()
    assert [tab.read(key, top) for key in ("voltage", "temperature")] == pytest.approx([first, first], abs=1)


def test_move_a_slider_run_see_the_points_sharpen_and_stop(visit):
    tab = visit("?precision=0.0001&guides=0")
    tab.nudge("Temperature T")
    expect(tab.page).to_have_url(re.compile("temperature=700"))
    tab.shows(f"theory: {voltage_curve(System(temperature=700), at=[0]).capacitance_over_helmholtz[0]:.2f}")
    box = tab.page.locator(".st-key-chart_voltage .plot").bounding_box()
    tab.page.mouse.move(box["x"] + 250, box["y"] + 150)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 450, box["y"] + 300, steps=4)
    tab.page.mouse.up()
    zoom = tab.read("voltage", "(plot.marked = true, plot._fullLayout.xaxis.range)")
    assert zoom[1] - zoom[0] < 0.7

    tab.button("Run Monte Carlo").click()
    tab.wait_for_trace("voltage", "Monte Carlo")
    noise = f"{POINTS}.error_y.array.reduce((a, b) => a + b)"
    tab.wait("voltage", f"{noise} < 0.7 * {tab.read('voltage', noise)}")
    tab.shows(re.compile(r"Running.*About \d+ (min|hours) left"))
    tab.button("Stop").click()
    tab.shows("Paused")
    assert tab.read("voltage", "plot.marked && plot._fullLayout.xaxis.range") == zoom  # never remounted

    height = tab.read("voltage", f"Math.max(...{POINTS}.y)")
    tab.nudge("Area ratio", "End")
    tab.wait("voltage", f"Math.max(...{POINTS}.y) > 1.9 * {height}")
    tab.nudge("Ion density")
    tab.wait_for_trace("voltage", "Monte Carlo", there=False)
    tab.shows("Not simulated yet")
    assert tab.read("voltage", "plot._fullLayout.xaxis.range") == zoom
    tab.page.mouse.dblclick(box["x"] + 300, box["y"] + 120)
    tab.wait("voltage", "plot._fullLayout.xaxis.range[1] - plot._fullLayout.xaxis.range[0] > 1")


def test_the_link_holds_the_whole_state(visit):
    tab = visit("?preset=glass&density=0.0777&models=minimized,zero-temperature")
    tab.button("Pin curve").click()
    tab.wait_for_trace("voltage", "Pinned")
    tab.nudge("Binding strength")
    tab.wait_for_trace("voltage", "Pinned: γ = 4")
    tab.page.get_by_text("Reduced", exact=True).click()
    tab.wait("voltage", "plot.layout.xaxis.title.text.includes('im')")
    other = visit(tab.link("units=reduced"))
    assert other.read("voltage", "plot.data") == tab.read("voltage", "plot.data")
    tab.go("Temperature")
    expect(tab.page).to_have_url(re.compile(r"/temperature\?density=0.0777&gamma=4.1"))
    for page in ("Inside the layer", "Your data", "Explore"):
        tab.go(page)
        expect(tab.page).to_have_title(re.compile(page))
        tab.traces("fit" if page == "Your data" else "voltage")
        expect(tab.box("Ion density")).to_have_value("0.0777")
        expect(tab.box("Temperature T")).to_have_value("600")


def test_downloads(visit, tmp_path):
    tab = visit("?models=minimized&area_ratio=inf")
    tab.traces("voltage")
    content = tab.download(tab.button("Download the data as CSV"))
    assert b"density=0.01" in content
    rows = pd.read_csv(io.BytesIO(content), comment="#", encoding="utf-8-sig").query("series == 'Full theory'")
    exact = voltage_curve(System(area_ratio="inf"), at=rows.voltage_V)
    assert rows.capacitance_uF_cm2.to_numpy() == pytest.approx(exact.capacitance_uF_cm2.to_numpy(), rel=1e-5)
    assert rows.valid.tolist() == exact.valid.tolist() and rows.voltage_V.is_unique
    assert read([("chart.csv", content)]).series[-1].name == "Full theory"
    drawing = tab.export("voltage", "Download the chart as SVG").decode()
    assert drawing.startswith("<svg") and "Helmholtz limit" in drawing


def test_uploads_stay_text_and_stay_with_their_visitor(visit):
    tab = visit()
    tab.page.get_by_text("Experiment: load").click()
    tab.upload(("letter.txt", b"Dear colleague,\nno table here.\n"))
    tab.shows("There are no rows with two or more columns of numbers")
    name = "=1+1 %{meta.name} %{fullData.ocp.name} <a href='http://x'>y</a>"
    tab.upload(("synthetic.csv", f"series,voltage_V,capacitance_uF_cm2\n{name},0,30\n{name},0.5,20\n".encode()))
    tab.wait_for_trace("voltage", "=1+1")
    expect(tab.page.locator(".st-key-chart_voltage .legendtext", has_text="=1+1")).to_have_text(name)
    expect(tab.page.locator(".plot a")).to_have_count(0)
    assert f"\n'{name},0,30" in tab.download(tab.button("Download the data as CSV")).decode()
    assert not any("1+1" in trace for trace in visit().traces("voltage"))


def test_the_headline_is_on_the_right_side_of_the_limit_and_a_run_says_who_is_off(visit):
    tab = visit("?density=0.016&epsilon=30&temperature=298.15&precision=0.01")
    tab.shows(re.compile(r"C\(0\) = 0\.9[89]\d × Helmholtz"))
    tab.shows("Paper's theory: 1.21")
    tab.button("Run Monte Carlo").click()
    tab.shows("Finished")
    expect(tab.page.locator(".ocp-facts")).to_have_count(1)
    expect(tab.page.locator(".ocp-facts div", has_text="Run: ")).to_have_text(
        re.compile(r"Run: 0\.9\d+ ± 0\.0\d+The paper's theory is 2\d% too high\.$")
    )
    assert tab.read("voltage", "plot.getBoundingClientRect().bottom") <= 768
    assert b"no part of the paper" in tab.download(tab.button("Download the data as CSV"))
    tab.nudge("Ion density", "End")
    tab.shows("Calibrated: none")
    expect(tab.page.get_by_text("Run: ")).to_have_count(0)
