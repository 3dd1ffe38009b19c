"""The plain sum over ions and their images, against which the toys' field lines are checked."""

import numpy as np


def field(points, ions, images=True):
    """The electric field outside the metal. Each point and each ion is a row, which ends with its height."""
    sources = np.atleast_2d(np.asarray(ions, dtype=float))
    apart = np.asarray(points, dtype=float)[..., None, :] - sources
    own = np.sum(apart / np.linalg.norm(apart, axis=-1, keepdims=True) ** 3, axis=-2)
    if not images:
        return own
    return own - field(points, np.c_[sources[:, :-1], -sources[:, -1]], images=False)
