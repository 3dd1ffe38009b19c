"""The chart that compares runs."""

import pytest

from ocpcore import Lattice, System, simulate
from ocpdash.charts.base import style
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.simulation.runs import comparison


def test_each_system_on_runs_has_its_own_helmholtz_limit():
    base = System(density=0.05, temperature=5000)
    systems = [base, base.replace(epsilon=30), base.replace(area_ratio="inf"), base.replace(density=0.04)]
    results = {
        name * 16: simulate(Lattice(system, "8x8x6"), precision=1)
        for name, system in zip("abcd", systems, strict=True)
    }

    def limits(reduced):
        traces = comparison(results, reduced, []).traces
        return {one["line"]["color"]: one["y"][0] for one in traces if "Helmholtz" in one["name"]}

    own = {style.pen(index).colour: Scales(system).helmholtz for index, system in enumerate(systems[:3])}
    assert limits(False) == pytest.approx(own, rel=1e-6) and limits(True) == {style.GREY: 1}
