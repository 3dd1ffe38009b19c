import os
import re
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.support.harness import chromium, serving

expect.set_options(timeout=45_000)
# Plotly draws a line in place of a kind of chart that it was served without.
_MISDRAWN = """plots => plots.flatMap(plot => plot._fullData ?? [])
  .filter(trace => trace.type !== (trace._input.type ?? 'scatter')).map(trace => `no ${trace._input.type}`)"""


@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except FileNotFoundError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(OCP_DATA_DIR=tmp_path_factory.mktemp("runs")) as server:
        yield server


class Tab:
    """One visitor's page."""

    def __init__(self, page):
        self.page = page

    def button(self, name):
        return self.page.get_by_role("button", name=name).locator("visible=true").first

    def shows(self, words):
        expect(self.page.get_by_text(words).first).to_be_visible()

    def wait(self, key, condition):
        """Until a JavaScript condition holds of the chart `plot`."""
        plot = f"document.querySelector('.st-key-chart_{key} .plot')"
        self.page.wait_for_function(f"() => {{ const plot = {plot}; return plot?.data && ({condition}); }}")

    def read(self, key, expression):
        self.wait(key, "true")
        return self.page.locator(f".st-key-chart_{key} .plot").evaluate(f"plot => {expression}")

    def traces(self, key):
        return self.read(key, "plot.data.map(trace => trace.name)")

    def wait_for_trace(self, key, name, there=True):
        self.wait(key, f"plot.data.some(trace => trace.name.startsWith({name!r})) === {str(there).lower()}")

    def link(self, pattern):
        """The page's address, once it matches. The address bar may follow later than the page itself."""
        expect(self.page).to_have_url(re.compile(pattern))
        return self.page.evaluate("location.pathname.slice(1) + location.search")

    def nudge(self, label, key="ArrowRight"):
        self.page.get_by_role("slider", name=label).press(key)

    def settle(self):
        """Until the script has ended and every widget is drawn, so that nothing will shift."""
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        self.page.wait_for_function("document.fonts.status === 'loaded'")
        self.page.wait_for_function("[...document.querySelectorAll('.plot')].every(plot => plot.data)")

    def hold(self, label, pixels):
        """Drags a slider, and keeps hold of it."""
        slider = self.page.get_by_role("slider", name=label)
        self.settle()
        slider.hover()  # which waits until it stands still
        box, position = slider.bounding_box(), float(slider.input_value())
        x, y = box["x"] + 8 + position * (box["width"] - 16), box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=6)
        return x, y

    def box(self, label):
        return self.page.get_by_role("textbox", name=label)

    def type(self, label, words):
        self.box(label).fill(words)
        self.box(label).press("Enter")

    def export(self, key, name):
        """What a button of a chart's Export dialog downloads."""
        self.wait(key, "true")
        if not self.page.get_by_role("dialog").count():
            self.page.locator(f".st-key-chart_{key}").get_by_role("button", name="Export").click()
        return self.download(self.button(name))

    def download(self, locator):
        with self.page.expect_download() as started:
            locator.click()
        return started.value.path().read_bytes()

    def upload(self, *files):
        payload = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files]
        self.page.locator("input[type=file]").first.set_input_files(payload)

    def predict(self, choice=0):
        """Which brings a lesson's controls."""
        self.page.locator(".ocp-question button").nth(choice).click()
        expect(self.button("Show the answer")).to_be_visible()
        self.shows("Your prediction")
        self.settle()

    def go(self, title):
        self.page.get_by_role("link", name=title, exact=True).first.click()


@pytest.fixture
def visit(browser, request):
    """Opens a page as a new visitor. Afterwards, no page may have shown an exception or called another host."""
    contexts, faults = [], []

    def open_page(path="", url=None, prepare=None, **options):
        url = url or request.getfixturevalue("server").url
        contexts.append(browser.new_context(**({"viewport": {"width": 1366, "height": 768}} | options)))
        page = contexts[-1].new_page()
        page.set_default_timeout(45_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "request",
            lambda sent: sent.url.startswith(("http://127.0.0.1:", "blob:", "data:")) or faults.append(sent.url),
        )
        if prepare:
            prepare(page)
        page.goto(url + path)
        page.locator(".ocp-title, .ocp-error").first.wait_for()
        return Tab(page)

    yield open_page
    for context in contexts:
        for page in context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
            faults += page.locator(".plot").evaluate_all(_MISDRAWN)
        context.close()
    assert not faults
