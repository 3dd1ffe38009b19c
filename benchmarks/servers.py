"""The dashboard and the bare page, each on a new server with the same Streamlit settings."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from tests.harness import BIN, Server, serving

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


def megabytes(server: Server) -> float:
    return float(psutil.Process(server.process.pid).memory_info().rss / 1e6)
