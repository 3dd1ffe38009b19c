"""The page Your data, in Chromium. All files are synthetic."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.support.harness import serving
from tests.support.paths import MEASUREMENTS

LAYOUTS = MEASUREMENTS / "layouts"
QUICK = "model=helmholtz&free=epsilon"


def layout(name):
    return name, (LAYOUTS / name).read_bytes()


def test_a_file_with_no_units_is_asked_about_and_a_bad_one_does_not_block_it(visit):
    tab = visit("data")
    assert tab.traces("fit")[0].startswith("Calibrated")
    tab.upload(("a.mpr", b"\0"), ("synthetic.csv", b"Voltage,Cdl\n-100,20\n0,30\nbroken,row\n100,21\n"))
    tab.shows("Export it as text (.mpt) from EC-Lab")
    tab.choose("Voltage unit", "mV")
    tab.choose("Capacitance unit", "µF/cm²")
    tab.wait("fit", "plot.data.at(-1).x.join() === '-0.1,0,0.1'")
    tab.shows("Rows left out: 1")


def test_bare_columns_are_explained_and_a_frequency_is_picked_on_the_spectrum(visit):
    # A constant-phase electrode, so that C = 15.9 µF/cm² at 100 Hz and at no other frequency.
    rows = "".join(f"{hertz} 50 {100 * (100 / hertz) ** 0.8:.6g}\n" for hertz in (1e4, 1e3, 100, 10, 1))
    tab = visit("data")
    tab.upload(("bare.txt", rows.encode()))
    tab.shows("looks like an impedance spectrum")
    expect(tab.page.get_by_role("cell", name="630.957")).to_be_visible()
    for column, role in enumerate(("Frequency", "Re Z", "−Im Z"), 1):
        tab.choose(re.compile(f"Column {column}"), role)
        tab.page.get_by_role("combobox", name=f"Unit of column {column}").wait_for()
    tab.button("Read it so").click()
    tab.type("Electrode area", "1")
    tab.wait_for_trace("nyquist", "Measured")
    point = tab.page.locator(".st-key-chart_spectrum .scatterlayer .point").nth(2).bounding_box()
    tab.page.mouse.click(point["x"] + point["width"] / 2, point["y"] + point["height"] / 2, delay=50)
    tab.wait_for_trace("nyquist", "Taken: 100 Hz")
    tab.type("Bias", "0")
    tab.wait("fit", "Math.abs(plot.data.at(-1).y[0] - 15.915) < 0.01")
    tab.shows("There is no plateau at 100 Hz")
    tab.choose("Frequency (Hz)", "10")
    tab.wait_for_trace("spectrum", "Taken: 10 Hz")
    tab.page.get_by_text("Circuit fit", exact=True).click()
    tab.wait_for_trace("spectrum", "Brug")


def test_a_fit_goes_to_explore_with_its_data_and_survives_back(visit):
    tab = visit("data")
    tab.button("Try a synthetic example").click()
    tab.wait_for_trace("fit", "Synthetic")
    tab.fit()
    tab.shows("The errors include the model's own")
    assert sum(name.startswith("Helmholtz limit") for name in tab.traces("fit")) == 2
    assert len(tab.traces("residuals")) == 2
    tab.page.get_by_role("link", name="Take these to Explore").first.click()
    tab.wait_for_trace("voltage", "Synthetic")
    expect(tab.page).to_have_url(re.compile(r"density=0\.0(29|30)\d+&gamma=2\.[45]"))
    tab.page.go_back()
    tab.wait_for_trace("fit", "Fit: Calibrated")
    expect(tab.page.get_by_role("row", name=re.compile("^1 Calibrated"))).to_be_visible()
    expect(tab.page.locator(".ocp-error:visible")).to_have_count(0)


def test_work_survives_a_restart_opens_for_a_colleague_and_can_be_deleted(visit, server, tmp_path):
    with serving(OCP_DATA_DIR=tmp_path) as first:
        tab = visit(f"data?{QUICK}&separate=epsilon&range=-0.3,0.5", first.url)
        tab.upload(layout("novocontrol_two_temperatures.txt"))
        tab.type("Electrode area", "0.392699")
        tab.wait("fit", "plot.data.at(-1).y[0] > 79")
        tab.page.get_by_text("One electrode", exact=True).click()
        expect(tab.page).to_have_url(re.compile("area_ratio=inf"))
        tab.fit()
        table = tab.download(tab.button("Download the data as CSV")).decode()
        assert all(
            word in table for word in ("voltage_offset=", "epsilon_error=", "rms_uF_cm2=", "Fitted from -0.3")
        )
        saved, cookies = tab.download(tab.button("Save all to a file")), tab.page.context.storage_state()
        tab.page.close()
    server.renew(OCP_DATA_DIR=tmp_path)  # another process, which has never seen this visitor
    owner = visit("data", storage_state=cookies)
    owner.wait_for_trace("fit", "Fit: Helmholtz")
    owner.wait("fit", "plot.data.at(-1).y[0] > 79")
    colleague = visit("data")
    colleague.button("Try a synthetic example").wait_for()
    colleague.upload(("cut.ocpdata", saved[:-40]), ("whole.ocpdata", saved))
    colleague.shows("cut.ocpdata is not opened")
    colleague.wait_for_trace("fit", "Fit: Helmholtz")
    expect(colleague.page).to_have_url(re.compile("area_ratio=inf.*separate=epsilon&range=-0.3,0.5"))
    owner.button("Delete all").click()
    owner.button("Delete them for good").click()
    owner.button("Try a synthetic example").wait_for()
    assert len(list((tmp_path / "measurements").glob("*.ocpdata"))) == 1  # the colleague's


@pytest.mark.skipif(sys.platform != "linux", reason="other systems hand memory back when they please")
@pytest.mark.parametrize("page", ["data", "runs"])
def test_streamlit_keeps_no_copy_of_a_dropped_file(visit, server, page):
    tab = visit(page)
    for count, name in enumerate(("one", "two"), 1):
        tab.upload((f"{name}.mpr" if page == "data" else f"{name}.ocprun", name.encode() + bytes(1_000_000)))
        if page == "data":  # the uploader shows the name too, before the server has the file
            expect(tab.page.get_by_text("This is BioLogic's binary file")).to_have_count(count)
        else:
            tab.shows(f"{name}.ocprun: This is not a run")
        tab.drawn()
    metrics = tab.page.request.get(f"{server.url}_stcore/metrics").text()
    assert "cache_memory_bytes" in metrics
    assert sum(map(int, re.findall(r"UploadedFileManager.*} (\d+)", metrics))) == 0


def test_a_result_lists_what_was_held_and_names_its_series_as_text(visit):
    tab, name = visit("data?model=helmholtz&free=epsilon&separate=epsilon"), "*b* :smile: $x$ -> :red[c] www.d.test"
    rows = "".join(f"{own},{v},{c + 30 * v * v}\n" for own, c in (("a", 5), (name, 9)) for v in range(-3, 4))
    tab.upload(
        ("two.csv", f"series,voltage_V,capacitance_uF_cm2\n{rows}".encode()), ("q.csv", b"U (V),Q\n0,0\n1,1")
    )
    expect(tab.page.get_by_role("button", name="Remove", exact=True)).to_have_count(2)
    tab.fit()
    tab.shows("The model misses the data. Try")
    tab.shows("Held fixed: S₂/S₁ = 1")
    link = tab.page.get_by_role("link", name="Take these to Explore").nth(1)
    assert link.inner_text().replace("\N{WORD JOINER}", "").endswith(f"Explore: {name}")


def test_a_click_straight_after_a_refused_entry_does_not_go_ahead(visit):
    tab = visit(f"data?{QUICK}")
    tab.button("Try a synthetic example").click()
    tab.wait_for_trace("fit", "Synthetic")
    gamma, fit = tab.box("Binding strength γ"), tab.page.get_by_role("button", name="Fit", exact=True)
    gamma.fill("strong")
    fit.click()
    tab.shows("“Fit” did not go ahead")
    tab.nudge("Temperature")
    tab.link("temperature=700")
    tab.drawn()
    expect(gamma).to_have_value("strong")
    tab.shows("'strong' is not allowed")
    gamma.press("Escape")
    expect(gamma).to_have_value("1")
    tab.box("Voltage range").fill("-0.5 to 0.5")
    tab.fit()
    tab.link("range=-0.5,0.5")
    expect(tab.page.get_by_text("other settings than the present")).to_have_count(0)
