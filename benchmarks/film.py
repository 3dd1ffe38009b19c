"""What recording the ions costs the sampler, and how fast Chromium plays their film."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.harness import median_seconds, report
from benchmarks.servers import dashboard
from ocpcore import Lattice, System
from ocpcore.runs.run import Run
from ocpdash.views import ions
from tests.support.harness import chromium
from tests.support.plain_rounds import advanced, perform

_LATTICES = {
    "the paper's cell": Lattice(),
    "dilute": Lattice(System(density=0.001), "auto"),
    "dense and hot": Lattice(System(density=0.3, temperature=3000), "auto"),
    "cold": Lattice(System(temperature=150), "auto"),
    "1,600 ions": Lattice(System(density=0.05, temperature=1200), "40x40x20"),
    "widom": Lattice(method="widom"),
}
_SECONDS = 3.0  # of sampling, at the least
_WALKERS = 24  # which take in every window

# Counts the frames that reach the screen with a new Monte Carlo step.
_COUNT = """(seconds) => new Promise((resolve) => {
  const clock = document.querySelector('.ocp-ions .steps'), started = performance.now();
  let frames = 0, shown = clock.textContent;
  const frame = (now) => {
    frames += clock.textContent !== shown;
    shown = clock.textContent;
    if (now - started < 1000 * seconds) requestAnimationFrame(frame);
    else resolve(1000 * frames / (now - started));
  };
  requestAnimationFrame(frame);
})"""


def _unrecorded(lattice: Lattice) -> Lattice:
    twin = replace(lattice)
    vars(twin)["_method"] = replace(lattice._method, recorded=range(0))
    return twin


def _cost(run: Run) -> float:
    """One round's chunks with and without a record, turn about, and the merging of their records.

    Both do the very same moves each time, so the least of a chunk's times is the one that was least disturbed.
    """
    tasks, plain, times, merges = run.tasks()[:_WALKERS], _unrecorded(run.simulation), [], []
    while len(times) < 3 or np.sum(times) < _SECONDS:
        done = [[perform(task), perform(replace(task, simulation=plain))] for task in tasks]
        times.append([[seconds for _, seconds in both] for both in done])
        started = time.thread_time()
        run.simulation.recorded(run.record, [both[0][0].record for both in done], run.rounds)
        merges.append(time.thread_time() - started)
    recorded, unrecorded = np.min(times, axis=0).sum(axis=0)
    return float((recorded + min(merges)) / unrecorded - 1)


def sampling() -> None:
    for name, lattice in _LATTICES.items():
        run = advanced(Run(lattice))
        film = median_seconds(lambda run=run: ions.film(run, 0), 3)
        report(f"Recording's cost, {name}; making a film", f"{_cost(run):+.1%}; {1e3 * film:.0f} ms", "10%")


def _frames_a_second(page: Any) -> str:
    page.locator(".ocp-ions .steps", has_text="Monte Carlo step").wait_for()
    return f"{page.evaluate(_COUNT, 4):.1f} a second"


def playing() -> None:
    with dashboard() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        for name, link in (("the paper's cell", ""), ("1,600 ions", "density=0.05&temperature=1200&cell=40x40x20")):
            page.goto(f"{server.url}layer?precision=0.0001&{link}")
            page.get_by_role("button", name="Run Monte Carlo").click()
            live = _frames_a_second(page)
            page.get_by_role("button", name="Stop").click()
            page.get_by_text("Paused").wait_for()
            report(f"The film, {name}; while its run is live", f"{_frames_a_second(page)}; {live}", "30 a second")


def main() -> None:
    sampling()
    playing()
