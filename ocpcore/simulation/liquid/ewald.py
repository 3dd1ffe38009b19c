"""The exact periodic sum, split so that both halves vectorise.

Lengths are in units of the cell's depth, so that one set of tables serves every cell. Each charge is
smeared over a ball of radius 1, half the side. What the smearing takes from 1/r vanishes outside the ball:
only the nearest copy feels it. The smeared charges interact through a few standing waves. The smearing is
a Kaiser window, which has almost nothing at short wavelengths, and a polynomial, which is cheap.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray
from scipy.special import i0

Singles = NDArray[np.float32]

SIDE = 2.0
# Along x and y: a constant, then the cosine and sine of four harmonics.
LATERAL_WAVES = 9
# Along z: z itself, then sines that vanish on the metal and on a second grounded plane.
VERTICAL_WAVES = 16
# So far off that this plane only adds a uniform field, which the term in z takes away again.
FAR_PLANE = 3.5
# The window's spectrum ends here, just short of the first wave that is left out.
_BANDWIDTH = 14.0
_DEGREE = 10


@cache
def tables(sums: str) -> tuple[tuple[np.float32, ...], Singles]:
    """A smeared charge's potential in falling powers of 1 − r², and the weights of the waves.

    Minimum-image sums have no waves, and the kernel then smears nothing.
    """
    window = Chebyshev.interpolate(lambda s: i0(_BANDWIDTH * np.sqrt(1 - s)), _DEGREE, domain=[0, 1])
    powers = np.asarray(window.convert(kind=Polynomial).coef, float)
    # The potential at r is the window's mean from 0 to r, here in powers of r².
    potential = Polynomial(powers / (2 * np.arange(_DEGREE + 1) + 1))
    norm = potential(1.0)
    smeared = tuple(np.asarray((potential / norm)(Polynomial([1, -1])).coef[::-1], np.float32))
    if sums != "ewald":
        return smeared, np.zeros(0, np.float32)

    harmonics = (np.arange(LATERAL_WAVES) + 1) // 2
    lateral = 2 * math.pi / SIDE * harmonics
    vertical = math.pi / FAR_PLANE * np.arange(1, VERTICAL_WAVES)
    wave = np.sqrt(lateral[:, None, None] ** 2 + lateral[:, None] ** 2 + vertical**2)
    nodes, shares = leggauss(48)
    spectrum = np.cos(wave[..., None] * nodes) @ (shares * window(nodes**2)) / (2 * norm)
    mirrors = np.where(harmonics > 0, 2, 1)
    weights = np.zeros((LATERAL_WAVES, LATERAL_WAVES, VERTICAL_WAVES))
    weights[..., 1:] = 2 * np.outer(mirrors, mirrors)[..., None] * spectrum / wave**2
    weights[0, 0, 0] = 1
    return smeared, (4 * math.pi / (SIDE**2 * FAR_PLANE) * weights).astype(np.float32).ravel()
