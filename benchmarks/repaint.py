"""In Chromium: from an empty cache to the first curve, and from a click to the first points."""

import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

from benchmarks.harness import report
from benchmarks.servers import bare_page, dashboard, megabytes
from tests.support.harness import Server, chromium

# Gives the milliseconds from the start of the navigation to the end of the frame that shows a chart's first curve.
_WATCH = """window.firstCurve = new Promise((resolve) => {
  const painted = new MessageChannel();
  painted.port1.onmessage = () => resolve(performance.now());
  const drawn = () => document.querySelector('.js-line');
  const check = () => (drawn() ? painted.port2.postMessage(0) : requestAnimationFrame(check));
  check();
});"""


def _first_curve(browser: Any, url: str) -> float:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.add_init_script(_WATCH)
        page.goto(url, wait_until="commit")
        return float(page.evaluate("window.firstCurve")) / 1e3


def _first_points(page: Any) -> float:
    page.locator(".js-line").first.wait_for(state="attached")
    time.sleep(2)
    started = time.perf_counter()
    page.get_by_role("button", name="Run Monte Carlo").click()
    page.wait_for_function("document.querySelector('.plot').data.some((trace) => trace.name === 'Monte Carlo')")
    return time.perf_counter() - started


def _uploads(page: Any, server: Server) -> None:
    page.goto(f"{server.url}data")
    sizes = []
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "large.mpr").write_bytes(bytes(19_000_000))
        for _ in range(9):
            page.get_by_role("button", name="Try a synthetic example").wait_for()
            sizes.append(megabytes(server))
            page.locator("input[type=file]").set_input_files(file)
            page.get_by_role("button", name="Remove", exact=True).click()
    report(
        "The server's growth after loading and removing 19 MB eight times",
        f"{sizes[-1] - sizes[0]:.0f} MB",
        "Level",
    )


def first_curve() -> None:
    with dashboard() as ours, bare_page() as bare, chromium() as browser:
        time.sleep(8)
        # The pages take turns, so that a slow spell of the machine hits both alike.
        rounds = [[_first_curve(browser, server.url) for server in (bare, ours)] for _ in range(8)]
    base, own = (statistics.median(times) for times in zip(*rounds[1:], strict=True))
    report(
        "First curve with an empty cache",
        f"{own / base:.2f} times the bare page ({own:.1f} against {base:.1f} s)",
        "1.1",
    )


def main() -> None:
    first_curve()
    # An empty cache, so that this server compiles the kernels and its memory is at its worst.
    with tempfile.TemporaryDirectory() as cache, dashboard(NUMBA_CACHE_DIR=cache) as ours, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        time.sleep(60)
        page.goto(f"{ours.url}?precision=0.0001")
        report("Click to first points", f"{_first_points(page):.2f} s", "1 s")
        time.sleep(10)
        report("The server with one run", f"{megabytes(ours):.0f} MB", "600 MB")
        page.get_by_role("button", name="Stop").first.click()
        _uploads(page, ours)
