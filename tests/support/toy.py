"""A simulation that costs nothing, pauses as the lattice does, and fails when it is told to."""

import time
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ocpcore.simulation.base import Chunk, Estimate, Simulation
from ocpcore.simulation.slices import Slice

ENDLESS = 1e-4


@dataclass(frozen=True)
class Toy(Simulation):
    """A chunk is so many `steps`, of `pause` seconds each. Every step leaves its mark on the walker's state."""

    name: str = "toy"
    steps: int = 2
    pause: float = 2e-4

    kind = "toy"
    # By name: "advance", or "estimate" for every round that has not been estimated yet.
    faults: ClassVar[dict[str, str]] = {}
    estimated: ClassVar[dict[str, int]] = {}

    @property
    def walkers(self):
        return 3

    @property
    def blocks(self):
        return 2

    @classmethod
    def compile(cls):
        pass

    def advance(self, walker, step, state, guide, rng, part=None):
        part, salt = part or Slice(), int(rng.integers(2**30))
        mark = part.keep("mark", np.array(state.get("mark", 0), np.int64))
        for first, _ in part.steps("steps", self.steps, 1):
            if self.faults.get(self.name) == "advance":
                raise MemoryError
            time.sleep(self.pause)
            mark[...] = (31 * mark + salt + first) % 1_000_000_007
        return Chunk({"mark": mark}, {"chunks": np.ones(1)}, 1, 0.0)

    def estimate(self, ledger):
        rounds = sum(ledger.moves) // self.walkers
        if rounds > self.estimated.get(self.name, 0):
            if self.faults.get(self.name) == "estimate":
                raise np.linalg.LinAlgError
            self.estimated[self.name] = rounds
        return Estimate(rounds**-0.5, mixed=True)


def marks(run):
    return [int(state["mark"]) for state in run.states]


def until(condition):
    give_up = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.003)
