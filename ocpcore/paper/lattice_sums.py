"""Constants that the paper quotes for crystals of charges, computed afresh."""

import math

import numpy as np
from scipy.special import erfc


def triangular_sum(power: int, reach: float = 60.0) -> float:
    """Σ r^(−power) over a triangular lattice with one site per area, with the far part as an integral."""
    i, j = np.mgrid[-80:81, -80:81]
    distance = np.sqrt((i * i + i * j + j * j) * 2 / math.sqrt(3))
    near = distance[(distance > 0) & (distance < reach)]
    return float(np.sum(near**-power) + 2 * math.pi * reach ** (2 - power) / (power - 2))


def wigner_energy() -> float:
    """Ewald's sum for a body-centred cubic crystal in its background: the energy per ion, in e²N^(1/3)/ε."""
    grid, split = np.mgrid[-8:9, -8:9, -8:9].reshape(3, -1).T, 3.0
    grid = grid[grid.any(axis=1)]
    distance = np.linalg.norm(grid[(grid % 2 == grid[:, :1] % 2).all(axis=1)], axis=1) / 2
    wave = 2 * math.pi * np.linalg.norm(grid[grid.sum(axis=1) % 2 == 0], axis=1)
    real = np.sum(erfc(split * distance) / distance) - 2 * split / math.sqrt(math.pi)
    reciprocal = 8 * math.pi * np.sum(np.exp(-((wave / (2 * split)) ** 2)) / wave**2) - 2 * math.pi / split**2
    return float((real + reciprocal) / 2 / 2 ** (1 / 3))
