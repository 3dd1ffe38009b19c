"""The simulated ions on their pages, in Chromium."""

import io
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from ocpcore import Lattice, Liquid, Store, System, simulate
from tests.support.paths import RELEASED_RUNS

LAYER = "layer?precision=0.03"
LIQUID = Liquid(System(temperature=5000), side=12)

# Counts the times that a picture is drawn.
COUNT_DRAWS = """window.draws = 0;
const clear = CanvasRenderingContext2D.prototype.clearRect;
CanvasRenderingContext2D.prototype.clearRect = function (...box) { window.draws++; clear.apply(this, box); };"""
DRAWS_IN_TWELVE_FRAMES = """async () => {
  const frames = async (count) => { while (count--) await new Promise(requestAnimationFrame); };
  await frames(4);
  const before = draws;
  await frames(12);
  return draws - before;
}"""


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A store with a run of a released version, and a new lattice and liquid."""
    folder = tmp_path_factory.mktemp("runs")
    shutil.copy(RELEASED_RUNS / "format-2.sqlite", folder / "runs.sqlite")
    store = Store(folder)
    store.claim("5dc4417395b6a1b4", "ann")  # which ends its request to go on unwatched
    simulate(Lattice(), precision=0.03, store=store)
    return store, simulate(LIQUID, precision=0.5, store=store)


@pytest.fixture
def server(server, stored, tmp_path):
    server.renew(OCP_DATA_DIR=shutil.copytree(stored[0].path.parent, tmp_path / "copy"))
    return server


def table(tab, button):
    return pd.read_csv(io.BytesIO(tab.download(button)), comment="#", encoding="utf-8-sig")


def positions(tab):
    return table(tab, tab.button("ions' positions as CSV"))


def shown(tab):
    """The volts and the metal's charge that the caption names."""
    words = tab.page.locator(".ocp-ions > p b").inner_text().replace("−", "-").replace("no charge", "0 e")
    return tuple(map(float, re.search(r"(\S+) V, with (\S+) e", words).groups()))


def picture(tab, name):
    return tab.page.locator(f".ocp-ions .{name} canvas").evaluate("canvas => canvas.toDataURL()")


def overlaid(tab, key, name):
    """The values of the curve that a held slider has drawn over a chart."""
    path = tab.page.locator(f'.st-key-chart_{key} .ocp-overlay [data-name="{name}"]').first
    heights = np.array(re.findall(r"[ML]\S+ ([-\d.]+)", path.get_attribute("d")), float)
    return np.array(tab.read(key, f"{heights.tolist()}.map(pixel => plot._fullLayout.yaxis.p2d(pixel))"))


def test_one_held_slider_drives_the_theory_and_the_simulation_on_one_screen(visit):
    tab = visit(LAYER, reduced_motion="reduce")
    tab.shows(re.compile(r"From above: (8|9|1[0-3]) bound ions"))
    assert shown(tab) == (0, 0) and len(positions(tab)) == 40
    assert tab.read("layers", "plot.data[0].y[0]") == pytest.approx(0.026, abs=0.002)
    for part in (".ocp-slider:has([aria-label^=Voltage])", "svg.scene", ".ocp-ions", ".st-key-chart_layers"):
        expect(tab.page.locator(part)).to_be_in_viewport(ratio=0.99)
    ions, whole = tab.page.locator("svg.scene .ion"), picture(tab, "whole")
    at_rest = ions.count()

    tab.hold("Voltage", -250)
    tab.shows(re.compile(r"From above: (19|2\d) bound ions"))
    expect(ions).not_to_have_count(at_rest)
    (volts, charge), held = shown(tab), overlaid(tab, "layers", "Monte Carlo")
    assert volts == pytest.approx(float(tab.box("Voltage").input_value().replace("−", "-")), abs=0.06)
    assert held.sum() * 400 == pytest.approx(40 - charge, rel=0.02) and picture(tab, "whole") != whole
    pairs = overlaid(tab, "pairs", "600 K")
    expect(tab.page).to_have_url(re.compile("voltage=0&"))
    tab.page.mouse.up()
    tab.wait("layers", "plot.data[0].y[0] > 0.04")
    tab.wait("pairs", "!plot.querySelector('.ocp-overlay')")
    assert shown(tab) == (volts, charge) and len(positions(tab)) == 40 - charge
    assert pairs == pytest.approx(tab.read("pairs", "plot.data[0].y"), abs=0.01)
    saved = table(tab, tab.page.locator(".st-key-chart_layers").get_by_role("button", name="as CSV"))
    assert saved.density_per_a3[0] == pytest.approx(held[0], rel=0.01)

    tab.nudge("Voltage", "End")
    tab.shows("From above: 0 bound ions")
    assert shown(tab)[0] > 1.9 and shown(tab)[1] == 20
    tab.type("Voltage", "9")
    tab.shows("the run has gone no further")
    tab.type("Voltage", "-0.19")
    expect(tab.page).to_have_url(re.compile("voltage=-0.19&"))
    tab.shows(re.compile("with −(7|8|9|10) e on metal 1"))
    tab.nudge("Area ratio", "End")  # electrode 1 now takes the whole voltage
    tab.shows(re.compile("with −(18|19|20) e on metal 1"))


