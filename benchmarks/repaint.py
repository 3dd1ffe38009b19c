"""From a slider's release to the new curve on the screen, in Chromium; and from a click to the first points."""

import statistics
import tempfile
import time
from typing import Any

from benchmarks.harness import report
from benchmarks.servers import bare_page, dashboard, megabytes
from tests.harness import chromium

# Gives the milliseconds from the mouse's release to the end of the frame that shows the first chart's new curves.
_WATCH = """() => { window.repainted = new Promise((resolve) => {
  const drawn = () => [...document.querySelector('.js-plotly-plot')?.querySelectorAll('.js-line') ?? []]
    .map((line) => line.getAttribute('d')).join();
  const before = drawn();
  addEventListener('pointerup', () => {
    const released = performance.now();
    const done = () => resolve(performance.now() - released);
    const painted = new MessageChannel();
    painted.port1.onmessage = done;
    const changed = () => drawn() && drawn() !== before;
    const check = () => (changed() ? painted.port2.postMessage(0) : requestAnimationFrame(check));
    check();
  }, { once: true, capture: true });
}); }"""


def _repaint(page: Any, label: str, right: bool) -> float:
    thumb = page.get_by_role("slider", name=label).locator("xpath=../..").bounding_box()
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (1 if right else -1) * (12 if page.title().endswith("Explorer") else 60), y, steps=2)
    page.wait_for_timeout(100)
    page.evaluate(_WATCH)
    page.mouse.up()
    milliseconds = float(page.evaluate("window.repainted"))
    page.wait_for_timeout(400)
    return milliseconds


def _medians(*sliders: tuple[Any, str]) -> list[float]:
    """The pages take turns, so that a slow spell of the machine hits all alike."""
    rounds = [[_repaint(page, label, step % 8 < 4) for page, label in sliders] for step in range(32)]
    return [statistics.median(times) for times in zip(*rounds[4:], strict=True)]


def _first_points(page: Any) -> float:
    started = time.perf_counter()
    page.get_by_role("button", name="Run Monte Carlo").click()
    page.wait_for_function("document.querySelector('.plot').data.some((trace) => trace.name === 'Monte Carlo')")
    return time.perf_counter() - started


def main() -> None:
    # An empty cache, so that this server compiles the kernels and its memory is at its worst.
    with (
        tempfile.TemporaryDirectory() as cache,
        dashboard(NUMBA_CACHE_DIR=cache) as ours,
        bare_page() as bare,
        chromium() as browser,
    ):
        plain, page = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        plain.goto(bare.url)
        page.goto(f"{ours.url}?precision=0.0001")
        time.sleep(40)
        base, idle = _medians((plain, "Temperature T"), (page, "Temperature T"))
        report(
            "Slider release to repaint",
            f"{idle / base:.2f} times the bare page ({idle:.0f} against {base:.0f} ms)",
            "1.5",
        )
        report("Click to first points", f"{_first_points(page):.2f} s", "1 s")
        (live,) = _medians((page, "Area ratio"))  # this slider leaves the run going
        assert page.get_by_role("button", name="Stop").first.is_visible()
        report(
            "The same repaint while a run is live",
            f"{live / base:.2f} times the idle bare page ({live:.0f} ms)",
            "2",
        )
        report("The server with one run", f"{megabytes(ours):.0f} MB", "600 MB")
