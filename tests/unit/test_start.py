"""`start.py` makes its environment once, and again after a failure or a change. Nothing is really installed."""

import os
import runpy
import shutil
import subprocess

import pytest

from tests.support.paths import ROOT


def test_it_installs_only_when_it_must(tmp_path, monkeypatch):
    for name in ("start.py", "pyproject.toml", "requirements.txt"):
        shutil.copy2(ROOT / name, tmp_path)
    start, commands, failing = runpy.run_path(str(tmp_path / "start.py")), [], ["requirements.txt"]

    def run(command, **_):
        commands.append(command[2])
        start["PYTHON"].parent.mkdir(parents=True, exist_ok=True)
        start["PYTHON"].touch()
        return subprocess.CompletedProcess(command, int(command[-1] in failing))

    def install():
        commands.clear()
        start["main"](["--install-only"])
        return commands

    monkeypatch.setattr(subprocess, "run", run)
    with pytest.raises(SystemExit, match="dependencies could not be installed"):
        install()
    failing.clear()
    assert install() == ["venv", "pip", "pip"]
    assert install() == []
    os.utime(start["INSTALLED"], (0, 0))
    assert install() == ["pip", "pip"]