def test_the_theorys_dot_stays_on_its_curve_as_far_as_the_run_has_gone(visit):
    tab = visit(LAYER, reduced_motion="reduce")
    tab.shows("From above")
    pairs, remark = tab.page.locator(".st-key-chart_pairs .plot"), re.compile("Too few")
    dot = "plot._fullLayout.xaxis.p2d(plot.querySelector('.ocp-overlay [data-name=Now]')?.getBBox().x)"
    x, y = tab.hold("Voltage", 0)
    for pixels in 600, -600:
        tab.page.mouse.move(x + pixels, y, steps=6)
        volts = float(tab.box("Voltage").input_value())
        assert abs(volts) > 1.9
        tab.wait("voltage", f"Math.abs({dot} - {volts}) < 0.02")
        low, high = tab.read("voltage", "plot._fullLayout.xaxis.range")
        assert low < volts < high
        assert overlaid(tab, "voltage", "Full theory").max() == pytest.approx(43.1, abs=0.2)
        (expect(pairs).to_have_attribute if volts > 0 else expect(pairs).not_to_have_attribute)(
            "data-remark", remark
        )
    tab.page.mouse.move(x + 600, y)
    tab.page.mouse.up()
    tab.wait("voltage", "plot.data.at(-1).x[0] > 1.9 && plot._fullLayout.xaxis.range[0] > -1")
    expect(pairs).to_have_attribute("data-remark", remark)


def test_the_film_plays_pauses_and_rests_while_it_cannot_be_seen(visit):
    tab = visit(
        LAYER, prepare=lambda page: page.add_init_script(COUNT_DRAWS), viewport={"width": 1366, "height": 500}
    )
    page = tab.page
    tab.shows(re.compile(r"Monte Carlo step [1-9].* \(not time\)"))
    assert page.evaluate(DRAWS_IN_TWELVE_FRAMES) > 0
    main = page.get_by_test_id("stMain")
    main.evaluate("main => main.scrollTo(0, 1e4)")
    assert page.evaluate(DRAWS_IN_TWELVE_FRAMES) == 0
    main.evaluate("main => main.scrollTo(0, 0)")
    for hidden in ("true", "false"):
        page.evaluate(f"""Object.defineProperty(document, 'hidden', {{value: {hidden}, configurable: true}});
            document.dispatchEvent(new Event('visibilitychange'))""")
        assert (page.evaluate(DRAWS_IN_TWELVE_FRAMES) == 0) == (hidden == "true")

    tab.button("Pause the ions").press("Enter")
    assert page.evaluate(DRAWS_IN_TWELVE_FRAMES) == 0
    ions = positions(tab).iloc[:, 1:].to_numpy()
    assert len(np.unique(ions, axis=0)) == 40 and (ions % 1 == 0.5).all()
    image = Image.open(io.BytesIO(page.locator(".ocp-ions .above canvas").screenshot())).convert("RGB")
    middles = ((np.arange(20) + 0.5) * min(image.size) / 20).astype(int)
    red = np.ptp(np.asarray(image)[np.ix_(middles, middles)], axis=2) > 150
    assert np.argwhere(red.T).tolist() == sorted(ions[ions[:, 2] < 1, :2].astype(int).tolist())
    before = picture(tab, "whole")
    for key, same in (("ArrowLeft", False), ("Home", True)):
        page.get_by_role("application", name="three dimensions").press(key)
        page.evaluate(DRAWS_IN_TWELVE_FRAMES)
        assert (picture(tab, "whole") == before) == same
    assert Image.open(io.BytesIO(tab.download(tab.button("pictures as PNG")))).width > 2000


