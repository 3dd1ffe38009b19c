"""A run's next round, as far as it has come. In a large cell one takes minutes."""

import threading
import time
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ocpcore.runs.run import Run, Task
from ocpcore.simulation.base import Chunk
from ocpcore.simulation.ledger import Arrays
from ocpcore.simulation.slices import Paused, Slice


@dataclass(frozen=True, eq=False)
class Piece:
    """One walker's `chunk`, or until that is done what it has `carried` from its last slice. It took `seconds`."""

    chunk: Chunk | None = None
    carried: Arrays = field(default_factory=dict)
    seconds: float = 0.0


Batch = list[tuple[Task, Piece]]


def perform_slice(task: Task, piece: Piece, seconds: float) -> Piece:
    """The piece about so many seconds later, or as soon as its chunk is done."""
    if piece.chunk:
        return piece
    task.simulation.compile()
    started, part = time.thread_time(), Slice(piece.carried, seconds)
    try:
        chunk = task.chunk(part)
    except Paused:
        return Piece(None, part.arrays, piece.seconds + time.thread_time() - started)
    return Piece(chunk, {}, piece.seconds + time.thread_time() - started)


class Round:
    """Threads `take` walkers, do a slice of their chunks, and `put` them back.

    A walker that has begun goes first, so that few are under way at once: each carries a copy of its whole cell.
    """

    def __init__(self, run: Run, pieces: Mapping[int, Piece] | None = None) -> None:
        self.run, self._pieces = run, dict(pieces or {})
        self._tasks: list[Task] = []
        self._lock = threading.Lock()
        self._free: deque[int] = deque()
        self._left = 0

    def open(self) -> None:
        """Work out what the walkers need to know. None can be taken before."""
        tasks = self.run.tasks()
        with self._lock:
            begun = [walker for walker, piece in self._pieces.items() if not piece.chunk]
            new = [walker for walker in range(len(tasks)) if walker not in self._pieces]
            # A round that was saved whole still needs a last `put` to end it.
            self._tasks, self._free = tasks, deque(begun + new or [0])
            self._left = len(self._free)

    @property
    def opened(self) -> bool:
        return bool(self._tasks)

    @property
    def free(self) -> int:
        """How many walkers could be taken now."""
        return len(self._free)

    @property
    def complete(self) -> bool:
        return self.opened and not self._left

    @property
    def pieces(self) -> dict[int, Piece]:
        with self._lock:
            return dict(self._pieces)

    @property
    def seconds(self) -> float:
        """The CPU time that has gone into it."""
        return sum(piece.seconds for piece in self.pieces.values())

    @property
    def share_done(self) -> float:
        done = sum(bool(piece.chunk) for piece in self.pieces.values())
        return done and done / self.run.simulation.walkers

    def take(self, most: int) -> Batch:
        with self._lock:
            walkers = [self._free.popleft() for _ in range(min(most, len(self._free)))]
            return [(self._tasks[walker], self._pieces.get(walker, Piece())) for walker in walkers]

    def put(self, batch: Batch, pieces: Sequence[Piece]) -> bool:
        """Give walkers back, as far as they have come. True for the one call that completes the round."""
        with self._lock:
            for (task, _), piece in reversed(list(zip(batch, pieces, strict=True))):
                self._pieces[task.walker] = piece
                if piece.chunk:
                    self._left -= 1
                else:
                    self._free.appendleft(task.walker)
            return not self._left

    def finished(self) -> Run:
        """The run with this round, which must be complete."""
        pieces = [piece for _, piece in sorted(self.pieces.items())]
        return self.run.extended([(piece.chunk, piece.seconds) for piece in pieces if piece.chunk])
