"""The WebSocket over which a browser asks for frames while a slider is dragged.

Each socket has one request at work at a time, and one thread serves all in turn. So a class shares it evenly, and
dragging takes one core at most.
"""

import asyncio
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from starlette import status
from starlette.websockets import WebSocket, WebSocketDisconnect

from ocpcore import InputError
from ocpdash.charts.figure import to_json
from ocpdash.views.frames import Request

MOST_SOCKETS = 200
IDLE_SECONDS = 60
_KEPT_CHARACTERS = 40_000_000


class Frames:
    """Keeps the latest frames, since a class drags the same sliders from the same settings."""

    def __init__(self) -> None:
        self._painter = ThreadPoolExecutor(1, "frames")
        self._kept: OrderedDict[Request, str] = OrderedDict()
        self._characters = self._sockets = 0

    async def serve(self, socket: WebSocket) -> None:
        if self._sockets >= MOST_SOCKETS:
            await socket.close(status.WS_1013_TRY_AGAIN_LATER)
            return
        self._sockets += 1
        try:
            await socket.accept()
            with suppress(TimeoutError):
                while (message := await asyncio.wait_for(socket.receive(), IDLE_SECONDS)).get("text") is not None:
                    await socket.send_text(await self._answer(message["text"]))
                if message["type"] == "websocket.disconnect":
                    return
            await socket.close()
        except WebSocketDisconnect:
            pass
        finally:
            self._sockets -= 1

    async def _answer(self, message: str) -> str:
        try:
            request = Request.parse(message)
            if request in self._kept:
                self._kept.move_to_end(request)
                await asyncio.sleep(0)  # a flood of cheap requests must not hold the server's loop
                return self._kept[request]
            frame = await asyncio.get_running_loop().run_in_executor(self._painter, request.answer)
        except InputError as error:
            await asyncio.sleep(0)
            return to_json({"error": str(error)})
        self._characters += len(frame) - len(self._kept.get(request, ""))
        self._kept[request] = frame
        while self._characters > _KEPT_CHARACTERS:
            self._characters -= len(self._kept.popitem(last=False)[1])
        return frame
