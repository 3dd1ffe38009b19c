"""In each regime of the sampler, 40 seeds scatter as their error bars say."""

import numpy as np
import pytest

from ocpcore import Lattice, System, simulate
from ocpcore.simulation.lattice import recipe

REGIMES = {
    "paper": (Lattice(), False, False),
    "dilute": (Lattice(System(density=0.001), "24x24x24"), False, False),
    "dense": (Lattice(System(density=0.1), "8x8x5"), True, False),
    "cold": (Lattice(System(density=0.1, temperature=300), "6x6x4"), True, True),
}


@pytest.mark.parametrize("name", REGIMES)
def test_error_bars_are_honest(name):
    def measures(result):
        """At V = 0, and halfway along the curve, which is in the collapse."""
        points = (result.curve[round(share * (len(result.curve) - 1))] for share in (0.5, 0.75))
        return np.array([[point["capacitance_uF_cm2"], point["error_uF_cm2"]] for point in points]).T

    lattice, *design = REGIMES[name]
    assert [recipe.keeps_field(lattice._cell), len(recipe.ladder(lattice._cell)) > 1] == design
    results = [simulate(lattice, precision=0.03 if name == "paper" else 0.05, seed=seed) for seed in range(40)]
    finer = np.median([result.relative_error for result in results]) / 4
    long_run = measures(simulate(lattice, precision=finer, seed=1000))[0]
    z = np.array([(value - long_run) / error for value, error in map(measures, results)])
    assert ((np.abs(z) <= 2).sum(axis=0) >= 34).all()
    assert (z.std(axis=0) > 0.6).all()  # and they are not padded
