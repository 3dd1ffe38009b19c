"""The script that `parent` starts: a file comes on standard input, and its parser's answer is the output."""

import gc
import importlib
import json
import math
import os
import sys
import threading
import time
import types
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

# Exit codes. After a refusal, the output ends with a zero byte and the reason.
ANSWERED, REFUSED, OUT_OF_TIME, OUT_OF_MEMORY, NOT_INSTALLED = 0, 10, 11, 12, 13


def _limit_self(seconds: float, memory: int) -> None:
    """A second line behind the parent's watch, which is lost if the parent is killed."""

    def end_in_time() -> None:
        while time.process_time() < seconds:
            time.sleep(0.2)
        os._exit(OUT_OF_TIME)

    threading.Thread(target=end_in_time, daemon=True).start()
    if sys.platform != "win32":
        import resource

        caps = {resource.RLIMIT_CPU: math.ceil(seconds) + 1, resource.RLIMIT_DATA: memory, resource.RLIMIT_CORE: 0}
        for kind, most in caps.items():
            with suppress(ValueError, OSError, OverflowError):  # it is lower already, or the system has no such cap
                resource.setrlimit(kind, (most, most))


def _answer(request: dict[str, Any], output: IO[bytes]) -> tuple[int, str]:
    """The exit code, and the reason for it."""
    sys.path[:] = request["path"]
    # An empty package stands in for `ocpcore/__init__.py`, which would load NumPy, SciPy and Numba.
    package = sys.modules["ocpcore"] = types.ModuleType("ocpcore")
    package.__path__ = [str(Path(__file__).parents[2])]
    from ocpcore.errors import InputError

    try:
        parser = getattr(importlib.import_module(request["module"]), request["function"])
        for part in parser(sys.stdin.buffer.read(), *request["arguments"]):
            output.write(part)
            output.flush()
    except InputError as error:
        return REFUSED, error.reason
    except MemoryError:
        return OUT_OF_MEMORY, ""
    except ImportError as error:
        return NOT_INSTALLED, str(error)
    return ANSWERED, ""


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    _limit_self(request["seconds"], request["memory"])
    gc.disable()  # The process is short-lived, and collecting would take a third of its time.
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # What a parser prints is no part of its answer.
        code, reason = _answer(request, output)
        if reason:
            output.write(f"\0{reason}".encode(errors="replace"))
    os._exit(code)


if __name__ == "__main__":
    main()
