"""The numbers behind the lessons' toys."""

import itertools
import math

import numpy as np
import pytest
from scipy import constants

from ocpcore import System
from ocpdash.charts.theory import toys

COULOMB = constants.e / (4 * math.pi * constants.epsilon_0 * constants.angstrom)  # eV Å
HEAT = 600 * constants.k / constants.e


@pytest.mark.parametrize("toy", [toys.ion, toys.pair, toys.sheet])
def test_at_the_ends_of_every_setting_a_sketch_is_finite_and_can_be_blended(toy):
    ends = {"density": (1e-6, 0.9), "gamma": (0.01, 50), "temperature": (0, 1e7), "epsilon": (1, 1000)}
    ends |= {"diameter": (0.1, 100), "valence": (1, 10), "area_ratio": (1e-3, math.inf)}
    shapes = {name: np.shape(value) for name, value in toy(System()).sketch().items()}
    for values in itertools.product(*ends.values()):
        sketch = toy(System(**dict(zip(ends, values, strict=True)))).sketch()
        assert {name: np.shape(value) for name, value in sketch.items()} == shapes
        assert all(np.isfinite(value).all() for name, value in sketch.items() if name != "kind")


def test_energies_are_in_electronvolts_for_any_ion():
    system = System(valence=3, epsilon=80, diameter=6)
    assert toys.pair(system).sketch()["free"][0] == pytest.approx(9 * COULOMB / (80 * 6))
    assert toys.ion(system).sketch()["heat"] == pytest.approx(HEAT)
