"""Sliders in Chromium: dragging, touch, keys and typing."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from ocpcore import System, voltage_curve
from ocpdash import layout
from tests.support.harness import SERVE, serving

PHONE = {"viewport": {"width": 390, "height": 740}, "has_touch": True, "is_mobile": True}
RANGES = "[plot._fullLayout.xaxis.range, plot._fullLayout.yaxis.range]"


def moving(tab, key, name):
    return tab.page.locator(f".st-key-chart_{key} .ocp-overlay path[data-name^='{name}']")


def moving_curve(tab, name):
    """Volts and µF/cm², read back from the pixels."""
    pixels = np.array(re.findall(r"([-\d.]+) ([-\d.]+)", moving(tab, "voltage", name).get_attribute("d")), float)
    (left, right), (bottom, top) = tab.read("voltage", RANGES)
    width, height = tab.read("voltage", "[plot._fullLayout.xaxis._length, plot._fullLayout.yaxis._length]")
    return left + pixels[:, 0] / width * (right - left), top - pixels[:, 1] / height * (top - bottom)


def test_a_held_slider_shows_the_true_curve_and_its_release_gives_the_link(visit):
    tab = visit()
    axes, before, entries = tab.read("voltage", RANGES), tab.link("density="), tab.page.evaluate("history.length")
    tab.hold("Temperature T", 23)
    kelvin = float(tab.box("Temperature T").input_value())
    assert 1500 < kelvin < 2000 and kelvin % 100  # between the stops
    system = System(temperature=kelvin)
    tab.shows(f"Paper's theory: {voltage_curve(system, at=[0]).capacitance_over_helmholtz[0]:#.3g}")
    expect(tab.page.locator(".st-key-chart_temperature .ocp-overlay text")).to_have_text(f"{kelvin:g} K")
    volts, drawn = moving_curve(tab, "Full theory")
    assert drawn == pytest.approx(voltage_curve(system, at=volts).capacitance_uF_cm2.to_numpy(), abs=0.1)
    expect(tab.page.locator(".st-key-chart_voltage .trace.ocp-ghost").first).to_have_css("opacity", "0.22")
    assert tab.read("voltage", RANGES) == axes and tab.link("density=") == before

    tab.page.mouse.up()
    link = tab.link(f"temperature={kelvin:g}&")
    expect(tab.page.locator(".ocp-overlay, .ocp-ghost")).to_have_count(0)
    other = visit(link)
    for key in "voltage", "temperature":
        assert other.read(key, f"[plot.data, {RANGES}]") == tab.read(key, f"[plot.data, {RANGES}]")
    assert tab.read("voltage", RANGES) != axes and tab.page.evaluate("history.length") == entries


def test_the_axis_makes_room_for_a_curve_that_would_leave_it(visit):
    tab = visit("?models=minimized")
    axes = tab.read("voltage", RANGES)
    start = tab.hold("Temperature T", -40)
    system = System(temperature=tab.box("Temperature T").input_value())
    peak = voltage_curve(system).capacitance_uF_cm2.max()
    assert peak > 1.3 * axes[1][1]
    tab.shows(f"{voltage_curve(system, at=[0]).capacitance_uF_cm2[0]:.3g} µF/cm²")
    assert moving_curve(tab, "Full theory")[1].max() == pytest.approx(peak, rel=0.01)
    assert tab.read("voltage", RANGES)[1][1] > peak
    expect(tab.page.locator(".st-key-chart_voltage .trace.ocp-ghost").first).to_have_css("opacity", "0.22")
    tab.page.mouse.move(*start)
    tab.page.mouse.up()
    tab.wait("voltage", f"plot._fullLayout.yaxis.range[1] === {axes[1][1]}")
    expect(tab.button("Show the whole chart again")).to_have_count(0)


def test_between_frames_the_curve_is_blended_from_its_neighbours(visit):
    def withhold_exact_frames(page):
        # No timer of the pause before an exact frame ever fires.
        page.add_init_script(
            "const wait = setTimeout;"
            "setTimeout = (f, ms, ...a) => ms && ms === window.rest ? -++withheld : wait(f, ms, ...a)"
        )

    tab = visit("?temperature=100&models=minimized", prepare=withhold_exact_frames)
    tab.page.evaluate(
        "async path => Object.assign(window, {rest: (await import(path)).REST_MS, withheld: 0}) && 0",
        f"./{layout.asset_path('drag/drag.js')}",
    )
    tab.hold("Binding strength", 38)
    system = System(temperature=100, gamma=tab.box("Binding strength").input_value())
    assert round(system.gamma * 100) % 10
    tab.shows(f"{voltage_curve(system, at=[0]).capacitance_uF_cm2[0]:.3g} µF/cm²")
    volts, drawn = moving_curve(tab, "Full theory")
    assert tab.page.evaluate("withheld") > 0
    assert len(volts) == 200 and np.ptp(np.diff(volts)) > 1e-3  # points evenly along the line, and no frame's own
    assert np.median(abs(drawn / voltage_curve(system, at=volts).capacitance_uF_cm2 - 1)) < 0.005


def test_a_runs_points_leave_at_the_first_move_and_return_with_the_slider(visit):
    tab = visit("?precision=0.05&seed=3")
    tab.button("Run Monte Carlo").click()
    tab.shows("Run: ")
    tab.shows("Finished")
    start = tab.hold("Ion density", 12)
    expect(tab.page.locator(".st-key-chart_voltage .trace:has(.point)")).to_have_css("opacity", "0")
    expect(tab.page.get_by_text("Run: ")).to_have_count(0)
    tab.page.mouse.move(start[0] + 1, start[1])  # a pixel off, and caught
    expect(tab.box("Ion density")).to_have_value("0.01")
    expect(tab.page.locator(".st-key-chart_voltage .trace:has(.point)")).to_have_css("opacity", "1")
    tab.shows("Run: ")


@pytest.mark.parametrize(
    ("page", "slider", "key", "curve"),
    [
        ("temperature", "Ion density", "regimes", "Crystal"),
        ("layer", "Area ratio", "voltage", "Full theory"),
        ("liquids", "Size ratio", "liquid", "One-component"),
        ("data", "Binding strength", "fit", "Calibrated"),
        ("lessons?lesson=4&step=2", "Ion density", "lesson_10", "Full theory"),
    ],
)
def test_every_page_follows_to_both_ends_of_a_slider(visit, page, slider, key, curve):
    tab = visit(page)
    if "lesson" in page:
        tab.predict()
    tab.traces(key)
    x, y = tab.hold(slider, 15)
    expect(moving(tab, key, curve)).to_have_attribute("d", re.compile("L"))
    overlay = f"(document.querySelector('.st-key-chart_{key} .ocp-overlay')?.innerHTML ?? '')"
    for end in -600, 600:
        before = tab.page.evaluate(overlay)
        tab.page.mouse.move(x + end, y, steps=3)
        tab.page.wait_for_function(f"before => {overlay} !== before", arg=before)
    tab.page.mouse.up()
    expect(tab.page.locator(".ocp-overlay, .ocp-stale, .ocp-adrift")).to_have_count(0)


def test_without_the_fast_path_a_slider_works_on_release(visit):
    tab = visit(prepare=lambda page: page.route_web_socket("**/ocp-frames", lambda socket: socket.close()))
    tab.traces("voltage")
    tab.hold("Temperature T", -400)
    expect(tab.box("Temperature T")).to_have_value("0")
    tab.page.mouse.up()
    tab.shows("C(0) = 4.78 × Helmholtz")
    tab.wait_for_trace("voltage", "Full theory, jump")


def test_dragging_and_back_work_under_a_sub_path(visit, tmp_path):
    with serving((*SERVE[:-1], "--base-path", "lab/ocp", "--port"), "lab/ocp/", OCP_DATA_DIR=tmp_path) as server:
        tab = visit("lab/ocp/layer", server.url)
        tab.traces("voltage")
        tab.hold("Binding strength", 400)
        expect(moving(tab, "voltage", "Full theory")).to_have_attribute("d", re.compile("L"))
        tab.page.mouse.up()
        expect(tab.page).to_have_url(re.compile(r"/lab/ocp/layer\?density=0.01&gamma=8&"))
        tab.go("Explore")
        expect(tab.page).to_have_url(re.compile(r"/lab/ocp/\?density=0.01&gamma=8&.*pins="))
        tab.page.go_back()
        expect(tab.page).to_have_title(re.compile("Inside the layer"))


def test_keys_go_from_stop_to_stop_and_a_screen_reader_hears_the_value(visit):
    tab = visit("?temperature=640")
    slider = tab.page.get_by_role("slider", name="Temperature T (K)")
    for key, value in ("ArrowRight", 700), ("ArrowUp", 800), ("ArrowLeft", 700), ("Home", 0), ("End", 100000):
        slider.press(key)
        expect(slider).to_have_attribute("aria-valuetext", re.compile(f"^{value} K, .* °C$"))
    expect(tab.page).to_have_url(re.compile("temperature=100000&"))
    expect(slider).to_be_focused()
    # What a screen reader's own step does.
    slider.evaluate("s => { s.value = 0.5; for (const e of ['input', 'change']) s.dispatchEvent(new Event(e)); }")
    expect(tab.page).to_have_url(re.compile("temperature=700&"))


def test_values_are_typed_in_a_laboratorys_units(visit):
    tab = visit("?density=0.5M&diameter=4")
    expect(tab.box("Ion density")).to_have_value("0.0192709")
    tab.type("Ion density", "2×10²¹ cm⁻³")
    tab.type("Temperature T", "25 °C")
    tab.type("Binding strength", "12,5")  # beyond the slider's end
    expect(tab.page).to_have_url(re.compile("density=0.128&gamma=12.5&temperature=298.15&"))
    expect(tab.page.get_by_role("group", name="Ion density")).to_contain_text("2×10²¹ cm⁻³")
    tab.type("Ion density", "5e22/cm3")
    expect(tab.page.get_by_role("alert")).to_contain_text("is Na³ = 3.2 for ions 4 Å wide")
    expect(tab.box("Ion density")).to_have_value("5e22/cm3")
    expect(tab.page).to_have_url(re.compile("density=0.128&"))
    tab.type("Ion density", "5e20/cm3")
    expect(tab.box("Ion density")).to_have_value("0.032")
    expect(tab.page.get_by_role("alert")).to_have_count(0)


@pytest.mark.parametrize(
    ("page", "slider", "key"),
    [("", "Temperature T", "voltage"), ("lessons?lesson=5&step=1", "Temperature T", "lesson_12")],
)
def test_on_a_phone_a_finger_moves_a_slider_under_its_curve(visit, page, slider, key):
    tab = visit(page, **PHONE)
    if page:
        tab.predict()
        tab.page.locator(".st-key-ocp_picture").evaluate("picture => picture.scrollIntoView()")
    tab.traces(key)
    tab.drawn()
    if not page:
        tab.button(f"Show {slider}").tap()
    expect(tab.button("Run Monte Carlo")).to_be_in_viewport(ratio=1)
    box, dock = (one.bounding_box() for one in (tab.page.get_by_role("slider"), tab.page.locator(".ocp-dock")))
    assert tab.read(key, "plot.getBoundingClientRect().bottom") <= dock["y"] + 8
    finger, y = tab.page.context.new_cdp_session(tab.page), box["y"] + box["height"] / 2
    for kind, share in ("touchStart", 0.48), ("touchMove", 0.55), ("touchMove", 0.6):
        finger.send(
            "Input.dispatchTouchEvent",
            {"type": kind, "touchPoints": [{"x": box["x"] + share * box["width"], "y": y}]},
        )
    expect(moving(tab, key, "Full theory")).to_have_attribute("d", re.compile("L"))
    expect(tab.page).to_have_url(re.compile("temperature=600&"))
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(tab.page).to_have_url(re.compile(r"temperature=2\d\d\d&"))
