"""Starts OCP Explorer from this folder, on any system: `python3 start.py`, or on Windows `py start.py`.

The first time, it makes an environment in `.venv`. Options go to `ocp-explorer serve`. It uses nothing that an
old Python lacks, so that it can tell one so.
"""

import contextlib
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
WINDOWS = os.name == "nt"
PYTHON = ENVIRONMENT / "Scripts" / "python.exe" if WINDOWS else ENVIRONMENT / "bin" / "python"
INSTALLED = ENVIRONMENT / ".run"
OLDEST = (3, 11)
# Without a wheel, pip would start a long build of these, which fails for want of their C++ libraries.
NEVER_BUILT = "pyarrow,llvmlite"
NO_WHEELS = (
    "Some of OCP Explorer's dependencies are not made for this Python. Install Python for x64, which python.org "
    'calls "Windows installer (64-bit)" and which runs on Arm too. Then start this script with that Python; '
    "`py --list` shows how to name it."
)


def _run(failure: str, *command: object) -> None:
    if subprocess.run([str(part) for part in command], cwd=ROOT, check=False).returncode:
        sys.exit(f"{failure} The cause is above. Once it is put right, give the same command again.")


def _is_of_this_python() -> bool:
    try:
        command = [str(PYTHON), "-c", "import sys; print(ascii((sys.version, sys.base_prefix)))"]
        answer = subprocess.run(command, capture_output=True, check=False).stdout
    except OSError:
        return False
    return answer.strip() == ascii((sys.version, sys.base_prefix)).encode()


def _make_environment() -> None:
    """This also mends a half-made one. Without --clear, that would keep another Python's interpreter."""
    if sysconfig.get_platform() in ("win-arm64", "win32"):
        sys.exit(NO_WHEELS)
    anew = ["--clear"] if (ENVIRONMENT / "pyvenv.cfg").exists() and not _is_of_this_python() else []
    if anew:
        print("The environment .venv belongs to another Python, and is made anew.", flush=True)
    _run("The environment .venv could not be made.", sys.executable, "-m", "venv", *anew, ENVIRONMENT)


def install() -> None:
    """Make the environment, unless it is newer than the lists of what it needs."""
    needs = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "requirements.txt"))
    whole = PYTHON.exists() and INSTALLED.exists()
    if whole and INSTALLED.stat().st_mtime >= needs:
        return
    if sys.version_info < OLDEST:
        sys.exit("OCP Explorer needs Python {}.{} or later, and this is {}.{}.".format(*OLDEST, *sys.version_info))
    INSTALLED.unlink(missing_ok=True)  # if an update fails, another Python may be tried
    if not whole:
        _make_environment()
    print("Installing the dependencies. This takes a minute, once.", flush=True)
    pip = PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    _run("The dependencies could not be installed.", *pip, "--only-binary", NEVER_BUILT, "-r", "requirements.txt")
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
