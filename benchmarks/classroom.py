"""Thirty scripted visitors who move sliders and start runs.

Each moves a slider about every five seconds, and presses Run after one move in four. A repaint lasts from the
request to the end of the script. `OCP_BENCH_MINUTES` shortens the ten minutes.
"""

import asyncio
import os
import time

import numpy as np

from benchmarks.harness import report
from benchmarks.servers import bare_page, dashboard, megabytes
from benchmarks.visitors import COUNT, Tally, attend
from tests.support.harness import Server


async def _class(server: Server, seconds: float) -> tuple[Tally, list[float]]:
    until, memory = time.monotonic() + seconds, []
    visits = asyncio.create_task(attend(server.port, lambda: time.monotonic() > until))
    while not visits.done():
        memory.append(megabytes(server))
        await asyncio.sleep(1)
    return await visits, memory


def main() -> None:
    seconds = 60 * float(os.environ.get("OCP_BENCH_MINUTES", 10))
    with bare_page() as server:
        bare, _ = asyncio.run(_class(server, min(seconds, 60)))
    with dashboard() as server:
        time.sleep(5)
        ours, memory = asyncio.run(_class(server, seconds))
    base, slow = (1e3 * np.quantile(tally.repaints, 0.95) for tally in (bare, ours))
    report(
        f"{COUNT} visitors: errors",
        f"{len(ours.errors)} in {len(ours.repaints):,} repaints and {ours.runs} runs",
        "0",
    )
    report(
        "95th percentile of their repaints",
        f"{slow / base:.1f} times the bare page ({slow:.0f} against {base:.0f} ms)",
        "4",
    )
    fifths = ", ".join(f"{part.mean():.0f}" for part in np.array_split(np.array(memory), 5))
    report(
        f"Memory, in fifths of {seconds / 60:g} minutes",
        f"{fifths} MB; at most {max(memory):.0f}",
        "1,500 MB, level",
    )
