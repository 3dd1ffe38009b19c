"""The dashboard and the bare page, each on a new server with the same Streamlit settings."""

import asyncio
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests.support.harness import BIN, Server, serving

ROOT = Path(__file__).parents[1]


@contextmanager
def dashboard(**environment: str) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, serving(OCP_DATA_DIR=folder, **environment) as server:
        yield server


@contextmanager
def bare_page() -> Iterator[Server]:
    command = [BIN / "streamlit", "run", "benchmarks/bare_page.py", "--server.headless", "true", "--server.port"]
    with serving(command, cwd=ROOT) as server:
        yield server


@contextmanager
def delayed(server: Server, seconds: float) -> Iterator[str]:
    """The address of a relay on loopback that adds so much to each round trip."""

    async def relay(source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            while data := await source.read(1 << 16):
                loop.call_at(time.monotonic() + seconds / 2, sink.write, data)
        loop.call_later(seconds, sink.close)

    async def join(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        answers, requests = await asyncio.open_connection("127.0.0.1", server.port)
        await asyncio.gather(relay(reader, requests), relay(answers, writer))

    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True).start()
    listener = asyncio.run_coroutine_threadsafe(asyncio.start_server(join, "127.0.0.1", 0), loop).result()
    try:
        yield f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}/"
    finally:
        loop.call_soon_threadsafe(listener.close)


def megabytes(server: Server) -> float:
    return float(psutil.Process(server.process.pid).memory_info().rss / 1e6)
