"""The capacitance is the slope of noisy points: local polynomials give the potential and its slope."""

import numpy as np

from ocpcore.simulation.estimators import standard_error
from ocpcore.units import Floats

NEIGHBOURS = 9
_DEGREE = 3
_MOST_BIAS = 0.02
# In standard errors. A curve has some twenty slopes and is looked at after every round.
_BEYOND_CHANCE = 4


def local_fit(states: Floats, at: Floats, degree: int = _DEGREE) -> tuple[Floats, Floats]:
    """Matrices that take the potentials of the states to the fit's value and slope at each of `at`."""
    size = min(NEIGHBOURS, len(states))
    nearest = np.argsort(np.abs(states - at[:, None]), axis=1, kind="stable")[:, :size]
    offsets = states[nearest] - at[:, None]
    width = np.abs(offsets).max(axis=1, keepdims=True)
    fit = np.linalg.pinv((offsets / width)[..., None] ** np.arange(min(degree + 1, size)))
    value, slope = np.zeros((2, len(at), len(states)))
    np.put_along_axis(value, nearest, fit[:, 0], axis=1)
    np.put_along_axis(slope, nearest, fit[:, 1] / width, axis=1)
    return value, slope


def inner(states: Floats) -> Floats:
    """The states at which a slope is reported. At the ends of a long row it would be mostly noise."""
    return states[1:-1] if len(states) >= NEIGHBOURS else states


def too_coarse(states: Floats, at: Floats, rows: Floats) -> bool:
    """Whether a more supple fit to the same jackknife rows shows a slope to be biased by over 2%."""
    slope, supple = (rows @ local_fit(states, at, degree)[1].T for degree in (_DEGREE, _DEGREE + 2))
    certain = np.abs(slope - supple)[0] - _BEYOND_CHANCE * standard_error(slope - supple)
    return bool(np.any(certain > _MOST_BIAS * np.abs(supple[0])))


def description(states: int) -> str:
    """The smoothing in one sentence."""
    size = min(NEIGHBOURS, states)
    if size < 2:
        return "One charge state gives a potential but no capacitance."
    shape = ("straight line", "parabola", "cubic")[min(_DEGREE, size - 1) - 1]
    return f"C is from the slope of a {shape} fitted to the potentials of the {size} nearest charge states."
