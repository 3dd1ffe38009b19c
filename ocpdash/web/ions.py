"""The routes from which a browser fetches a run's configurations, and the film at one charge.

Both are made on demand, kept, and rationed, so that a class cannot take the runs' cores for them.
"""

import asyncio
import gzip
import re
import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from cachetools import FIFOCache
from starlette.requests import Request
from starlette.responses import Response

from ocpcore import InputError, Lattice
from ocpcore.runs.scheduling.pool import Pool
from ocpdash.charts.base.figure import Json, to_json
from ocpdash.views import ions
from ocpdash.web.assets import zipped

SHARE = 0.25  # of one core, over time
BURST = 2.0  # CPU seconds that may be spent at once, after a rest
KEPT_BYTES = 20_000_000


class Overdrawn(Exception):
    """Nothing more is made for the moment."""


class Rationed:
    """Makes documents on one thread, within its share of a core, and keeps the latest. To `prepare` is free."""

    def __init__(self, prepare: Callable[[], None] = lambda: None) -> None:
        self._thread, self._prepare = ThreadPoolExecutor(1, "ions"), prepare
        self._kept = FIFOCache[Hashable, bytes](KEPT_BYTES, len)
        self._paid_until = 0.0

    async def get(self, key: Hashable, make: Callable[[], Json | None]) -> bytes | None:
        """As gzipped JSON. What is kept need not wait for the thread."""
        with suppress(KeyError):
            return self._kept[key]
        return await asyncio.wrap_future(self._thread.submit(self._make, key, make))

    def _make(self, key: Hashable, make: Callable[[], Json | None]) -> bytes | None:
        if key in self._kept:  # for a visitor further up the queue
            return self._kept[key]
        self._prepare()
        now, started = time.monotonic(), time.thread_time()
        if self._paid_until > now + BURST / SHARE:
            raise Overdrawn
        made = gzip.compress(to_json(document).encode(), 1) if (document := make()) else None
        self._paid_until = max(self._paid_until, now) + (time.thread_time() - started) / SHARE
        if made and len(made) <= KEPT_BYTES:
            self._kept[key] = made
        return made


class Ions:
    def __init__(self, pool: Callable[[], Pool]) -> None:
        self._pool, self._stills, self._films = pool, Rationed(), Rationed(Lattice.compile)

    async def serve(self, request: Request) -> Response:
        """`ocp-ions/KEY` gives the stills, and `ocp-ions/KEY?excess=N` a film."""
        key, excess = request.path_params["key"], request.query_params.get("excess")
        if not re.fullmatch(r"[0-9a-f]{16}", key) or not re.fullmatch(r"(-?[0-9]{1,9})?", excess or ""):
            return _refusal(400, "Give a run's key, and for a film a whole number as its excess.")
        try:
            made = await self._made(key, int(excess) if excess else None)
        except Overdrawn:
            return _refusal(503, "The server is busy. Ask again in a moment.")
        except InputError:  # the run's page says what is wrong with the store
            return _refusal(503, "The run store cannot be read.")
        if not made:
            return _refusal(404, "There is no such run, or it has not visited this charge.")
        return zipped(request, made, "application/json", "no-store")

    async def _made(self, key: str, excess: int | None) -> bytes | None:
        if not (run := await asyncio.to_thread(self._pool().find, key)) or not run.rounds:
            return None
        if excess is None:
            return await self._stills.get((key, run.rounds), partial(ions.stills, run))
        return await self._films.get((key, run.rounds, excess), partial(ions.film, run, excess))


def _refusal(status: int, words: str) -> Response:
    return Response(words, status, {"Retry-After": "1"} if status == 503 else None, "text/plain")
