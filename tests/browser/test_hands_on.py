"""The lessons' toys, by mouse, finger and keyboard. What they show is checked against the library."""

import math
import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import constants

from ocpcore import System
from ocpcore.theory import image_charges as ic
from ocpdash.charts.theory import toys
from tests.support import image_field

STEPS = {"ion": "lesson=2&step=1", "pair": "lesson=2&step=2", "sheet": "lesson=1&step=3"}
ROUNDED = 0.0051  # three digits
COULOMB = constants.e / (4 * math.pi * constants.epsilon_0 * constants.angstrom)  # eV Å
HEAT = 600 * constants.k / constants.e

_SPILLS = """toy => {
  const outer = toy.getBoundingClientRect();
  return [...toy.querySelectorAll('h2, p, button, text, .readouts div, .handle')].filter((element) => {
    const box = element.getBoundingClientRect();
    const cut = element.matches('.readouts div') && element.scrollWidth > element.clientWidth;
    const beyond = [outer.left - box.left, box.right - outer.right, outer.top - box.top, box.bottom - outer.bottom];
    return box.width && (cut || Math.max(...beyond) > 1);
  }).map((element) => element.textContent);
}"""


def open_toy(visit, name, settings=""):
    tab = visit(f"lessons?{STEPS[name]}&{settings}", has_touch=True)
    tab.predict()
    return Played(tab)


