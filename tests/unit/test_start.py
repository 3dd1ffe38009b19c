"""`start.py` makes its environment once, and again after a failure or a change. Nothing is really installed."""

import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
from types import SimpleNamespace

import pytest

from tests.support.paths import ROOT


@pytest.fixture
def script(tmp_path, monkeypatch):
    """`install` lists what was run. `fail` is a run in which pip fails, and `python` is the one in .venv."""
    for name in ("start.py", "pyproject.toml", "requirements.txt"):
        shutil.copy2(ROOT / name, tmp_path)
    start, commands = runpy.run_path(str(tmp_path / "start.py")), []

    def run(command, **_):
        if command[1] == "-c":
            return subprocess.CompletedProcess(command, 0, f"{script.python!a}\n".encode())
        commands.append(command[2] + (" --clear" if "--clear" in command else ""))
        start["PYTHON"].parent.mkdir(parents=True, exist_ok=True)
        start["PYTHON"].touch()
        (start["ENVIRONMENT"] / "pyvenv.cfg").touch()
        return subprocess.CompletedProcess(command, int(command[-1] in script.failing))

    def install():
        commands.clear()
        start["main"](["--install-only"])
        return commands

    def fail():
        script.failing = ["requirements.txt"]
        with pytest.raises(SystemExit, match="dependencies could not be installed"):
            install()
        script.failing = []

    monkeypatch.setattr(subprocess, "run", run)
    script = SimpleNamespace(install=install, fail=fail, failing=[], python=(sys.version, sys.base_prefix))
    script.marker = start["INSTALLED"]
    return script


def test_it_installs_only_when_it_must(script):
    script.fail()
    assert script.install() == ["venv", "pip", "pip"]
    assert script.install() == []
    os.utime(script.marker, (0, 0))
    assert script.install() == ["pip", "pip"]


def test_after_a_failed_installation_or_update_another_python_starts_anew(script):
    for _ in "installation", "update":
        script.fail()
        script.python = ("3.99", "elsewhere")
        assert script.install() == ["venv --clear", "pip", "pip"]
        os.utime(script.marker, (0, 0))


@pytest.mark.parametrize("platform", ["win-arm64", "win32"])
def test_a_windows_python_without_wheels_is_told_what_to_install(script, platform, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    with pytest.raises(SystemExit, match="Install Python for x64"):
        script.install()
    assert not script.marker.parent.exists()
