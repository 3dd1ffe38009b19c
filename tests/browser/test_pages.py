"""The other pages, in Chromium."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from ocpdash.views.registry import PAGES
from tests.support.harness import serving
from tests.support.paths import RELEASED_RUNS

TITLES = {page.name: page.title for page in PAGES}
SMALL = "density=0.05&temperature=2500&cell=8x8x6"


@pytest.mark.parametrize("name", TITLES)
def test_each_page_fits_a_phone_in_the_dark(visit, name):
    tab = visit(name * (name != "explore"), viewport={"width": 390, "height": 800}, color_scheme="dark")
    expect(tab.page).to_have_title(f"{TITLES[name]} · OCP Explorer")
    if name not in ("runs", "teacher"):
        label = tab.page.locator(".plot .xtitle").first
        ink = tab.page.locator(".ocp-title").evaluate("title => getComputedStyle(title).color")
        assert int(re.findall(r"\d+", ink)[0]) > 200
        expect(label).to_have_css("fill", ink)
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_temperature_streams_a_point_for_each_temperature(visit):
    tab = visit(f"temperature?{SMALL}&simulated=2000,4000,8000&precision=0.05")
    assert {"Crystal, eq. 51", "Gas, eq. 56", "Largest C at any voltage"} <= set(tab.traces("regimes"))
    bottom = "plot.querySelector('.legend .scrollbox').getBoundingClientRect().bottom"
    labels = "[...plot.querySelectorAll('.annotation-text')]"
    tab.wait(
        "regimes", f"{labels}.length === 3 && {labels}.every(one => one.getBoundingClientRect().top >= {bottom})"
    )
    assert tab.read("map", "plot.data.map(trace => trace.type)") == ["heatmap", "contour"]
    assert any(name.startswith("Calibrated") for name in tab.traces("regimes"))
    assert {"The theory is good to 5%", "The Helmholtz limit is passed below this line"} < set(tab.traces("trust"))
    tab.button("Run Monte Carlo").click()
    tab.shows("Finished")
    tab.wait("regimes", "plot.data.find(trace => trace.name === 'Monte Carlo')?.x.join() === '2000,4000,8000'")


def test_dragging_the_voltage_empties_the_anode(visit):
    tab = visit("layer")
    anode = "[...document.querySelectorAll('svg.scene .ion')].filter(ion => ion.cy.baseVal.value < 190).length"
    tab.wait("voltage", "plot.data.at(-1).x[0] === 0")
    tab.page.wait_for_function(f"{anode} >= 4")
    tab.hold("Voltage", 520)
    tab.page.wait_for_function(f"{anode} === 0")
    expect(tab.page).to_have_url(re.compile("voltage=0&"))
    tab.page.mouse.up()
    tab.wait("voltage", "plot.data.at(-1).x[0] > 0.6 && plot.data.at(-1).y[0] < 7")
    tab.type("Voltage", "−0.123 V")
    tab.wait("voltage", "plot.data.at(-1).x[0] === -0.123")


def test_a_liquid_too_dilute_for_its_cell_keeps_its_curves_and_offers_a_larger_one(visit):
    tab = visit("liquids?size_ratio=5&packing=0.1")
    tab.shows("is too small")
    assert "One-component theory" in tab.traces("liquid")
    tab.button("Use a cell of side").click()
    expect(tab.button("Run Monte Carlo")).to_be_enabled()


def test_loaded_data_show_beside_the_glass_and_in_no_other_lesson_or_figure(visit):
    tab = visit("data")
    tab.button("Try a synthetic example").click()
    tab.wait_for_trace("fit", "Synthetic")
    home = tab.page.url.partition("data")[0]
    for link, key, shown in (
        ("lessons", "lesson_0", False), ("figures?figure=3", "paper_3_0", False),
        ("figures?figure=6", "paper_6_0", True),
    ):  # fmt: skip
        tab.page.goto(home + link)
        assert any("Synthetic" in name for name in tab.traces(key)) == shown


def test_a_liquid_streams_its_curve_and_structure(visit):
    tab = visit("liquids?side=12&temperature=5000&precision=0.15")
    tab.button("Run Monte Carlo").click()
    tab.wait_for_trace("liquid", "Monte Carlo")
    tab.shows("Finished")
    assert tab.traces("profiles") == tab.traces("coverage")[:2] == ["Cations", "Anions"]
    tab.shows("Simulated state: 0 V, with no charge")
    tab.shows("ignores the packing")
    expect(tab.page.get_by_text("Inside the liquid")).to_be_in_viewport()
    tab.button("Run four temperatures").click()
    tab.wait_for_trace("liquid_temperature", "Monte Carlo")
    visit("liquids?side=4000").shows("OCP_MAX_SIDE")


def test_runs_are_shared_linked_exported_and_deleted_by_their_owner_alone(visit):
    owner = visit(f"?{SMALL}&seed=9&precision=0.02")
    owner.button("Run Monte Carlo").click()
    owner.shows("Finished")
    visit(f"?{SMALL}&seed=9&precision=0.02").wait_for_trace("voltage", "Monte Carlo")
    owner.page.reload()  # a new session, and the same visitor
    owner.go("Runs")
    owner.page.get_by_role("combobox", name="Open or compare").click()
    owner.page.get_by_role("option", name="seed 9").click()
    link = owner.link("run=[0-9a-f]{16}")
    owner.page.keyboard.press("Escape")
    owner.type("Precision", "0.001")
    owner.shows(re.compile("Paused: error .*%, short of the 0.1% asked for"))

    guest = visit(link)
    guest.shows("Only those who started a run can delete it")
    expect(guest.page.locator(".st-key-run_runs")).to_have_count(1)
    exported = guest.download(guest.button("Export run"))
    guest.upload(("result.json", guest.download(guest.button("Result as JSON"))))
    guest.shows("result.json: This is a run's result")
    guest.settle()
    guest.upload(("copy.ocprun", exported))
    guest.shows("An imported run is shown as it came")
    (own,) = re.findall("run=([0-9a-f]+)", link)
    (copy,) = re.findall("run=([0-9a-f]+)", guest.link(f"run=(?!{own})[0-9a-f]"))
    assert sum(name.startswith("Lattice") for name in visit(f"runs?run={own},{copy}").traces("runs")) == 2

    owner.button("Delete").click()
    owner.button("Delete it for good").click()
    owner.shows("The run is deleted")
    expect(owner.page).to_have_url(re.compile("run=&"))
    visit(link).shows("There is no run")


def test_a_run_of_an_earlier_sampler_opens_marked_and_cannot_go_on(visit, tmp_path):
    shutil.copy(RELEASED_RUNS / "format-1.sqlite", tmp_path / "runs.sqlite")
    with serving(OCP_DATA_DIR=tmp_path) as server:
        tab = visit("runs?run=e01e37990f6975a6", server.url)
        tab.shows("made by an earlier revision of the sampler")
        assert any("earlier sampler" in name for name in tab.traces("runs"))
        expect(tab.page.locator(".st-key-run_runs")).to_have_count(0)
        tab.page.get_by_role("link", name="Open in Explore").click()
        tab.shows("Not simulated yet")

        tab.go("Runs")
        tab.page.get_by_role("button", name="Clear all").click()
        tab.link("run=&")
        expect(tab.page.locator(".plot")).to_have_count(0)
        tab.settle()
        tab.page.get_by_test_id("stDataFrame").click(position={"x": 60, "y": 48})  # its first row
        tab.link("run=[0-9a-f]{16}&")


def test_a_stored_figure_runs_again_and_opens_where_it_can_be_changed(visit):
    tab = visit("figures?figure=10&seed=2")
    tab.shows("Stored results, from seed 1")
    stored = tab.read("paper_10_0", points := "plot.data.findLast(trace => trace.error_y).y.join()")
    tab.button("Run it again").click()
    tab.shows("seed 2")
    tab.wait("paper_10_0", f"{points} !== {stored!r}")
    tab.page.get_by_role("link", name="Change its parameters").click()
    expect(tab.page).to_have_url(re.compile(r"/\?density=0.01&gamma=1&temperature=600&area_ratio=inf"))
    visit("figures?figure=numbers").shows("disagrees")
