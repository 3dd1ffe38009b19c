"""A chunk that takes long is done in slices, so that it can give way, be stopped and be saved.

Every slice runs the chunk's code from the top. That code takes each array that it changes from `keep`, and does its
long loops by `steps` or `until_done`, which skip what earlier slices did. The clock decides only where the slices
end, and no number depends on that.
"""

import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.ledger import Arrays

# The work between two looks at the clock, in roughly nanoseconds.
STEP = 4e6


class Paused(Exception):
    """The slice's time is up. Its `arrays` hold all that the next one needs."""


class Slice:
    """Goes on from the arrays that the last slice `carried`, for about `seconds`, and for one step at least."""

    def __init__(self, carried: Arrays | None = None, seconds: float = math.inf) -> None:
        self.arrays = {name: array.copy() for name, array in (carried or {}).items()}
        self._deadline, self._begun = time.perf_counter() + seconds, False

    def keep(self, name: str, fresh: NDArray[Any]) -> NDArray[Any]:
        """The array as the last slice left it, or else `fresh`."""
        kept = self.arrays.setdefault(name, fresh)
        if (kept.shape, kept.dtype) != (fresh.shape, fresh.dtype):  # kernels check no bounds
            raise ValueError(f"The saved {name} does not belong to this chunk.")
        return kept

    def steps(self, name: str, total: int, size: int) -> Iterator[tuple[int, int]]:
        """What is left of `range(total)`, as starts and ends `size` apart."""
        done = self.keep(name, np.zeros((), np.int64))
        while done < total:
            self._give_way()
            end = min(int(done) + size, total)
            yield int(done), end
            done[...] = end

    def until_done(self, name: str, step: Callable[[float], bool]) -> None:
        """Have `step` do some work at a time, until it says that none is left."""
        done = self.keep(name, np.zeros((), bool))
        while not done:
            self._give_way()
            done[...] = step(STEP)

    def _give_way(self) -> None:
        if self._begun and time.perf_counter() >= self._deadline:
            raise Paused
        self._begun = True


def per_step(cost: float) -> int:
    """How many things of this cost make a step."""
    return max(1, int(STEP / cost))
