"""A newcomer, Stop, SIGTERM and a kill, while three visitors have the heaviest runs that the limits allow going."""

import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

import psutil

from benchmarks.harness import report
from ocpcore import Lattice, Liquid, Store, System
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.scheduling.workers import available_cores
from ocpcore.runs.storage.store import HOST
from tests.harness import Server, chromium, serving

# Each has just under 10,000 ions. The first keeps the potential at every site, which makes its chunks the longest.
_LATTICE = "?density=0.061&cell=64x64x40&keep_going=1"
LINKS = (_LATTICE, f"{_LATTICE}&method=widom", "liquids?size_ratio=1&packing=0.85&side=28.3&keep_going=1")
HEAVY = (
    Lattice(System(density=0.061), "64x64x40"),
    Lattice(System(density=0.061), "64x64x40", method="widom"),
    Liquid(size_ratio=1, packing=0.85, side=28.3),
)
PRECISION = 0.005  # Explore's default
SETTLING = 8.0  # seconds, in which the heavy runs use up their own head start


def _seconds_until(condition: Callable[[], object]) -> float:
    started = time.perf_counter()
    while not condition():
        if time.perf_counter() - started > 60:
            raise TimeoutError
        time.sleep(0.005)
    return time.perf_counter() - started


def _in_the_pool(crowded: bool) -> list[float]:
    """The default run's times for some seeds, with no page's polling to blur them."""
    with tempfile.TemporaryDirectory() as folder, closing(Pool(Store(folder))) as pool:
        pool.warm_up()
        Run(Lattice()).advanced().result(PRECISION)
        for index, simulation in enumerate(HEAVY * crowded):
            pool.start(f"heavy {index}", simulation, 1, 0.02, standing=True)
        time.sleep(0.5)  # the first newcomer comes while the others still have their head start, the last after
        times = []
        for seed in (1, 2, 3):
            pool.start(visitor := f"newcomer {seed}", Lattice(), seed, PRECISION)
            times.append(_seconds_until(lambda: not pool.going(visitor)))
        return times


def _press(page: Any, name: str) -> None:
    page.get_by_role("button", name=name).locator("visible=true").first.click()


def _open(browser: Any, server: Server, link: str) -> Any:
    page = browser.new_context().new_page()
    page.goto(server.url + link)
    page.locator(".plot .xtitle").first.wait_for()
    return page


def _newcomer(browser: Any, server: Server, seed: int) -> tuple[float, float]:
    """From the click to the first points, and to the end."""
    page = _open(browser, server, f"?seed={seed}")
    time.sleep(0.5)
    started = time.perf_counter()
    _press(page, "Run Monte Carlo")
    page.wait_for_function("() => document.querySelector('.plot').data.some(t => t.name.startsWith('Monte Carlo'))")
    first = time.perf_counter() - started
    page.wait_for_function("() => document.querySelector('.ocp-progress').innerText.startsWith('Finished')")
    whole = time.perf_counter() - started
    page.context.close()
    return first, whole


def _thread_seconds(server: Server) -> dict[int, float]:
    return {one.id: one.user_time + one.system_time for one in psutil.Process(server.process.pid).threads()}


def _samplers(server: Server) -> Callable[[], float]:
    """Gives the CPU seconds of the threads that are busiest now."""
    before = _thread_seconds(server)
    time.sleep(2)
    after = _thread_seconds(server)
    busiest = sorted(after, key=lambda one: before.get(one, 0) - after[one])[: available_cores()]
    return lambda: sum(map(_thread_seconds(server).__getitem__, busiest))


def _stored_seconds(store: Store) -> float:
    rounds = [store.resume(entry.key)[0] for entry in store.entries()]
    return sum(one.run.cpu_seconds + one.seconds for one in rounds if one)


def _stop(pages: list[Any], sampled: Callable[[], float]) -> float:
    """From the last click until the samplers' clocks stand still."""
    for page in pages[:-1]:
        _press(page, "Stop")
    started = moved = time.perf_counter()
    _press(pages[-1], "Stop")
    last = -1.0
    while time.perf_counter() - moved < 1:
        if (now := sampled()) > last:
            last, moved = now, time.perf_counter()
        time.sleep(0.02)
    return moved - started


def _on_a_server(folder: str) -> None:
    with serving(OCP_DATA_DIR=folder) as server, chromium() as browser:
        _newcomer(browser, server, 4)
        alone = [_newcomer(browser, server, seed)[1] for seed in (1, 2)]
        for entry in Store(folder).entries():  # so that the same seeds can be timed again
            Store(folder).delete(entry.key, HOST)
        pages = [_open(browser, server, link) for link in LINKS]
        for page in pages:
            _press(page, "Run Monte Carlo")
        time.sleep(SETTLING)
        first, whole = zip(*(_newcomer(browser, server, seed) for seed in (1, 2)), strict=True)
        report("A newcomer's first points, the slower of two", f"{max(first):.1f} s", "2 s")
        then, now = max(zip(alone, whole, strict=True), key=lambda pair: pair[1] / pair[0])
        report("Click to Finished", f"{now / then:.1f} times the {then:.1f} s alone", "4 times")
        report("Stop to idle workers", f"{_stop(pages, _samplers(server)):.2f} s", "1 s")
        for page in pages:
            _press(page, "Run Monte Carlo")
        time.sleep(3)
        server.process.terminate()
        report("SIGTERM to exit", f"{_seconds_until(lambda: server.process.poll() is not None):.1f} s", "5 s")


def _kill(folder: str, delay: float) -> float:
    """The seconds of all workers that a kill loses, after a restart has taken up the three runs."""
    before = _stored_seconds(Store(folder))
    with serving(OCP_DATA_DIR=folder) as server:
        time.sleep(SETTLING + delay)
        sampled = _samplers(server)()
        server.process.kill()
        server.process.wait()
    return (sampled - (_stored_seconds(Store(folder)) - before)) / available_cores()


def main() -> None:
    ratio = max(crowded / alone for alone, crowded in zip(_in_the_pool(False), _in_the_pool(True), strict=True))
    report(
        "The default run beside three heavy ones, the worst of three seeds", f"{ratio:.1f} times as long", "4 times"
    )
    with tempfile.TemporaryDirectory() as folder:
        _on_a_server(folder)
        report("Work lost to a kill, the most of two", f"{max(_kill(folder, s) for s in (0, 0.7)):.1f} s", "5 s")
