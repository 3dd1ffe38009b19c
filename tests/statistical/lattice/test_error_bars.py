"""In each regime of the sampler, 40 seeds scatter about the true value as their error bars say.

All 40 share the error of that value, so it comes from a run a hundred times as long as theirs, made once:
`python -m tests.statistical.lattice.test_error_bars` writes it anew.
"""

import numpy as np
import pytest

from ocpcore import Lattice, System, simulate
from ocpcore.simulation.lattice.model import move_plan
from tests.support.paths import REFERENCE

REGIMES = {
    "paper": (Lattice(), False, False),
    "dilute": (Lattice(System(density=0.001), "24x24x24"), False, False),
    "dense": (Lattice(System(density=0.1), "8x8x5"), True, False),
    "cold": (Lattice(System(density=0.1, temperature=300), "6x6x4"), True, True),
}


def measures(result):
    """At V = 0, and halfway along the curve, which is in the collapse."""
    points = (result.curve[round(share * (len(result.curve) - 1))] for share in (0.5, 0.75))
    return np.array([[point["capacitance_uF_cm2"], point["error_uF_cm2"]] for point in points]).T


def short_runs(name, count):
    precision = 0.03 if name == "paper" else 0.05
    return [simulate(REGIMES[name][0], precision=precision, seed=seed) for seed in range(count)]


@pytest.mark.long
@pytest.mark.parametrize("name", REGIMES)
def test_error_bars_are_honest(name, reference):
    lattice, *design = REGIMES[name]
    assert [move_plan.keeps_field(lattice._cell), len(move_plan.ladder(lattice._cell)) > 1] == design
    true = reference("lattice_long_runs.csv").set_index("regime").loc[name, ["zero", "collapse"]].to_numpy()
    z = np.array([(value - true) / error for value, error in map(measures, short_runs(name, 40))])
    assert ((np.abs(z) <= 2).sum(axis=0) >= 34).all()
    assert (z.std(axis=0) > 0.6).all()  # and they are not padded


if __name__ == "__main__":
    lines = ["regime,zero,collapse,zero_error,collapse_error"]
    for name, (lattice, *_) in REGIMES.items():
        finer = np.median([result.relative_error for result in short_runs(name, 5)]) / 10
        long_run = simulate(lattice, precision=finer, seed=2000)
        lines.append(",".join([name, *(f"{number:.5g}" for number in measures(long_run).ravel())]))
    (REFERENCE / "lattice_long_runs.csv").write_text("\n".join(lines) + "\n")
