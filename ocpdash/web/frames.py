"""The WebSocket over which a browser asks for frames while a slider is dragged.

Each socket has one request at work at a time, and one thread serves all, so dragging takes one core at most. When a
class asks for more than that, a drag's first frames go before another's later ones, which only refine it.
"""

import asyncio
import itertools
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import PriorityQueue

from cachetools import LRUCache
from starlette import status
from starlette.websockets import WebSocket, WebSocketDisconnect

from ocpcore import InputError
from ocpdash.charts.base.figure import to_json
from ocpdash.views.frames import FrameRequest

MOST_SOCKETS = 200
IDLE_SECONDS = 60
_KEPT_CHARACTERS = 40_000_000
_PAUSE = 0.2  # seconds without a request, after which a socket's next is a first one again
_FIRST = 5  # frames, which span the slider, so that the browser can blend any value
_HEAD_START = 3.0  # seconds. Longer than a class's queue, or its old requests would all be due before a new drag's
_PATIENCE = 0.15  # seconds that a later request gives way for, for each that its socket has just had


def _due(now: float, had: int) -> float:
    return now - _HEAD_START if had < _FIRST else now + _PATIENCE * (had - _FIRST)


class _Painter:
    """Computes frames on one thread, the one that is due first."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "frames")
        self._waiting: PriorityQueue[tuple[float, int, FrameRequest, Future[str]]] = PriorityQueue()
        self._tickets = itertools.count()

    def submit(self, request: FrameRequest, due: float) -> Future[str]:
        frame: Future[str] = Future()
        self._waiting.put((due, next(self._tickets), request, frame))
        self._thread.submit(self._paint_next)
        return frame

    def _paint_next(self) -> None:
        *_, request, frame = self._waiting.get()
        if frame.set_running_or_notify_cancel():
            try:
                frame.set_result(request.answer())
            except Exception as error:
                frame.set_exception(error)


class Frames:
    """Keeps the latest frames, since a class drags the same sliders from the same settings."""

    def __init__(self) -> None:
        self._painter = _Painter()
        self._kept = LRUCache[FrameRequest, str](_KEPT_CHARACTERS, len)
        self._sockets = 0

    async def serve(self, socket: WebSocket) -> None:
        if self._sockets >= MOST_SOCKETS:
            await socket.close(status.WS_1013_TRY_AGAIN_LATER)
            return
        self._sockets += 1
        try:
            await socket.accept()
            had, answered = 0, 0.0
            with suppress(TimeoutError):
                while (message := await asyncio.wait_for(socket.receive(), IDLE_SECONDS)).get("text") is not None:
                    now = time.monotonic()
                    had = min(had + 1, 20) if now - answered < _PAUSE else 0
                    await socket.send_text(await self._answer(message["text"], _due(now, had)))
                    answered = time.monotonic()
                if message["type"] == "websocket.disconnect":
                    return
            await socket.close()
        except WebSocketDisconnect:
            pass
        finally:
            self._sockets -= 1

    async def _answer(self, message: str, due: float) -> str:
        try:
            request = FrameRequest.parse(message)
            if frame := self._kept.get(request):
                await asyncio.sleep(0)  # a flood of cheap requests must not hold the server's loop
                return frame
            frame = await asyncio.wrap_future(self._painter.submit(request, due))
        except InputError as error:
            await asyncio.sleep(0)
            return to_json({"error": str(error)})
        self._kept[request] = frame
        return frame
