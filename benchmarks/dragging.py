"""Dragging on Explore, in Chromium: alone, beside a run, over a slow network, and among a class that all drag."""

import asyncio
import multiprocessing
import random
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from playwright.async_api import async_playwright

from benchmarks import visitors
from benchmarks.harness import report
from benchmarks.mouse import sweep
from benchmarks.servers import dashboard, delayed, megabytes
from ocpcore import System, voltage_curve
from tests.support.harness import Server, launch_options

# Notes each move of the pointer, and the end of each frame in which the theory's curve has changed.
_WATCH = """(label) => {
  const log = (window.dragLog = { moves: [], frames: [], on: true });
  const box = document.querySelector(`input[type=text][aria-label^="${label}"]`);
  const chart = document.querySelector('.st-key-chart_voltage');
  const curve = () => chart.querySelector('.ocp-overlay [data-name="Full theory"]')?.getAttribute('d');
  const said = () => document.querySelector('.ocp-facts').textContent.match(/'s theory: ([\\d.]+)/)?.[1];
  let pointer = 0, drawn;
  addEventListener('pointermove', (event) => { pointer = event.timeStamp; }, true);
  document.querySelector(`input[type=range][aria-label^="${label}"]`).addEventListener('input', () => {
    if (log.on && box.value !== log.value) log.moves.push(pointer);
    log.value = box.value;
  });
  // A busy browser puts a message off for several frames, so the start of the next frame also ends one.
  let open;
  const painted = new MessageChannel();
  const close = () => { if (open) log.frames.push([performance.now(), ...open]); open = undefined; };
  painted.port1.onmessage = ({ data }) => data === log.frames.length && close();
  const changes = new MutationObserver(() => {
    if (curve() === drawn) return;
    [drawn, open] = [curve(), [box.value, said()]];
    painted.port2.postMessage(log.frames.length);
  });
  changes.observe(chart, { subtree: true, attributeFilter: ['d'] });
  const frame = () => { close(); log.on ? requestAnimationFrame(frame) : changes.disconnect(); };
  frame();
}"""
_TURNS, _PIXELS_A_SECOND = (0, 75, -60, 60, -45), 150
_LABELS = {"density": "Ion density", "gamma": "Binding strength", "area_ratio": "Area ratio"}


@dataclass
class Drags:
    seconds: float = 0.0
    frames: int = 0
    lags: list[float] = field(default_factory=list)
    misses: list[float] = field(default_factory=list)

    def report(self, work: str, target: str) -> None:
        lag, miss = np.quantile(self.lags, 0.95), np.quantile(self.misses, 0.95)
        report(work, f"{self.frames / self.seconds:.0f} a second; {lag:.0f} ms; {miss:.1%}", target)


async def _drag(page: Any, url: str, name: str, kelvin: float, drags: Drags, run: bool = False) -> None:
    """From settings for which the server has no frames."""
    start = {"density": 0.004, "gamma": 3, "area_ratio": 5} | {"temperature": kelvin}
    await page.goto(f"{url}?precision=0.0001&" + "&".join(f"{key}={value}" for key, value in start.items()))
    await page.locator(".st-key-chart_temperature .js-line").first.wait_for(state="attached")
    if run:
        await page.get_by_role("button", name="Run Monte Carlo").click()
        await page.locator(".st-key-chart_voltage .point").first.wait_for()
    slider = page.get_by_role("slider", name=_LABELS[name])
    await page.get_by_test_id("stSkeleton").first.wait_for(state="detached")  # or the slider may yet shift
    await asyncio.sleep(0.5)
    box, position = await slider.bounding_box(), float(await slider.input_value())
    x, y = box["x"] + 8 + position * (box["width"] - 16), box["y"] + box["height"] / 2
    await page.evaluate(_WATCH, _LABELS[name])
    await page.mouse.move(x, y)
    await asyncio.sleep(0.15)  # from reaching the thumb to pressing it
    await page.mouse.down()
    await sweep(page, x, y, _TURNS, _PIXELS_A_SECOND)
    await asyncio.sleep(0.1)
    log = await page.evaluate("(dragLog.on = false, dragLog)")
    assert not run or await page.get_by_role("button", name="Stop").first.is_visible()
    await page.mouse.up()
    await page.locator(".ocp-overlay").first.wait_for(state="detached")
    moves = np.array(log["moves"])
    frames = [frame for frame in log["frames"] if moves[0] <= frame[0] <= moves[-1]]
    times = np.array([*(frame[0] for frame in log["frames"]), moves[-1] + 100])
    drags.seconds += (moves[-1] - moves[0]) / 1e3
    drags.frames += len(frames)
    drags.lags += (times[np.searchsorted(times, moves)] - moves).tolist()
    for _, value, said in frames:
        if said:
            true = voltage_curve(System(**start | {name: value}), at=[0]).capacitance_over_helmholtz[0]
            drags.misses.append(abs(float(said) / true - 1))


async def _measure(page: Any, url: str, run: bool = False) -> Drags:
    drags = Drags()
    for name in (*_LABELS, "density"):
        await _drag(page, url, name, round(random.uniform(500, 900), 2), drags, run)
    return drags


def _class(port: int, stop: Any, tallies: Any) -> None:
    tallies.put(asyncio.run(visitors.attend(port, stop.is_set, drag=True)))


async def _among_a_class(page: Any, server: Server) -> None:
    """The class has a process of its own, so that it does not hold up the hand."""
    context = multiprocessing.get_context("spawn")
    stop, tallies = context.Event(), context.Queue()
    others = context.Process(target=_class, args=(server.port, stop, tallies))
    others.start()
    await asyncio.sleep(20)
    drags, memory = await _measure(page, server.url), megabytes(server)
    stop.set()
    tally = tallies.get()
    others.join()
    drags.report(f"The same among {visitors.COUNT} visitors who all drag", "20 a second")
    work = f"{len(tally.errors)} in {len(tally.repaints):,} drags and {tally.frames:,} frames; {memory:.0f} MB"
    report("Their errors, and the server", work, "0; 1,500 MB")


async def _all(server: Server) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options(playwright))
        page = await browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        await _drag(page, server.url, "density", 600, Drags(), run=True)  # until the kernels are loaded
        await asyncio.sleep(5)
        (await _measure(page, server.url)).report("Dragging: new frames; lag; error of C(0)", "50 a second; 50 ms")
        (await _measure(page, server.url, run=True)).report("The same while a run is live", "30 a second")
        with delayed(server, 0.1) as url:
            (await _measure(page, url)).report("The same with 100 ms of network delay", "30 a second")
        await _among_a_class(page, server)


def main() -> None:
    with dashboard() as server:
        asyncio.run(_all(server))
