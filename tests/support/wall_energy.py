"""The energy of charges beside a metal at z = 0, against which the kernels are checked."""

import numpy as np

from ocpcore.simulation.periodic import potential


def wall_energy(charges, positions, side, sums):
    """Eq. 66: half the energy of the charges together with their images. Plain and slow."""
    q = np.asarray(charges, dtype=float)
    x, y, z = np.asarray(positions, dtype=float).reshape(-1, 3).T
    dx, dy = x[:, None] - x, y[:, None] - y
    pairs = potential(dx, dy, z[:, None] - z, side, sums) - potential(dx, dy, z[:, None] + z, side, sums)
    return float(q @ pairs @ q / 2)
