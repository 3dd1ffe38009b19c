"""Scripted visitors on loopback, who speak Streamlit's own protocol and the frames' as a browser does."""

import asyncio
import json
import random
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

COUNT = 30
_MOVES = {
    "temperature": (500, 600, 700, 800, 1000, 1200, 1500, 2000),
    "density": (0.007, 0.008, 0.01, 0.012, 0.015, 0.02),
    "area_ratio": (1, 2, 3, 10, "inf"),
}
_IN_FLIGHT, _DRAG_SECONDS = 5, 2.5


@dataclass
class Tally:
    repaints: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    runs: int = 0
    frames: int = 0


class Visitor:
    def __init__(self, socket: Any, tally: Tally) -> None:
        self.socket, self.tally = socket, tally
        self.widgets: dict[str, Any] = {}
        self.sliders: dict[str, dict[str, Any]] = {}
        self.ticket: dict[str, Any] = {}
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
            self.widgets["Slider"] = element.slider
        elif kind == "bidi_component" and element.bidi_component.component_name in ("ocp_slider", "ocp_words"):
            data = json.loads(element.bidi_component.json)
            if "follows" in data:
                self.ticket = data["follows"]
            else:
                self.sliders[data["name"]] = data | {"id": element.bidi_component.id}
                self.tally.errors += filter(None, [data["refusal"]])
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
            message = BackMsg(rerun_script={"query_string": self.query, **request})
            await self.socket.send(message.SerializeToString())
            await asyncio.wait_for(self.finished.wait(), 60)

    async def act(self, **widget: Any) -> float:
        started = time.perf_counter()
        await self._rerun(widget_states={"widgets": [widget] if widget else []})
        return time.perf_counter() - started

    async def set(self, name: str, value: Any) -> float:
        report = {"report": {"value": str(value), "serial": time.time_ns() // 10**6, "session": ""}}
        return await self.act(id=self.sliders[name]["id"], json_value=json.dumps(report))

    async def move_a_slider(self, rng: random.Random) -> float:
        if "Slider" in self.widgets:
            kelvin = rng.randrange(300, 3000, 100)
            return await self.act(id=self.widgets["Slider"].id, double_array_value={"data": [kelvin]})
        name = rng.choice(list(_MOVES))
        return await self.set(name, rng.choice(_MOVES[name]))

    async def drag_a_slider(self, rng: random.Random, frames: Any) -> float:
        """It asks for frames as fast as a browser may, and lets go where nobody else has been."""
        name = rng.choice(["density", "gamma", "temperature"])
        stops = self.sliders[name]["stops"][4:-4]
        wanted, until, flying = rng.sample(stops, len(stops)), time.monotonic() + _DRAG_SECONDS, 0
        while flying or (wanted and time.monotonic() < until):
            while flying < _IN_FLIGHT and wanted and time.monotonic() < until:
                link = self.ticket["link"] | {name: str(wanted.pop())}
                parts = dict.fromkeys(["headline", "temperature", "voltage"], self.ticket["span"])
                await frames.send(json.dumps(self.ticket | {"link": link, "parts": parts}))
                flying += 1
            if flying:
                answer = await asyncio.wait_for(frames.recv(), 60)
                self.tally.errors += [answer] * (not answer.startswith('{"parts"'))
                self.tally.frames, flying = self.tally.frames + 1, flying - 1
        return await self.set(name, f"{rng.choice(stops) * rng.uniform(0.95, 1.05):.3g}")


async def _visit(port: int, number: int, over: Callable[[], bool], drag: bool, tally: Tally) -> None:
    rng, host = random.Random(number), f"127.0.0.1:{port}"
    options: dict[str, Any] = {"origin": f"http://{host}", "max_size": None, "proxy": None}
    await asyncio.sleep(rng.uniform(0, 5))
    async with (
        connect(f"ws://{host}/_stcore/stream", **options) as socket,
        connect(f"ws://{host}/ocp-frames", **options) if drag else nullcontext() as frames,
    ):
        visitor = Visitor(socket, tally)
        chores = [asyncio.create_task(chore) for chore in (visitor.listen(), visitor.keep_polling())]
        await visitor.act()
        while not over():
            await asyncio.sleep(rng.uniform(0.5, 2) if drag else rng.uniform(1, 9))
            tally.repaints.append(
                await (visitor.drag_a_slider(rng, frames) if drag else visitor.move_a_slider(rng))
            )
            if (
                not drag
                and rng.random() < 0.25
                and "Run" in visitor.widgets
                and visitor.widgets["Run"].label != "Stop"
            ):
                await visitor.act(id=visitor.widgets["Run"].id, trigger_value=True)
                tally.runs += 1
        tally.errors += [repr(chore.exception()) for chore in chores if chore.done()]
        for chore in chores:
            chore.cancel()


async def attend(port: int, over: Callable[[], bool], drag: bool = False) -> Tally:
    """Each moves a slider about every five seconds and runs after one move in four, or else keeps dragging."""
    tally = Tally()
    ends = await asyncio.gather(*(_visit(port, n, over, drag, tally) for n in range(COUNT)), return_exceptions=True)
    tally.errors += [repr(end) for end in ends if end]
    return tally
