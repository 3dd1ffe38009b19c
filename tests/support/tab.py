"""What a test does on a page in a real browser."""

import re

from playwright.sync_api import expect

PATIENCE_MS = 45_000
_LAPTOP = {"width": 1366, "height": 768}
# Plotly draws a line in place of a kind of chart that it was served without.
_MISDRAWN = """plots => plots.flatMap(plot => plot._fullData ?? [])
  .filter(trace => trace.type !== (trace._input.type ?? 'scatter')).map(trace => `no ${trace._input.type}`)"""


class Windows:
    """Empty pages, each with no cookie, storage or history.

    One that has shown the dashboard before loads it in a third of the time, so it is wiped and used again.
    """

    def __init__(self, browser):
        self._browser, self._spare, self._open, self._faults = browser, {}, [], []

    def open(self, prepare=None, viewport=_LAPTOP, color_scheme="light", reduced_motion="no-preference", **options):
        # What `prepare` and the other options do to a page cannot be undone.
        kind = None if prepare or {*options} - {"has_touch", "is_mobile"} else tuple(sorted(options.items()))
        page = self._spare[kind].pop() if self._spare.get(kind) else self._new(viewport=viewport, **options)
        self._open.append((kind, page))
        page.set_viewport_size(viewport)
        page.emulate_media(media="null", color_scheme=color_scheme, reduced_motion=reduced_motion)
        if prepare:
            prepare(page)
        return page

    def _new(self, **options):
        page, own = self._browser.new_context(**options).new_page(), ("http://127.0.0.1:", "blob:", "data:")
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: self._faults.append(error))
        page.on("request", lambda sent: sent.url.startswith(own) or self._faults.append(sent.url))
        return page

    def close_all(self):
        """Returns what has gone wrong on these pages."""
        while self._open:
            kind, page = self._open.pop()
            if not page.is_closed():
                self._faults += page.get_by_test_id("stException").all_inner_texts()
                self._faults += page.locator(".plot").evaluate_all(_MISDRAWN)
            if kind is None or page.is_closed() or not page.url.startswith("http"):
                page.context.close()
            else:
                _wipe(page)
                self._spare.setdefault(kind, []).append(page)
        faults, self._faults = self._faults, []
        return faults


def _wipe(page):
    page.evaluate("localStorage.clear(), sessionStorage.clear()")
    page.goto("about:blank")
    page.mouse.up()
    page.mouse.move(0, 0)
    page.context.clear_cookies()
    session = page.context.new_cdp_session(page)
    session.send("Page.resetNavigationHistory")
    session.detach()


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

    def drawn(self):
        """Until the page says that it has answered all input and is drawn, so that nothing will shift."""
        self.page.wait_for_function("window.ocpDrawn?.().then(() => true)")

    def hold(self, label, pixels):
        """Drags a slider, and keeps hold of it."""
        slider = self.page.get_by_role("slider", name=label)
        self.drawn()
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
        self.drawn()
        with self.page.expect_download() as started:
            locator.click()
        return started.value.path().read_bytes()

    def upload(self, *files):
        self.drawn()
        payload = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files]
        self.page.locator("input[type=file]").first.set_input_files(payload)

    def predict(self, choice=0):
        """Which brings a lesson's controls."""
        self.page.locator(".ocp-question button").nth(choice).click()
        expect(self.button("Show the answer")).to_be_visible()
        self.shows("Your prediction")
        self.drawn()

    def choose(self, label, answer, exact=True):
        box = self.page.get_by_role("combobox", name=label)
        self.drawn()
        box.scroll_into_view_if_needed()  # a list closes when the page scrolls
        self.drawn()
        box.click()
        self.page.get_by_role("option", name=answer, exact=exact).click()

    def fit(self):
        """Until all models are fitted, since the page is drawn anew as their results come."""
        self.page.get_by_role("button", name="Fit", exact=True).locator("visible=true").first.click()
        self.wait_for_trace("fit", "Fit: ")
        self.shows("Finished: ")
        self.drawn()

    def go(self, title):
        self.page.get_by_role("link", name=title, exact=True).first.click()
