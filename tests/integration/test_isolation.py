"""A parser in a child process cannot hurt its caller, whatever it does."""

import importlib
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from ocpcore.measurements.isolation import parent
from tests.support.paths import MEASUREMENTS

PARSERS = """
import os, sys, threading, time
from ocpcore.errors import InputError

def echoes(content, *arguments):
    print("a remark", flush=True)
    yield content
    yield repr((arguments, {"numpy", "scipy", "numba"} & sys.modules.keys())).encode()

def names_itself(content): yield str(os.getpid()).encode()
def spins(content): sum(range(10**12))
def loops(content): [0 for _ in range(10**9) if False]
def waits(content): threading.Event().wait()
def grows(content): return [b"x" * 10**6 + content for _ in range(300)]
def grows_slowly(content): (b"x" * 55 * 10**6, waits(content))
def floods(content): yield bytes(2000)
def crashes(content): os.abort()
def fails(content): raise KeyError
def lacks(content): import absent_library

def refuses(content):
    yield b"a part"
    raise InputError("No\\x1b good." + "!" * 900)

def goes_on(content, stalls=False):
    while time.process_time() < 0.7:
        if not stalls or time.process_time() < 0.1:
            yield b"."
        sum(range(10**5))
"""


@pytest.fixture
def parsers(tmp_path, monkeypatch):
    (tmp_path / "odd_parsers.py").write_text(PARSERS)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("odd_parsers")
    del sys.modules["odd_parsers"]


def test_the_answer_comes_whole_from_a_light_process(parsers):
    content = bytes(range(256)) * 4000
    assert parent.call(parsers.echoes, content, 2, "é") == content + "((2, 'é'), set())".encode()


@pytest.mark.parametrize(
    ("name", "caps", "words"),
    [
        ("spins", {}, "too long"),
        ("waits", {"_SLOWEST": 1}, "too long"),
        ("grows", {"MAX_MEMORY": 60 * 10**6}, "60 MB of memory"),
        ("grows_slowly", {"MAX_MEMORY": 62 * 10**6}, "62 MB of memory"),
        ("floods", {"MAX_ANSWER": 1000}, "0.001 MB once it is read"),
        ("crashes", {}, "without an answer"),
        ("fails", {}, "without an answer"),
        ("lacks", {}, "not fully installed: No module named 'absent_library'"),
        ("refuses", {}, "No good.!"),
    ],
)
def test_each_bad_end_is_a_short_refusal_and_leaves_no_process(parsers, refusal, monkeypatch, name, caps, words):
    if words == "too long":
        monkeypatch.setenv("OCP_MAX_READ_SECONDS", "0.3")
    for cap, value in caps.items():
        monkeypatch.setattr(parent, cap, value)
    before = set(psutil.Process().children())
    reason = refusal(parent.call, getattr(parsers, name), b"1").reason
    assert words in reason and len(reason) <= 500
    assert set(psutil.Process().children()) <= before


def test_only_a_large_file_that_keeps_giving_parts_gets_more_time(parsers, refusal, monkeypatch):
    monkeypatch.setenv("OCP_MAX_READ_SECONDS", "0.3")
    large = bytes(4 * 10**6)
    assert parent.call(parsers.goes_on, large).startswith(b"..")
    assert "too long" in refusal(parent.call, parsers.goes_on, large, True).reason
    assert "too long" in refusal(parent.call, parsers.goes_on, b"small").reason


def test_a_child_that_nobody_watches_ends_itself(parsers, refusal, monkeypatch):
    monkeypatch.setattr(parent, "_watch", lambda process, *_: process.wait() and None)
    monkeypatch.setenv("OCP_MAX_READ_SECONDS", "0")
    assert "too long" in refusal(parent.call, parsers.loops, b"").reason


def test_a_file_is_read_once_and_each_in_a_new_process(parsers):
    first, other, again = (parent.call(parsers.names_itself, content) for content in (b"a", b"b", b"a"))
    assert first == again != other


def test_no_more_than_two_run_at_once(parsers, monkeypatch):
    run, running, counts, pair = parent._run, [], [], threading.Barrier(2, timeout=30)

    def counted(*arguments):
        running.append(1)
        counts.append(len(running))
        pair.wait()
        ending = run(*arguments)
        running.pop()
        return ending

    monkeypatch.setattr(parent, "_run", counted)
    with ThreadPoolExecutor(4) as callers:
        assert len(set(callers.map(lambda n: parent.call(parsers.names_itself, bytes(n)), range(4)))) == 4
    assert max(counts) == 2


def test_a_script_needs_no_main_guard_and_its_folder_may_hold_anything(tmp_path):
    (tmp_path / "script.py").write_text("import sys, ocpcore\nprint(len(ocpcore.read(sys.argv[1]).series))")
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "json.py").write_text("raise SystemExit(1)")
    command = [sys.executable, tmp_path / "script.py", MEASUREMENTS / "synthetic.xls"]
    assert subprocess.run(command, cwd=tmp_path / "inner", capture_output=True, text=True).stdout == "1\n"
