"""The lessons' toys in Chromium: new frames a second in a drag of the handle, and of the step's slider."""

import asyncio
from typing import Any

from playwright.async_api import async_playwright

from benchmarks.harness import report
from benchmarks.mouse import sweep
from benchmarks.servers import dashboard
from tests.support.harness import launch_options

# The step, its slider, and the middle of the handle's sweep in pixels from where it starts.
_TOYS = {
    "ion": ("lesson=2&step=1", "Dielectric constant", -25),
    "pair": ("lesson=2&step=2&density=0.01", "Ion density", 100),
    "sheet": ("lesson=1&step=3&density=0.01", "Ion density", 150),
}
_TURNS, _PIXELS_A_SECOND = (0, 80, -80, 80, 0), 160
# Counts the frames in which the toy has changed.
_WATCH = """() => {
  const log = (window.toyLog = { frames: 0, started: performance.now(), on: true });
  let changed = false;
  const changes = new MutationObserver(() => { changed = true; });
  changes.observe(document.querySelector('.ocp-toy'), { subtree: true, childList: true });
  const frame = () => {
    log.frames += changed;
    changed = false;
    if (log.on) requestAnimationFrame(frame);
    else changes.disconnect();
  };
  frame();
}"""


async def _open(page: Any, url: str, step: str) -> None:
    await page.goto(f"{url}lessons?{step}")
    await page.get_by_role("button", name="Skip the prediction").click()
    await page.locator(".ocp-toy .curve").first.wait_for()


async def _frames_a_second(page: Any, x: float, y: float, middle: float) -> float:
    await page.mouse.move(x, y)
    await asyncio.sleep(0.15)
    await page.mouse.down()
    await page.evaluate(_WATCH)
    await sweep(page, x + middle, y, _TURNS, _PIXELS_A_SECOND)
    rate = await page.evaluate("(toyLog.on = false, 1000 * toyLog.frames / (performance.now() - toyLog.started))")
    await page.mouse.up()
    return float(rate)


async def _all(url: str) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options(playwright))
        page = await browser.new_page(viewport={"width": 1366, "height": 768})
        for name, (step, label, middle) in _TOYS.items():
            await _open(page, url, step)
            await asyncio.sleep(1)
            box = await page.locator(".ocp-toy .handle").bounding_box()
            by_hand = await _frames_a_second(
                page, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, middle
            )
            box = await page.get_by_role("slider", name=label).bounding_box()
            by_slider = await _frames_a_second(page, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, 0)
            measured = f"{by_hand:.0f} a second; {by_slider:.0f}"
            report(f"The toy `{name}`: new frames in a drag of its handle; of its slider", measured, "50 a second")


def main() -> None:
    with dashboard() as server:
        asyncio.run(_all(server.url))
