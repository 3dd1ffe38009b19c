"""The mean potential of each charge state, with errors that allow for correlation in time."""

import numpy as np
from scipy.special import fdtrc

from ocpcore.simulation.estimators import leave_one_out, standard_error
from ocpcore.units import Floats

_PARTS = 14
_FEWEST_BLOCKS = 20
# Past this correlation between neighbouring blocks, a part is too short for its neighbour alone to matter.
_MOST_CORRELATION = 0.2
# Replicas disagree when chance would set them so far apart less often than this.
_DISAGREEMENT = 0.002


def _neighbour_correlation(sums: Floats, samples: Floats) -> float:
    """The correlation of each block's mean with the next one's, averaged over the walkers."""
    residuals = (sums - samples * sums.sum(axis=0) / samples.sum(axis=0)) / np.sqrt(samples)
    products = (residuals[1:] * residuals[:-1]).mean(axis=0)
    squares = np.maximum((residuals**2).mean(axis=0), np.finfo(float).tiny)
    # Residuals about their own mean are anticorrelated by this much when the blocks are independent.
    return float((products / squares).mean() + 1 / (len(sums) - 1))


def _replica_scatter(rows: Floats) -> tuple[float, float]:
    """The variance between replicas over what their own errors predict, and the chance of so much."""
    parts, (states, replicas) = len(rows) - 1, rows.shape[1:]
    within = np.maximum((standard_error(rows) ** 2).mean(axis=1), np.finfo(float).tiny)
    ratio = float((rows[0].var(axis=1, ddof=1) / within).mean())
    return ratio, float(fdtrc(states * (replicas - 1), states * replicas * (parts - 1), ratio))


def potentials(sums: Floats, samples: Floats) -> tuple[Floats, bool]:
    """Jackknife rows over the states, and whether their spread can be trusted.

    The sums are over (block, state, replica), with `estimators.FEWEST_PARTS` blocks or more.
    The jackknife leaves out stretches of time, and is widened for the correlation between them. That cannot
    see a walker that is stuck for the whole run, but its replica, which started elsewhere, can.
    """
    starts = np.linspace(0, len(sums), min(len(sums), _PARTS), endpoint=False).astype(int)
    part_sums, part_samples = np.add.reduceat(sums, starts), np.add.reduceat(samples, starts)
    widening = 1 + 2 * max(_neighbour_correlation(part_sums, part_samples), 0)
    totals, counts = leave_one_out(part_sums), leave_one_out(part_samples)
    by_replica = totals / counts
    scatter, chance = _replica_scatter(by_replica[0] + np.sqrt(widening) * (by_replica - by_replica[0]))
    if chance < _DISAGREEMENT:
        widening *= scatter
    rows = totals.sum(axis=2) / counts.sum(axis=2)
    mixed = (
        len(sums) >= _FEWEST_BLOCKS
        and _neighbour_correlation(sums, samples) < _MOST_CORRELATION
        and chance >= _DISAGREEMENT
    )
    return rows[0] + np.sqrt(widening) * (rows - rows[0]), bool(mixed)