def test_cooling_shows_a_live_run_beside_the_warmer_one(visit):
    tab = visit("layer?precision=0.0001", reduced_motion="reduce")
    tab.shows(re.compile(r"From above: \d+ bound"))
    expect(tab.button("Play the ions")).to_be_visible()
    expect(tab.page.locator(".ocp-ions .steps")).to_have_text("")
    tab.button("Cool to 300 K").click()
    tab.wait_for_trace("pairs", "300 K")
    assert tab.traces("pairs") == ["600 K", "300 K", "No order"]
    tab.button("Play the ions").click()
    tab.shows(re.compile("Monte Carlo step [1-9]"))
    tab.nudge("Voltage", "End")
    tab.shows("From above: 0 bound ions")
    assert shown(tab)[0] > 1


def test_a_run_of_a_released_version_shows_neutrality_until_it_is_run_further(visit, stored):
    seed = stored[0].load("5dc4417395b6a1b4").seed
    tab = visit(f"layer?density=0.05&temperature=2500&cell=8x8x6&seed={seed}&precision=0.1&voltage=0.5")
    tab.shows("Run it further to get those")
    tab.shows(re.compile("Monte Carlo step [1-9]"))
    assert shown(tab) == (0, 0) and len(positions(tab)) == 19
    tab.button("Run Monte Carlo").click()
    tab.shows("bound on average")
    assert shown(tab)[0] == pytest.approx(0.5, abs=0.15)


def test_one_slider_drives_a_liquids_section_layer_and_density(visit, stored):
    result, states = stored[1], LIQUID.states
    tab = visit(f"liquids?side=12&temperature=5000&precision=0.5&profile={states[-2]}")
    tab.wait("coverage", "true")
    tab.drawn()
    tab.page.get_by_text("Inside the liquid").evaluate("heading => heading.scrollIntoView({block: 'center'})")
    tab.shows(re.compile(r"At the metal: \d+ cation"))
    assert shown(tab) == (pytest.approx(result.curve[0]["voltage_V"], rel=0.01), -states[-2])
    ions = positions(tab)
    assert ions.series.value_counts().tolist() == list(LIQUID.cell.counts(states[-2]))
    touching = (ions.z_over_a < np.where(ions.series == "cations", 0.75, 1.25)).groupby(ions.series).sum()
    tab.shows(re.compile(f"At the metal: {touching.cations} cations?, {touching.anions} anion"))

    before = [picture(tab, name) for name in ("through", "layer")]
    tab.hold("Voltage", 1000)
    tab.shows(f"+{-states[0]} e on metal 1")
    anions = result.details["profiles"][0]["anions"]
    dot = tab.page.locator(".st-key-chart_coverage .ocp-overlay [data-name=Now]")
    assert dot.evaluate("dot => dot.getBBox().x / dot.ownerSVGElement.width.baseVal.value") > 0.9  # as the thumb
    assert overlaid(tab, "profiles", "Anions").max() == pytest.approx(max(anions), rel=0.02)
    expect(tab.page).to_have_url(re.compile(f"profile={states[-2]}&"))
    tab.page.mouse.up()
    expect(tab.page).to_have_url(re.compile(f"profile={states[0]}&"))
    assert not {picture(tab, name) for name in ("through", "layer")} & set(before)
    tab.wait("profiles", f"Math.abs(Math.max(...plot.data[1].y) / {max(anions)} - 1) < 1e-5")
    tab.type("Voltage", "0.01 V")
    tab.shows("Simulated state: 0 V")
    tab.page.get_by_role("application", name="layer at the metal").press("ArrowDown")
    tab.shows(re.compile(r"Section at y = 6\.[1-9]"))
