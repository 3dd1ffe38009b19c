"""The capacitance is the slope of noisy points: local polynomials give the potential and its slope."""

import numpy as np

from ocpcore.units import Floats

DEGREE = 3
NEIGHBOURS = 9


def local_fit(states: Floats, at: Floats) -> tuple[Floats, Floats]:
    """Matrices that take the potentials of the states to the fit's value and slope at each of `at`."""
    size = min(NEIGHBOURS, len(states))
    nearest = np.argsort(np.abs(states - at[:, None]), axis=1, kind="stable")[:, :size]
    offsets = states[nearest] - at[:, None]
    width = np.abs(offsets).max(axis=1, keepdims=True)
    fit = np.linalg.pinv((offsets / width)[..., None] ** np.arange(min(DEGREE + 1, size)))
    value, slope = np.zeros((2, len(at), len(states)))
    np.put_along_axis(value, nearest, fit[:, 0], axis=1)
    np.put_along_axis(slope, nearest, fit[:, 1] / width, axis=1)
    return value, slope


def description(states: int) -> str:
    """The smoothing in one sentence."""
    size = min(NEIGHBOURS, states)
    if size < 2:
        return "One charge state gives a potential but no capacitance."
    shape = ("straight line", "parabola", "cubic")[min(DEGREE, size - 1) - 1]
    return (
        f"C comes from the slope of a {shape} fitted to the potentials of the {size} nearest charge states."
    )


def inner(states: Floats) -> Floats:
    """The states at which a slope is reported. At the ends of a long row it would be mostly noise."""
    return states[1:-1] if len(states) >= NEIGHBOURS else states
