"""The one place where reduced units meet physical ones.

Reduced units are Gaussian, with length a, charge Ze and energy Z²e²/εa. In them the image energy
|u_im| and the image voltage V_im are 1/2, and the Helmholtz capacitance per area is 1/2π.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import constants

Floats = NDArray[np.float64]

IMAGE_VOLTAGE = 0.5
HELMHOLTZ = 1 / (2 * math.pi)


@dataclass(frozen=True)
class Units:
    """The physical size of one reduced unit of each quantity."""

    kelvin: float
    volt: float
    uF_cm2: float
    angstrom: float
    molar: float

    @property
    def electronvolt(self) -> float:
        return float(self.kelvin * constants.k / constants.e)

    @classmethod
    def of(cls, epsilon: float, diameter: float, valence: int) -> "Units":
        metres = diameter * constants.angstrom
        permittivity = 4 * math.pi * constants.epsilon_0 * epsilon
        volt = valence * constants.e / (permittivity * metres)
        return cls(
            kelvin=valence * constants.e * volt / constants.k,
            volt=volt,
            uF_cm2=permittivity / metres * constants.centi**2 / constants.micro,
            angstrom=diameter,
            molar=constants.liter / (metres**3 * constants.Avogadro),
        )
