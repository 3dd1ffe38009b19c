"""Free energies over the grid of states (rung, M), from what was measured at each.

Detailed balance gives the difference in βF along each link of the grid, as a ratio of two mean weights. With one
rung that is all. With more, a cold link that is hard to cross has detours through the warmer rungs, and a weighted
least-squares fit uses them all.
"""

import numpy as np
import scipy  # its parts load on first use

from ocpcore.simulation.estimators import leave_one_out, standard_error
from ocpcore.units import Floats

VISITS, INSERTIONS, DELETIONS, ENERGY, PROBES, WARMER, COLDER = range(7)
QUANTITIES = 7
_ARRIVALS = 7  # pooled rows also have the visits that go with their DELETIONS

# A link with no data counts as agreeing with the reference, to within 100 k_BT.
_FAINT = 1e-4
# No link is trusted beyond this variance, which keeps the equations well conditioned.
_FINEST = 1e-8


def pool(blocks: Floats) -> Floats:
    """Jackknife rows from sums over (block, replica, rung, M, quantity).

    Each round centres Bennett's weights anew, and the two ends of a link balance only under the same centre. So a
    block gets the same weight at both ends, however its visits fell.
    """
    totals, ends = blocks.sum(axis=1), np.zeros((2, *blocks[:, 0, ..., 0].shape))
    probes, visits = totals[..., :-1, PROBES], totals[..., 1:, VISITS]
    both = np.minimum(totals[..., :-1, VISITS], visits) * (probes > 0)
    ends[0, ..., :-1], ends[1, ..., 1:] = both / np.maximum(probes, 1), both / np.maximum(visits, 1)
    sums = np.concatenate([blocks.sum(axis=0), np.zeros_like(blocks[0, ..., :1])], axis=-1)
    sums[..., [INSERTIONS, PROBES]] = np.einsum("bkm,brkmq->rkmq", ends[0], blocks[..., [INSERTIONS, PROBES]])
    sums[..., [DELETIONS, _ARRIVALS]] = np.einsum("bkm,brkmq->rkmq", ends[1], blocks[..., [DELETIONS, VISITS]])
    return leave_one_out(sums)


def _links(rows: Floats, forward: tuple[int, int], backward: tuple[int, int], axis: int) -> Floats:
    """The rise in βF from each state to the next along an axis, beyond the reference's."""
    with np.errstate(all="ignore"):
        there, back = (np.log(rows[..., total] / rows[..., count]) for total, count in (forward, backward))
        return np.asarray(np.delete(back, 0, axis) - np.delete(there, -1, axis))


def ion_links(rows: Floats) -> Floats:
    return _links(rows, (INSERTIONS, PROBES), (DELETIONS, _ARRIVALS), -1)


def _weighed(links: Floats) -> tuple[Floats, Floats]:
    """Rows of the links, and one weight for each."""
    measured, whole = np.isfinite(links[0]), np.isfinite(links).all(axis=0)
    links = np.where(np.isfinite(links), links, np.where(measured, links[0], 0))
    return links, np.where(whole, 1 / (standard_error(links) ** 2 + _FINEST), np.where(measured, 0.1, 0)) + _FAINT


def free_energies(rows: Floats) -> Floats:
    """Jackknife rows of βF(rung, M) beyond the reference, from those of `pool`."""
    _, rungs, counts, _ = rows.shape
    along, along_weight = _weighed(ion_links(rows))
    if rungs == 1:
        return np.pad(np.cumsum(along, axis=-1), [(0, 0), (0, 0), (1, 0)])
    up, up_weight = _weighed(_links(rows, (WARMER, VISITS), (COLDER, VISITS), -2))
    # The normal equations are the grid's Laplacian: banded, with the rung as the faster index.
    bands, pull = np.zeros((rungs + 1, rungs, counts)), np.zeros(rows.shape[:-1])
    bands[1, :-1], bands[rungs, :, :-1] = -up_weight, -along_weight
    for links, weight, start, end in (
        (along, along_weight, np.s_[..., :-1], np.s_[..., 1:]),
        (up, up_weight, np.s_[..., :-1, :], np.s_[..., 1:, :]),
    ):
        bands[0][start] += weight
        bands[0][end] += weight
        pull[start] -= weight * links
        pull[end] += weight * links
    bands[0, 0, 0] *= 2  # fixes the constant
    solved = scipy.linalg.solveh_banded(
        bands.transpose(0, 2, 1).reshape(rungs + 1, -1), pull.transpose(2, 1, 0).reshape(-1, len(rows)), lower=True
    )
    return np.asarray(solved.reshape(counts, rungs, -1).transpose(2, 1, 0))
