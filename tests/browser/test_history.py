"""Back and Forward, in Chromium."""

import re

from playwright.sync_api import expect

from tests.support.harness import serving


def test_back_finds_the_page_before_as_it_was_left(visit):
    tab = visit("?preset=glass")
    for expected in "gamma=4.1&", "gamma=4.2&":
        tab.nudge("Binding strength")
        expect(tab.page).to_have_url(re.compile(expected))
    tab.page.get_by_text("Reduced", exact=True).click()
    explore = tab.link("units=reduced")
    tab.go("Temperature")
    tab.traces("regimes")
    tab.type("Binding strength", "2")
    tab.page.get_by_text("Physical", exact=True).click()
    expect(tab.page).to_have_url(re.compile("gamma=2&.*units=physical"))
    tab.go("Lessons")
    tab.shows("step 1 of 3")

    tab.page.go_back()
    expect(tab.box("Binding strength")).to_have_value("2")
    tab.page.go_back()
    expect(tab.box("Binding strength")).to_have_value("4.2")
    expect(tab.page.get_by_role("radio", name="Reduced")).to_be_checked()
    tab.wait("voltage", "plot.layout.xaxis.title.text.includes('im')")
    assert tab.link("units=reduced") == explore
    expect(tab.page.get_by_role("alert")).to_have_count(0)
    tab.page.go_forward()
    expect(tab.page).to_have_url(re.compile(r"/temperature\?density=0.1&gamma=2&"))
    tab.traces("regimes")
    tab.page.go_back()
    tab.traces("voltage")
    tab.page.go_back()
    expect(tab.page).to_have_url("about:blank")


# Holds the server's messages back, and lets them through when the test says so.
LAGGING = """const held = [], listen = WebSocket.prototype.addEventListener;
window.lag = false;
window.heldBack = (from = 0) => held.length > from && held.length;
window.catchUp = () => { window.lag = false; for (const deliver of held.splice(0)) deliver(); };
WebSocket.prototype.addEventListener = function (kind, hear, ...rest) {
  const late = (event) => window.lag ? held.push(() => hear(event)) : hear(event);
  listen.call(this, kind, kind === "message" ? late : hear, ...rest);
};"""


def test_late_answers_neither_add_to_the_history_nor_lose_a_setting(visit):
    tab = visit(prepare=lambda page: page.add_init_script(LAGGING))
    page = tab.page
    tab.go("Temperature")
    tab.traces("regimes")
    tab.drawn()
    page.evaluate("lag = true")
    tab.box("Binding strength").fill("3")  # with no Enter, and no time for an answer
    tab.go("Runs")
    page.evaluate("catchUp()")
    tab.link(r"/runs\?")
    tab.drawn()
    entries, held = page.evaluate("lag = true, history.length"), 0
    for _ in range(2):
        page.go_back()
        held = page.wait_for_function(f"heldBack({held} + 5)").json_value()
    page.evaluate("catchUp()")
    tab.traces("voltage")
    tab.drawn()
    assert page.evaluate("history.length") == entries
    expect(tab.box("Binding strength")).to_have_value("1")
    page.go_forward()
    tab.traces("regimes")
    expect(tab.box("Binding strength")).to_have_value("3")
    page.go_forward()
    expect(page).to_have_title(re.compile("Runs"))


def test_back_goes_through_a_lesson_step_by_step(visit):
    tab = visit("lessons")
    tab.page.get_by_text("halve", exact=True).click()
    tab.page.get_by_text("Show the answer").click()
    tab.shows("It halves")
    tab.drawn()
    tab.nudge("Ion diameter")
    expect(tab.page).to_have_url(re.compile("diameter=3&"))
    for step in 2, 3:
        tab.button("Next").click()
        tab.shows(f"step {step} of 3")
        tab.button("Skip the prediction").click()
        tab.type("Ion density", f"0.0{step}")
        expect(tab.page).to_have_url(re.compile(f"step={step}&density=0.0{step}&"))

    tab.page.go_back()
    tab.shows("step 2 of 3")
    expect(tab.box("Ion density")).to_have_value("0.02")
    tab.page.go_back()
    tab.shows("Ions 3 Å wide")
    expect(tab.button("halve")).to_have_attribute("aria-pressed", "true")
    for step in 2, 3:
        tab.page.go_forward()
        tab.shows(f"step {step} of 3")
    expect(tab.box("Ion density")).to_have_value("0.03")
    expect(tab.page.get_by_role("alert")).to_have_count(0)


def test_an_open_page_keeps_its_settings_through_a_restart_and_its_sliders_still_follow(visit, tmp_path):
    with serving(OCP_DATA_DIR=tmp_path) as first:
        tab = visit("", first.url)
        tab.type("Binding strength", "2.5")  # which must not be replayed to the new server
        tab.link("gamma=2.5&")
        tab.choose("Preset", "glass", exact=False)
        tab.type("Temperature T", "500")
        tab.link("gamma=4&temperature=500&")
    expect(tab.button("Pin curve")).to_be_disabled()
    with serving(port=first.port, OCP_DATA_DIR=tmp_path):
        expect(tab.button("Pin curve")).to_be_enabled()
        tab.button("Pin curve").click()  # once, and as soon as it can be
        tab.link(r"gamma=4&temperature=500&.*pins=\w+_0_0.1_4_500_")
        tab.nudge("Binding strength")
        tab.link("gamma=4.1&")
        tab.choose("Preset", "glass", exact=False)
        expect(tab.box("Binding strength")).to_have_value("4")


def test_widgets_that_the_browser_draws_late_still_start_at_their_settings(visit):
    late = []
    tab = visit(
        "?models=virial",
        prepare=lambda page: page.route("**/Multiselect*.js", lambda route: late.append(route)),
        drawn=False,
    )
    tab.nudge("Binding strength")
    tab.button("Pin curve").click()
    tab.wait_for_trace("voltage", "Pinned")
    late[0].continue_()
    expect(tab.page.get_by_test_id("stMultiSelect")).to_contain_text("Dipole gas")
    tab.nudge("Binding strength")
    expect(tab.page).to_have_url(re.compile("gamma=1.2&.*models=virial&"))
