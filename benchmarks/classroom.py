"""Thirty visitors on loopback, who speak Streamlit's own protocol as a browser does.

Each moves a slider about every five seconds, and presses Run after one move in four. A repaint lasts from the
request to the end of the script. `OCP_BENCH_MINUTES` shortens the ten minutes.
"""

import asyncio
import json
import os
import random
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qs

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.harness import report
from benchmarks.servers import bare_page, dashboard, megabytes
from tests.harness import Server

VISITORS = 30
_MOVES = {
    "temperature": ["500", "600", "700", "800", "1000", "1200", "1500", "2000"],
    "density": ["0.007", "0.008", "0.01", "0.012", "0.015", "0.02"],
    "area_ratio": ["1", "2", "3", "10", "inf"],
}


@dataclass
class Tally:
    repaints: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    runs: int = 0


class Visitor:
    def __init__(self, socket: Any, tally: Tally) -> None:
        self.socket, self.tally = socket, tally
        self.widgets: dict[str, Any] = {}
        self.reports = 0
        self.query, self.poll, self.finished, self.turn = "", None, asyncio.Event(), asyncio.Lock()

    async def listen(self) -> None:
        async for data in self.socket:
            message = ForwardMsg.FromString(data)
            kind = message.WhichOneof("type")
            if kind == "auto_rerun":
                self.poll = message.auto_rerun
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                self.finished.set()
            elif kind == "delta":
                self._see(message.delta.new_element)

    def _see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "slider":  # the bare page's
            self.widgets["bare"] = element.slider
        elif kind == "bidi_component" and element.bidi_component.component_name == "ocp_slider":
            self.widgets[json.loads(element.bidi_component.json)["name"]] = element.bidi_component
        elif kind == "button" and element.button.id.endswith("run_explore"):
            self.widgets["Run"] = element.button
            if element.button.label != "Stop":
                self.poll = None
        elif kind == "exception" or (kind == "html" and 'role="alert"' in element.html.body):
            self.tally.errors.append(str(element))

    async def keep_polling(self) -> None:
        while True:
            await asyncio.sleep(self.poll.interval if self.poll else 0.2)
            if self.poll and not self.turn.locked():
                await self._rerun(fragment_id=self.poll.fragment_id, is_auto_rerun=True)

    async def _rerun(self, **request: Any) -> None:
        """One request at a time, so that a poll's end is never taken for a repaint's."""
        async with self.turn:
            self.finished.clear()
            await self.socket.send(
                BackMsg(rerun_script={"query_string": self.query, **request}).SerializeToString()
            )
            await asyncio.wait_for(self.finished.wait(), 60)

    async def act(self, **widget: Any) -> float:
        started = time.perf_counter()
        await self._rerun(widget_states={"widgets": [widget] if widget else []})
        return time.perf_counter() - started

    async def move_a_slider(self, rng: random.Random) -> float:
        if bare := self.widgets.get("bare"):
            return await self.act(id=bare.id, double_array_value={"data": [rng.randrange(300, 3000, 100)]})
        name, self.reports = rng.choice(list(_MOVES)), self.reports + 1
        release = {"serial": self.reports, "value": (value := rng.choice(_MOVES[name]))}
        seconds = await self.act(id=self.widgets[name].id, json_value=json.dumps({"report": release}))
        if float(parse_qs(self.query)[name][0]) != float(value):
            self.tally.errors.append(f"{name} did not become {value}")
        return seconds


async def _visit(server: Server, number: int, until: float, tally: Tally) -> None:
    rng, address = random.Random(number), f"ws://127.0.0.1:{server.port}/_stcore/stream"
    await asyncio.sleep(rng.uniform(0, 5))
    async with connect(address, origin=server.url.rstrip("/"), max_size=None, proxy=None) as socket:  # type: ignore[arg-type]
        visitor = Visitor(socket, tally)
        chores = [asyncio.create_task(chore) for chore in (visitor.listen(), visitor.keep_polling())]
        await visitor.act()
        while time.monotonic() < until:
            await asyncio.sleep(rng.uniform(1, 9))
            tally.repaints.append(await visitor.move_a_slider(rng))
            if rng.random() < 0.25 and "Run" in visitor.widgets and visitor.widgets["Run"].label != "Stop":
                await visitor.act(id=visitor.widgets["Run"].id, trigger_value=True)
                tally.runs += 1
        tally.errors += [repr(chore.exception()) for chore in chores if chore.done()]
        for chore in chores:
            chore.cancel()


async def _class(server: Server, seconds: float) -> tuple[Tally, list[float]]:
    tally, until, memory = Tally(), time.monotonic() + seconds, []
    visits = asyncio.gather(*(_visit(server, number, until, tally) for number in range(VISITORS)))
    while not visits.done():
        memory.append(megabytes(server))
        await asyncio.sleep(1)
    await visits
    return tally, memory


def main() -> None:
    seconds = 60 * float(os.environ.get("OCP_BENCH_MINUTES", 10))
    with bare_page() as server:
        bare, _ = asyncio.run(_class(server, min(seconds, 60)))
    with dashboard() as server:
        time.sleep(5)
        ours, memory = asyncio.run(_class(server, seconds))
    base, slow = (1e3 * np.quantile(tally.repaints, 0.95) for tally in (bare, ours))
    report(
        f"{VISITORS} visitors: errors",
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
