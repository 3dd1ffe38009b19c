"""The other pages, in Chromium."""

import re
import shutil

from playwright.sync_api import expect

from tests.support.paths import RELEASED_RUNS

SMALL = "density=0.05&temperature=2500&cell=8x8x6"


def test_the_regimes_labels_keep_clear_of_the_legend(visit):
    tab = visit(f"temperature?{SMALL}")
    bottom = "plot.querySelector('.legend .scrollbox').getBoundingClientRect().bottom"
    labels = "[...plot.querySelectorAll('.annotation-text')]"
    tab.wait(
        "regimes", f"{labels}.length === 3 && {labels}.every(one => one.getBoundingClientRect().top >= {bottom})"
    )


def test_a_liquids_points_and_ions_arrive_on_the_first_screen(visit):
    tab = visit("liquids?side=12&temperature=5000&precision=0.5")
    tab.button("Run Monte Carlo").click()
    tab.wait_for_trace("liquid", "Monte Carlo")
    tab.shows("Simulated state: 0 V, with no charge")
    expect(tab.page.get_by_text("Inside the liquid")).to_be_in_viewport()


def test_a_run_is_closed_in_the_list_and_another_opened_from_the_table(visit, server, tmp_path):
    shutil.copy(RELEASED_RUNS / "format-1.sqlite", tmp_path / "runs.sqlite")
    server.renew(OCP_DATA_DIR=tmp_path)
    tab = visit("runs?run=e01e37990f6975a6")
    tab.page.get_by_role("button", name="Clear all").click()
    tab.link("run=&")
    expect(tab.page.locator(".plot")).to_have_count(0)
    tab.drawn()
    tab.page.get_by_test_id("stDataFrame").click(position={"x": 60, "y": 48})  # its first row
    tab.link("run=[0-9a-f]{16}&")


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
    owner.shows(re.compile("So far: error .*take it to 0.1%"))

    guest = visit(link)
    guest.shows("Only those who started a run can delete it")
    expect(guest.page.locator(".st-key-run_runs")).to_have_count(1)
    exported = guest.download(guest.button("Export run"))
    guest.upload(("result.json", guest.download(guest.button("Result as JSON"))))
    guest.shows("result.json: This is a run's result")
    guest.drawn()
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
