"""A newcomer, Stop, SIGTERM and a kill, while three visitors have the heaviest runs that the limits allow going.

Those three poll as browsers do, but are scripts: real ones would take this machine's cores from the server.
"""

import asyncio
import tempfile
import time
from collections.abc import Callable
from contextlib import AsyncExitStack, closing
from typing import Any

import psutil
from streamlit.util import calc_hash
from websockets.asyncio.client import connect

from benchmarks.harness import report
from benchmarks.visitors import Tally, Visitor
from ocpcore import Lattice, Liquid, Store, System
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.scheduling.workers import available_cores
from ocpcore.runs.storage.store import HOST
from tests.support.harness import Server, chromium, serving
from tests.support.plain_rounds import advanced

# Each has just under 10,000 ions. The first keeps the potential at every site, which makes its chunks the longest.
_LATTICE = "density=0.061&cell=64x64x40&keep_going=1"
LINKS = (
    ("", _LATTICE),
    ("", f"{_LATTICE}&method=widom"),
    ("liquids", "size_ratio=1&packing=0.85&side=28.3&keep_going=1"),
)
HEAVY = (
    Lattice(System(density=0.061), "64x64x40"),
    Lattice(System(density=0.061), "64x64x40", method="widom"),
    Liquid(size_ratio=1, packing=0.85, side=28.3),
)
PRECISION = 0.005  # Explore's default
SETTLING = 8.0  # seconds, in which the heavy runs use up their own head start
_POINTS = "() => document.querySelector('.plot').data.some(trace => trace.name.startsWith('Monte Carlo'))"
_FINISHED = "() => document.querySelector('.ocp-progress').innerText.startsWith('Finished')"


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
        advanced(Run(Lattice())).result(PRECISION)
        for index, simulation in enumerate(HEAVY * crowded):
            pool.start(f"heavy {index}", simulation, 1, 0.02, standing=True)
        time.sleep(0.5)  # the first newcomer comes while the others still have their head start, the last after
        times = []
        for seed in (1, 2, 3):
            pool.start(visitor := f"newcomer {seed}", Lattice(), seed, PRECISION)
            times.append(_seconds_until(lambda: not pool.going(visitor)))
        return times


class _Owner(Visitor):
    """One with a heavy run, on any page."""

    page = ""

    def _see(self, element: Any) -> None:
        super()._see(element)
        if element.WhichOneof("type") == "button" and element.button.id.endswith("run_liquid"):
            self.widgets["Run"], self.poll = element.button, self.poll if element.button.label == "Stop" else None

    async def _rerun(self, **request: Any) -> None:
        await super()._rerun(page_script_hash=self.page and calc_hash(self.page), **request)

    async def press(self, going: bool) -> None:
        await self.act(id=self.widgets["Run"].id, trigger_value=True)
        assert (self.widgets["Run"].label == "Stop") == going and not self.tally.errors


def _newcomers(server: Server, seeds: tuple[int, ...]) -> list[tuple[float, float]]:
    """In Chromium, from the click to the first points and to the end."""
    times = []
    with chromium() as browser:
        for seed in seeds:
            page = browser.new_page()
            page.goto(f"{server.url}?seed={seed}")
            page.locator(".plot .xtitle").first.wait_for()
            time.sleep(1)
            started = time.perf_counter()
            page.get_by_role("button", name="Run Monte Carlo").locator("visible=true").click()
            page.wait_for_function(_POINTS, polling=20)
            first = time.perf_counter() - started
            page.wait_for_function(_FINISHED, polling=20)
            times.append((first, time.perf_counter() - started))
            page.close()
    return times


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


def _busy_until(sampled: Callable[[], float]) -> float:
    """When the samplers' clocks came to stand still."""
    last, moved = -1.0, time.perf_counter()
    while time.perf_counter() - moved < 1:
        if (now := sampled()) > last:
            last, moved = now, time.perf_counter()
        time.sleep(0.02)
    return moved


async def _crowded(server: Server, alone: list[float]) -> None:
    async with AsyncExitStack() as stack:
        owners = []
        for page, query in LINKS:
            address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
            owner = _Owner(await stack.enter_async_context(connect(address, max_size=None, proxy=None)), Tally())
            owner.page, owner.query = page, query
            for chore in (owner.listen(), owner.keep_polling()):
                stack.callback(asyncio.create_task(chore).cancel)
            await owner.act()
            owners.append(owner)
        await asyncio.gather(*(owner.press(True) for owner in owners))
        await asyncio.sleep(SETTLING)
        first, whole = zip(*await asyncio.to_thread(_newcomers, server, (1, 2)), strict=True)
        report("A newcomer's first points, the slower of two", f"{max(first):.1f} s", "2 s")
        then, now = max(zip(alone, whole, strict=True), key=lambda pair: pair[1] / pair[0])
        report("Click to Finished", f"{now / then:.1f} times the {then:.1f} s alone", "4 times")

        sampled, clicked = await asyncio.to_thread(_samplers, server), time.perf_counter()
        stopping = (owner.press(False) for owner in owners)
        idle, *_ = await asyncio.gather(asyncio.to_thread(_busy_until, sampled), *stopping)
        report("Stop to idle workers", f"{idle - clicked:.2f} s", "1 s")

        await asyncio.gather(*(owner.press(True) for owner in owners))
        await asyncio.sleep(3)
        server.process.terminate()
        ended = await asyncio.to_thread(_seconds_until, lambda: server.process.poll() is not None)
        report("SIGTERM to exit", f"{ended:.1f} s", "5 s")


def _on_a_server(folder: str) -> None:
    with serving(OCP_DATA_DIR=folder) as server:
        alone = [whole for _, whole in _newcomers(server, (3, 1, 2))[1:]]
        for entry in Store(folder).entries():  # so that the same seeds can be timed again
            Store(folder).delete(entry.key, HOST)
        asyncio.run(_crowded(server, alone))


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
    pairs = zip(_in_the_pool(False), _in_the_pool(True), strict=True)
    ratios = ", ".join(f"{crowded / alone:.1f}" for alone, crowded in pairs)
    report("The default run beside three heavy ones, for three newcomers", f"{ratios} times as long", "4 times")
    with tempfile.TemporaryDirectory() as folder:
        _on_a_server(folder)
        report("Work lost to a kill, the most of two", f"{max(_kill(folder, s) for s in (0, 0.7)):.1f} s", "5 s")
