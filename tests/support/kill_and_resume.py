"""Kills a sampling process at 20 random moments, and resumes each time. It forks, so it is a program of its own."""

import itertools
import json
import os
import random
import signal
import sys
import time
from pathlib import Path

from ocpcore import Lattice, Store, System, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.storage import autosave

autosave.SAVE_EVERY = 0  # so that many kills land in the middle of a save
lattice, rng, outcomes = Lattice(System(density=0.05, temperature=2500), "8x8x6"), random.Random(1), []
Lattice.compile()
seen = []
unbroken = simulate(lattice, precision=0.008, workers=1, progress=lambda _, result: seen.append(result))
rounds = len(seen) - 1


def sample(folder, fatal, pipe):
    """Says when its last round begins, and waits at that round's end, so that the clock does not choose it."""
    done = itertools.count()

    def progress(*_):
        if (so_far := next(done)) == fatal:
            os.write(pipe, b"!")
        elif so_far > fatal:
            signal.pause()

    simulate(lattice, precision=0.008, workers=1, store=Store(folder), progress=progress)


for attempt in range(20):
    folder, fatal, (hearing, saying) = Path(sys.argv[1]) / str(attempt), rng.randrange(rounds), os.pipe()
    child = os.fork()
    if not child:
        sample(folder, fatal, saying)
    os.close(saying)
    os.read(hearing, 1)
    if attempt % 2:  # aim at a transaction
        give_up = time.monotonic() + 0.5
        while not (folder / "runs.sqlite-journal").exists() and time.monotonic() < give_up:
            pass
    else:
        time.sleep(rng.uniform(0, 1) * unbroken.sampling_cpu_seconds / rounds)
    os.kill(child, signal.SIGKILL)
    status = os.waitpid(child, 0)[1]
    kept = Store(folder).load(Run(lattice).key)
    resumed = simulate(lattice, precision=0.008, store=Store(folder))
    same = all(
        getattr(resumed, name) == getattr(unbroken, name)
        for name in ("curve", "charge_states", "moves", "warnings")
    )
    outcomes.append(
        {"signal": os.WTERMSIG(status), "rounds": kept.rounds if kept else 0, "fatal": fatal, "same": same}
    )
print(json.dumps(outcomes))
