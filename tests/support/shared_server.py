"""The real server, for many tests in turn. Starting one takes seconds, and a new pool of runs takes a moment.

Each line of its input has the settings for the next test, or null. The answer is how many visitors have runs.
"""

import json
import os
import sys
import threading
import traceback

from ocpcore.runs.scheduling import job
from ocpdash import shared
from ocpdash.cli import main

USUAL, PATIENCE = dict(os.environ), job.UNWATCHED_SECONDS


def renew(settings):
    job.UNWATCHED_SECONDS = float(settings.pop("unwatched_seconds", PATIENCE))
    last = shared.pool()
    with shared._lock:
        last.close()
        shared._pool = None
        for name in {*os.environ} - {*USUAL}:
            del os.environ[name]
        os.environ.update(USUAL | settings)
    shared.pool().warm_up()


def listen(answers):
    try:
        for line in sys.stdin:
            if (settings := json.loads(line)) is not None:
                renew(settings)
            print(shared.pool().visitors, file=answers, flush=True)
    except Exception:
        traceback.print_exc()
    os._exit(1)  # the tests have gone, or would wait for ever


if __name__ == "__main__":
    threading.Thread(target=listen, args=[sys.stdout], daemon=True).start()
    sys.stdout = sys.stderr
    main(["--no-browser", "--port", sys.argv[1]])
