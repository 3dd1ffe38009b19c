"""Where the model `calibrated` has been fitted, and how its corrections fade beyond that."""

import math

import numpy as np
from numpy.typing import NDArray

from ocpcore.theory.closed_forms import Values
from ocpcore.units import Floats

DENSITIES = 0.001, 0.2
GAMMAS = 0.5, 6.0
COLDEST, HOTTEST = 0.02, 0.4
# The corrections are gone once Na³, γ or T is beyond the range by its factor. They are largest in the cold, and a
# quicker fade would put a spike on C(T).
FADES = 2.0, 2.0, 10.0


def coldest(density: Values) -> Values:
    """The least T*. Above Na³ = 0.03 it rises to 0.035, since a dense lattice locks in the cold."""
    return np.clip(COLDEST * (density / 0.03) ** 0.8, COLDEST, 0.035)


def smooth_step(x: Values) -> Values:
    """From 0 at x ≤ 0 to 1 at x ≥ 1, with two continuous derivatives."""
    x = np.clip(x, 0, 1)
    return x**3 * (10 + x * (6 * x - 15))


def _beyond(density: float, gamma: float, heat: Values) -> list[Values]:
    """How far each parameter lies outside the range, in its logarithm. Negative inside."""
    bounds = (density, *DENSITIES), (gamma, *GAMMAS), (heat, coldest(density), HOTTEST)
    return [np.maximum(np.log(low / value), np.log(value / high)) for value, low, high in bounds]


def inside(density: float, gamma: float, heat: Values) -> NDArray[np.bool_]:
    return np.asarray(np.max(np.broadcast_arrays(*_beyond(density, gamma, heat)), axis=0) <= 1e-9)


def strength(density: float, gamma: float, heat: Values) -> Values:
    """Of the corrections: 1 within the range, and 0 far from it."""
    gaps = zip(_beyond(density, gamma, heat), FADES, strict=True)
    one, two, three = (1 - smooth_step(gap / math.log(factor)) for gap, factor in gaps)
    return one * two * three


def coordinates(density: float, gamma: float, heat: Values) -> Floats:
    """The three logarithms, each from −1 to 1 over the range, on the last axis. Beyond it they level off smoothly,
    so that no polynomial is followed far from its data."""
    bounds = (density, *DENSITIES), (gamma, *GAMMAS), (heat, COLDEST, HOTTEST)
    spans = [2 * np.log(value / low) / np.log(high / low) - 1 for value, low, high in bounds]
    plain = np.stack(np.broadcast_arrays(*spans), axis=-1)
    within = np.clip(plain, -1, 1)
    return np.asarray(within + 0.05 * np.tanh((plain - within) / 0.05))
