"""Kills a sampling process at 20 random moments, and resumes each time. It forks, so it is a program of its own."""

import json
import os
import random
import signal
import sys
import time
from pathlib import Path

from ocpcore import Lattice, Store, System, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.storage import keeper

keeper.SAVE_EVERY = 0  # so that many kills land in the middle of a save
lattice, rng, outcomes = Lattice(System(density=0.05, temperature=2500), "8x8x6"), random.Random(1), []
Lattice.compile()
unbroken = simulate(lattice, precision=0.012, workers=1)
for attempt in range(20):
    folder = Path(sys.argv[1]) / str(attempt)
    child = os.fork()
    if not child:
        simulate(lattice, precision=0.012, workers=1, store=Store(folder))
        signal.pause()
    if attempt % 2:  # aim at a transaction
        time.sleep(rng.uniform(0, 0.4) * unbroken.sampling_cpu_seconds)
        give_up = time.monotonic() + 2
        while not (folder / "runs.sqlite-journal").exists() and time.monotonic() < give_up:
            pass
    else:
        time.sleep(rng.uniform(0, 1) * unbroken.sampling_cpu_seconds)
    os.kill(child, signal.SIGKILL)
    status = os.waitpid(child, 0)[1]
    kept = Store(folder).load(Run(lattice).key)
    resumed = simulate(lattice, precision=0.012, store=Store(folder))
    same = all(
        getattr(resumed, name) == getattr(unbroken, name)
        for name in ("curve", "charge_states", "moves", "warnings")
    )
    outcomes.append({"signal": os.WTERMSIG(status), "rounds": kept.rounds if kept else 0, "same": same})
print(json.dumps(outcomes))
