"""A chunk gives the same numbers however it is sliced, and no step of it is long."""

import threading

import numpy as np
import pytest

from ocpcore import Lattice, System
from ocpcore.runs.round import Piece, perform_slice
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from ocpcore.simulation import slices
from ocpcore.simulation.lattice import PinnedIon
from ocpcore.simulation.lattice.kernels import moves
from ocpcore.simulation.lattice.model import cache
from ocpcore.simulation.lattice.model.move_plan import plan_moves
from tests.support.plain_rounds import advanced, perform

HOT_AND_DENSE = Lattice(System(density=0.3, temperature=30_000), "16x16x8")


def pieces_of(task):
    """A step at a time, each by way of the store's format."""
    piece = Piece()
    while not piece.chunk:
        piece = archive.unpack_piece(archive.pack_piece(perform_slice(task, piece, 0)))
        yield piece


@pytest.mark.parametrize(
    "simulation",
    [
        Lattice(),
        Lattice(System(density=0.1, temperature=300), "12x12x5"),
        HOT_AND_DENSE,
        Lattice(method="widom"),
        PinnedIon(),
    ],
    ids=["dilute", "tempered", "hot", "widom", "pinned"],
)
def test_slices_give_the_chunks_own_numbers(simulation, monkeypatch):
    run = Run(simulation, 5)
    tasks = [one.tasks()[simulation.walkers // 2] for one in (run, advanced(run))]
    wholes = [perform(task)[0] for task in tasks]
    monkeypatch.setattr(slices, "STEP", 1e5)
    for task, whole in zip(tasks, wholes, strict=True):
        *before, last = pieces_of(task)
        assert len(before) > 5 and (last.chunk.moves, last.chunk.drift) == (whole.moves, whole.drift)
        np.testing.assert_equal((last.chunk.state, last.chunk.sums), (whole.state, whole.sums))
        np.testing.assert_equal(last.chunk.record, whole.record)


def test_even_one_sweep_is_broken_off(monkeypatch):
    """In a hot cell a scan moves ions at a good share of all sites, and each move is a pass over the cell."""
    monkeypatch.setattr(slices, "STEP", 50 * plan_moves(HOT_AND_DENSE._cell).move_cost)
    counters = []
    for piece in pieces_of(Run(HOT_AND_DENSE).tasks()[0]):
        counters.append(piece.carried["now"] if "now" in piece.carried else np.zeros(len(moves.COUNTERS)))
        if counters[-1][moves.SWEEPS] == 3:
            break
    assert sum(now[moves.STRETCH] > 0 for now in counters) >= 3


def test_what_another_chunk_carried_never_reaches_a_kernel():
    carried = next(pieces_of(Run(HOT_AND_DENSE).tasks()[0])).carried
    with pytest.raises(ValueError, match="does not belong"):
        perform_slice(Run(Lattice()).tasks()[0], Piece(carried=carried), 0)


def test_the_tables_of_many_small_cells_stay_and_those_of_few_large_ones():
    made = []

    @cache.cached_by_size(100, lambda size: size)
    def table(name, size):
        made.append(name)
        return size

    for name in [*range(30)] * 2:
        table(name, 3)
    assert made == [*range(30)]
    threads = [threading.Thread(target=table, args=("large", 90)) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [table(name, 3) for name in (29, 0)] == [3, 3] and made[30:] == ["large", 0]
