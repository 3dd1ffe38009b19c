"""Many one-dimensional roots at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.units import Floats


def increasing_root(
    function: Callable[[Floats], tuple[Floats, Floats]],
    low: ArrayLike,
    high: ArrayLike,
    guess: ArrayLike | None = None,
    tolerance: float = 1e-11,
) -> Floats:
    """Where a function, given with its slope, crosses zero upward in each bracket.

    Newton's method, with bisection whenever a step leaves the bracket or fails to shrink. SciPy's bracketing
    solvers cannot use the slope, and need several times as many evaluations.
    """
    left, right = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    x = (left + right) / 2 if guess is None else np.clip(np.asarray(guess, dtype=float), left, right)
    last = before_last = 2 * (right - left)
    done = np.zeros(x.shape, dtype=bool)
    for _ in range(200):
        with np.errstate(all="ignore"):
            value, slope = function(x)
            left, right = np.where(value <= 0, x, left), np.where(value >= 0, x, right)
            newton = x - value / slope
            useful = (newton >= left) & (newton <= right) & (2 * np.abs(newton - x) <= before_last)
        step = np.where(done, 0.0, np.where(useful, newton, (left + right) / 2) - x)
        x, last, before_last = x + step, np.abs(step), last
        done = last <= tolerance * (np.abs(x) + 1e-3)
        if done.all():
            break
    return x
