"""Starts OCP Explorer from this folder, on any system: `python3 start.py`, or on Windows `py start.py`.

The first time, it makes an environment in `.venv`. Options go to `ocp-explorer serve`. It uses nothing that an
old Python lacks, so that it can tell one so.
"""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
WINDOWS = os.name == "nt"
PYTHON = ENVIRONMENT / "Scripts" / "python.exe" if WINDOWS else ENVIRONMENT / "bin" / "python"
INSTALLED = ENVIRONMENT / ".run"
OLDEST = (3, 11)


def _run(failure: str, *command: object) -> None:
    if subprocess.run([str(part) for part in command], cwd=ROOT, check=False).returncode:
        sys.exit(f"{failure} The cause is above. Once it is put right, give the same command again.")


def install() -> None:
    """Make the environment, unless it is newer than the lists of what it needs."""
    needs = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "requirements.txt"))
    if PYTHON.exists() and INSTALLED.exists() and INSTALLED.stat().st_mtime >= needs:
        return
    if sys.version_info < OLDEST:
        sys.exit("OCP Explorer needs Python {}.{} or later, and this is {}.{}.".format(*OLDEST, *sys.version_info))
    print("Installing the dependencies. This takes a minute, once.", flush=True)
    if not INSTALLED.exists() or not PYTHON.exists():  # which also mends one that was left half made
        _run("The environment .venv could not be made.", sys.executable, "-m", "venv", ENVIRONMENT)
    pip = PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    _run("The dependencies could not be installed.", *pip, "-r", "requirements.txt")
    _run("OCP Explorer could not be installed.", *pip, "--no-deps", "-e", ".")
    INSTALLED.touch()


def main(options: "list[str]") -> None:
    install()
    if options == ["--install-only"]:
        return
    command = [str(PYTHON), "-m", "ocpdash", "serve", *options]
    if not WINDOWS:  # the server takes this process's place, and so gets its signals
        os.execv(command[0], command)
    server = subprocess.Popen(command)
    while server.returncode is None:
        with contextlib.suppress(KeyboardInterrupt):  # Ctrl-C reaches the server too, which is saving its runs
            server.wait()
    sys.exit(server.returncode)


if __name__ == "__main__":
    main(sys.argv[1:])