class Played:
    """A toy on a page."""

    def __init__(self, tab):
        self.tab, self.page = tab, tab.page
        self.root = self.page.locator(".ocp-toy")
        self.handle = self.root.get_by_role("slider")
        expect(self.handle).to_have_attribute("aria-valuetext", re.compile(r"\d"))
        tab.drawn()

    @property
    def value(self):
        return float(self.handle.get_attribute("aria-valuenow"))

    def figures(self):
        plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")
        texts = (text.replace("×10", "e").translate(plain) for text in self.root.locator("b").all_inner_texts())
        return [float(found[0]) for text in texts if (found := re.match(r"[\d.e-]+", text))]

    def centre(self):
        self.handle.hover()  # which waits until it stands still
        box = self.handle.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, right, down=0):
        x, y = self.centre()
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=3)
        self.page.mouse.up()

    def circles(self, selector):
        """Rows of x, y and radius, in pixels."""
        read = "all => all.map(circle => [circle.cx, circle.cy, circle.r].map(length => length.baseVal.value))"
        return np.array(self.root.locator(f"circle{selector}").evaluate_all(read))

    def lines(self, selector):
        pieces = self.root.locator(selector).evaluate_all("all => all.map(path => path.getAttribute('d'))")
        return [np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", piece), dtype=float) for piece in pieces]

    def assert_dot_is_on(self, curve):
        ((x, y, _),), (line,) = self.circles(".dot"), self.lines(f".curve{curve}")
        assert y == pytest.approx(np.interp(x, *line.T), abs=0.5)

    def slide(self, label, key, until):
        """The page's own slider, until the toy says something."""
        self.tab.nudge(label, key)
        expect(self.root).to_contain_text(until)
        expect(self.page.locator("body")).not_to_have_class(re.compile("ocp-adrift"))


def assert_along_the_field(lines, ions, images):
    """Each piece of a line is within a degree of the field, but for the last, which the metal cuts short."""
    middles = np.concatenate([(line[1:] + line[:-1])[:-1] / 2 for line in lines])
    steps = np.concatenate([np.diff(line, axis=0)[:-1] for line in lines])
    field = image_field.field(middles, ions, images)
    angles = np.abs(np.angle((steps @ [1, 1j]) / (field @ [1, 1j]), deg=True))
    long = np.hypot(*steps.T) > 0.04  # of a diameter. The rest are a pixel or less, and rounded
    assert long.mean() > 0.5
    assert angles[long].max() < 1


def assert_works_on_a_phone(toy):
    """A finger moves the handle, and elsewhere scrolls the page. It ends each test, which saves loading a page."""
    toy.page.set_viewport_size({"width": 390, "height": 844})
    expect(toy.root.locator(".stage")).to_have_css("font-size", "12px")
    toy.handle.press("Home")
    screen = toy.page.context.new_cdp_session(toy.page)

    def swipe(x, y, right, down):
        for step, kind in enumerate(["touchStart", *["touchMove"] * 4, "touchEnd"]):
            points = [] if kind == "touchEnd" else [{"x": x + right * step / 4, "y": y + down * step / 4}]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    x, y = toy.centre()
    start, top = toy.value, toy.root.bounding_box()["y"]
    down = 60 if toy.page.get_by_test_id("stMain").evaluate("main => main.scrollTop > 30") else -60  # it has room
    assert min(toy.handle.bounding_box()[side] for side in ("width", "height")) >= 44
    swipe(x, y, 40, down)
    expect(toy.handle).not_to_have_attribute("aria-valuenow", f"{start:g}")
    assert toy.value > start
    assert toy.root.bounding_box()["y"] == top
    for key in ("Home", "End"):
        toy.page.keyboard.press(key)
        assert not toy.root.evaluate(_SPILLS)
        assert not re.search("NaN|Infinity|undefined", toy.root.inner_html())
    end, picture = toy.value, toy.root.locator(".picture").bounding_box()
    swipe(picture["x"] + 30, picture["y"] + 80, 0, down)
    toy.page.wait_for_function(
        f"Math.abs(document.querySelector('.ocp-toy').getBoundingClientRect().y - {top}) > 10"
    )
    assert toy.value == end == float(toy.handle.get_attribute("aria-valuemax"))


def test_an_ion_is_dragged_to_the_metal(visit):
    toy = open_toy(visit, "ion")
    start = toy.value
    toy.drag(-60, 30)
    (x, y, radius), (image_x, image_y, _) = toy.circles(".ion")[0], toy.circles(".image")[0]
    surface, height = (x + image_x) / 2, toy.value / 2
    assert (image_y, x - surface) == pytest.approx((y, height * 2 * radius), abs=0.01)
    assert (start - toy.value) * radius == pytest.approx(60, abs=1)  # a radius is 1 Å
    energy = COULOMB / (4 * 5 * toy.value)
    assert toy.figures() == pytest.approx([toy.value, energy, energy / HEAT], rel=ROUNDED)
    toy.assert_dot_is_on(".main")

    def in_diameters(selector):
        return [((line - [surface, y]) / (2 * radius))[:, ::-1] for line in toy.lines(selector)]

    lines = in_diameters(".field path")
    assert_along_the_field(lines, [0, height], True)
    landed = [line for line in lines if abs(line[-1, 1]) < 1e-3]
    assert len(landed) >= 16
    for line in landed:  # Gauss: the flux in a cone about the axis ends on the charge within a circle
        flux = (1 - (height - line[0, 1]) / math.dist(line[0], [0, height])) / 2
        assert 1 - height / math.hypot(height, line[-1, 0]) == pytest.approx(flux, abs=0.005)
    along, depth = in_diameters(".induced >> nth=0")[0][:-1].T
    exact = ic.induced_charge(height, along)
    assert depth / depth.min() == pytest.approx(exact / exact.min(), abs=0.002)

    graph, ((dot_x, dot_y, _),) = toy.root.locator(".graph"), toy.circles(".dot")
    graph.click(position={"x": dot_x + 50, "y": dot_y})  # the graph moves it too
    assert toy.circles(".dot")[0, 0] == pytest.approx(dot_x + 50, abs=1.5)
    toy.drag(-300)
    expect(toy.handle).to_have_attribute("aria-valuetext", re.compile("1.00 Å touching.*13.9 kT so the pull wins"))
    toy.slide("Dielectric constant", "End", "0.870 kTso heat wins")
    toy.slide("Dielectric constant", "Home", "34.8 kT")
    toy.handle.focus()
    seen = []
    for key in ("ArrowRight", "ArrowUp", "PageDown", "ArrowLeft", "End", "ArrowRight", "Home"):
        if key.startswith("Page"):  # a presenter's clicker owns it
            assert toy.handle.evaluate(
                "handle => handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'PageDown', cancelable: true}))"
            )
        else:
            toy.page.keyboard.press(key)
        seen.append(toy.value)
    assert seen == [1.5, 2, 2, 1.5, 16, 16, 1]
    expect(toy.handle).to_have_css("outline-style", "solid")
    assert not toy.root.evaluate(_SPILLS)
    assert_works_on_a_phone(toy)


def test_a_pair_repels_less_with_its_images(visit):
    toy = open_toy(visit, "pair", "density=0.01&temperature=0")
    toy.handle.focus()
    for _ in range(6):
        toy.page.keyboard.press("ArrowRight")
    assert toy.value == pytest.approx(2 * ic.bound_spacing(System(density=0.01)), rel=1e-5)  # it stops at the mark
    toy.drag(45, -20)
    distance = toy.value
    free = COULOMB / (5 * distance)
    bound = free - COULOMB / (5 * math.hypot(distance, 2))
    for images, figures in ((True, [distance, bound, free / bound]), (False, [distance, free])):
        toy.root.get_by_role("switch").set_checked(images)
        assert toy.figures() == pytest.approx(figures, rel=ROUNDED)
        assert len(toy.circles(".image")) == 2 * images
        toy.assert_dot_is_on(".main" if images else ".free")
        x, y, radius = toy.circles(".ion")[0]
        lines = [(line - [x, y + radius]) / (2 * radius) * [1, -1] for line in toy.lines(".field path")]
        assert_along_the_field(lines, [[0, 0.5], [distance / 2, 0.5]], images)

    seat = toy.circles(".seat")[0, 0]
    toy.tab.hold("Ion density", -50)  # the mark moves before the slider is let go
    toy.page.wait_for_function(f"document.querySelector('.ocp-toy .seat').cx.baseVal.value > {seat + 10}")
    toy.page.mouse.up()
    toy.slide("Ion density", "Home", "sit 37.7 Å apart")
    toy.slide("Ion density", "End", "sit 4.48 Å apart")
    assert toy.value == distance
    expect(toy.root.get_by_role("switch")).not_to_be_checked()
    assert_works_on_a_phone(toy)


def test_a_sheet_is_gathered_past_the_limit(visit):
    toy, system = open_toy(visit, "sheet", "density=0.01"), System(density=0.01)
    limit, spacing = (
        5 * constants.epsilon_0 / 2e-10 * 100,
        ic.bound_spacing(system),
    )  # a gap of two radii, in µF/cm²
    opacities = """canvas => [...new Set(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
      .data.filter((_, at) => at % 4 === 3))]"""
    assert toy.figures() == pytest.approx([0, limit, 1], rel=ROUNDED)
    assert np.ptp(toy.root.locator("canvas").first.evaluate(opacities)) <= 1
    toy.drag(150)
    tables = toys.sheet(system).sketch()
    ratio = ic.layer_over_helmholtz(spacing, np.interp(toy.value / 100, tables["gathered"], tables["widths"]))
    assert toy.figures()[1:] == pytest.approx([ratio * limit, ratio], rel=ROUNDED)
    assert np.ptp(toy.root.locator("canvas").first.evaluate(opacities)) > 100
    toy.assert_dot_is_on(".main")

    toy.handle.press("End")
    toy.handle.press("ArrowLeft")
    pressed = "button => (button.click(), Number(document.querySelector('.ocp-toy .handle').ariaValueNow))"
    assert toy.tab.button("Smear").evaluate(pressed) > 50  # it glides, and the button turns it back
    toy.page.wait_for_function("document.querySelector('.ocp-toy .handle').ariaValueNow < 95")
    toy.tab.button("Gather").click()
    expect(toy.handle).to_have_attribute("aria-valuenow", "100")
    ions = toy.circles(".ion:not(.graph *)")
    pitch = np.diff(np.sort(ions[ions[:, 1] == ions[0, 1], 0])).mean() / (2 * ions[0, 2])
    assert pitch**2 * math.sqrt(3) / 2 == pytest.approx(spacing**2, rel=1e-4)  # the area of each ion, to scale
    for key, density in (("Home", 1e-4), ("End", 0.5)):
        ratio = ic.layer_over_helmholtz(ic.bound_spacing(System(density=density)))
        toy.slide("Ion density", key, f"{ratio:.3g} times")
    toy.page.emulate_media(reduced_motion="reduce")
    assert toy.tab.button("Smear").evaluate(pressed) == 0
    assert_works_on_a_phone(toy)
