"""Starts a parser's process, and ends it if it takes too much time or memory."""

import hashlib
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import psutil
from cachetools import TTLCache

from ocpcore.errors import InputError
from ocpcore.limits import READ_SECONDS
from ocpcore.measurements.isolation import child

# A parser that keeps giving parts gets that time again for each MB of the file, up to this many times in all.
_MOST_TIMES = 6
_LEAST_SHARE = 0.6  # of that time, for each part of a tiny file. From 0.4 MB on, a file gets all of it
MAX_MEMORY = 400 * 10**6
MAX_ANSWER = 32 * 10**6
AT_ONCE = 2
# By the clock, a child may take this many times as long. It ends one that waits and never computes.
_SLOWEST = 20
_LOOK_EVERY = 0.01  # seconds
_TOO_LONG = -1000  # beside the child's exit codes
# In a virtual environment on Windows, `sys.executable` only launches the process that must be watched.
_PYTHON = getattr(sys, "_base_executable", sys.executable) if sys.platform == "win32" else sys.executable


class _Ending(NamedTuple):
    code: int
    output: bytes = b""


_places, _next_in_line, _remembering = threading.Semaphore(AT_ONCE), threading.Lock(), threading.Lock()
# A page reads a file again with each answer to a question, and when it parts files that came together.
_recent = TTLCache[object, _Ending](MAX_ANSWER + 10**6, ttl=600, getsizeof=lambda end: len(end.output) + 1000)


def call(parser: Callable[..., Iterable[bytes]], content: bytes, *arguments: str | float) -> bytes:
    """The parts that `parser(content, *arguments)` yields, joined. Raises its `InputError`, or one for a cap.

    The parser is a module's top-level function, and imports from `ocpcore`'s modules, not from the package itself.
    The file may have misled it, so check what it returns as you would the file.
    """
    seconds = READ_SECONDS.value
    in_all = seconds * min(1 + len(content) / 1e6, _MOST_TIMES)
    seconds *= min(_LEAST_SHARE + len(content) / 1e6, 1)
    key = parser, hashlib.sha256(content).digest(), arguments, seconds
    with _remembering:
        ending = _recent.get(key)
    if ending is None:
        request = {
            "module": parser.__module__,
            "function": parser.__name__,
            "arguments": arguments,
            "path": list(map(str, sys.path)),
            "seconds": in_all + 0.5,
            "memory": MAX_MEMORY * 5 // 4,
        }
        with _next_in_line:  # or a caller with many files would take its place back before the next one woke
            _places.acquire()
        try:
            ending = _run(json.dumps(request).encode() + b"\n" + content, seconds, in_all)
        except OSError as error:
            raise InputError(f"The process that reads it cannot be started: {error.strerror}.") from None
        finally:
            _places.release()
        if ending.code in (child.ANSWERED, child.REFUSED, child.OUT_OF_TIME, child.OUT_OF_MEMORY):
            with _remembering:
                _recent[key] = ending
    if ending.code != child.ANSWERED:
        raise InputError(_reason(ending))
    return ending.output


def _reason(ending: _Ending) -> str:
    said = "".join(filter(str.isprintable, ending.output.rpartition(b"\0")[2][:500].decode(errors="replace")))
    advice = "It is damaged, or too large: save just the part that you need as a new file."
    return {
        child.REFUSED: said,
        child.NOT_INSTALLED: f"The program that reads it is not fully installed: {said}.",
        child.OUT_OF_TIME: f"Reading it takes too long. {advice} The host can raise {READ_SECONDS.variable}.",
        child.OUT_OF_MEMORY: f"Reading it takes more than the limit of {MAX_MEMORY / 1e6:g} MB of memory. {advice}",
        _TOO_LONG: f"It holds more than the limit of {MAX_ANSWER / 1e6:g} MB once it is read. {advice}",
    }.get(ending.code, f"The process that read it ended without an answer. {advice}")


def _run(given: bytes, seconds: float, in_all: float) -> _Ending:
    # With -P and -S, the child's only search path is the one that it is sent.
    command = [_PYTHON, "-P", "-S", child.__file__]
    pipe, no_window = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, creationflags=no_window)
    output = bytearray()

    def exchange() -> None:
        assert process.stdin and process.stdout
        with suppress(OSError), process.stdin:  # the child may have ended already
            process.stdin.write(given)
        with process.stdout:
            while len(output) <= MAX_ANSWER and (part := os.read(process.stdout.fileno(), 2**20)):
                output.extend(part)

    talking = threading.Thread(target=exchange, name="parser", daemon=True)
    try:
        talking.start()
        cap = _watch(process, output, seconds, in_all)
    finally:
        process.kill()
        process.wait()
    talking.join()
    if len(output) > MAX_ANSWER:
        return _Ending(_TOO_LONG)
    return _Ending(cap) if cap else _Ending(process.returncode, bytes(output))


def _watch(process: "subprocess.Popen[bytes]", output: bytearray, seconds: float, in_all: float) -> int | None:
    """Returns when the process has ended, or with the cap that it has passed."""
    give_up = time.monotonic() + _SLOWEST * in_all
    received, allowed = 0, seconds
    while process.poll() is None:
        with suppress(psutil.Error):  # it has just ended
            watched = psutil.Process(process.pid)
            if watched.memory_info().rss > MAX_MEMORY:
                return child.OUT_OF_MEMORY
            used = sum(watched.cpu_times()[:2])
            if len(output) > received:
                received, allowed = len(output), min(used + seconds, in_all)
            if used > allowed:
                return child.OUT_OF_TIME
        if time.monotonic() > give_up:
            return child.OUT_OF_TIME
        time.sleep(_LOOK_EVERY)
    return None
