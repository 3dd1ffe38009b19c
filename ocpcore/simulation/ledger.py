"""The sums of a run, kept in a bounded number of consecutive blocks of time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]

# The share of a run that is dropped from its start. It grows with the run, so no burn-in has to be guessed.
BURN_IN = 1 / 8


@dataclass(frozen=True)
class Ledger:
    """`blocks[i][name]` has one row for each walker; `moves[i]` is the length of block i."""

    blocks: tuple[Arrays, ...] = ()
    moves: tuple[int, ...] = ()

    def extended(self, sums: Arrays, moves: int, most: int) -> "Ledger":
        """With one more block. Past `most` blocks, the shortest two neighbours become one."""
        blocks, lengths = [*self.blocks, sums], [*self.moves, moves]
        if len(blocks) > most:
            i = int(np.argmin(np.add(lengths[:-1], lengths[1:])))
            blocks[i : i + 2] = [{name: blocks[i][name] + blocks[i + 1][name] for name in sums}]
            lengths[i : i + 2] = [lengths[i] + lengths[i + 1]]
        return Ledger(tuple(blocks), tuple(lengths))

    @cached_property
    def kept(self) -> Arrays:
        """The sums after the burn-in, as arrays over (block, walker, ...). A lone block is kept."""
        dropped = int(np.searchsorted(np.cumsum(self.moves), BURN_IN * sum(self.moves), side="right"))
        blocks = self.blocks[min(max(dropped, 1), len(self.blocks) - 1) :]
        return {name: np.stack([block[name] for block in blocks]) for name in blocks[0]}
