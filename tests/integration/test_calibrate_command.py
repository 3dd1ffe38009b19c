"""`ocp-explorer calibrate`, on a handful of quick settings."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from ocpcore import Lattice, System
from ocpcore.calibration import accuracy, publish, regression, runs
from ocpcore.theory import calibrated
from ocpcore.theory.models import MODELS
from ocpdash.cli import main

SYSTEMS = [System(density=0.01, gamma=gamma, temperature=2000, area_ratio=math.inf) for gamma in (1, 2, 1.5)]


@pytest.fixture
def simulated(monkeypatch):
    """The systems that get simulated."""
    started, simulate = [], runs.simulate

    def counting(lattice, **options):
        started.append(lattice.system)
        return simulate(lattice, **options)

    monkeypatch.setattr(runs, "simulate", counting)
    monkeypatch.setattr(runs, "requests", lambda: [runs.PlannedRun(one, one.gamma == 1.5) for one in SYSTEMS])
    return started


@pytest.mark.long
def test_it_resumes_after_an_interruption_and_never_fits_to_what_is_held_out(simulated, tmp_path, monkeypatch):
    def interrupt(index, result):
        if index == 1:
            raise KeyboardInterrupt

    assert not runs.make(tmp_path / "runs.json", interrupt) and len(runs.curves(tmp_path / "runs.json")) == 1
    fitted = []
    monkeypatch.setattr(publish, "regress", lambda curves: fitted.extend(curves) or regression.regress(curves))
    with pytest.raises(SystemExit) as end:
        main(["calibrate", "--output", str(tmp_path)])
    assert end.value.code == 0 and simulated == [SYSTEMS[0], SYSTEMS[1], SYSTEMS[1], SYSTEMS[2]]
    assert [curve.system.gamma for curve in fitted] == [1, 2]
    errors = json.loads((tmp_path / "calibrated.json").read_text())["errors"]
    own, papers = (errors[model]["equal_electrodes"]["curve_rms"] for model in ("calibrated", "minimized"))
    assert own < papers / 2

    monkeypatch.setattr(Lattice, "revision", Lattice.revision + 1)
    assert runs.curves(tmp_path / "runs.json") == []  # so that all are made anew


@pytest.mark.long
def test_the_regression_finds_a_known_model_from_its_synthetic_curves():
    known = calibrated.Coefficients(np.zeros_like(calibrated.shipped().terms), calibrated.shipped().reach)
    known.terms[[0, 1, 5], 0] = -0.5, 0.2, 0.1
    model = replace(MODELS["calibrated"], cell=lambda system, volts: calibrated.cell(system, volts, known))
    curves = [
        replace(one, capacitance=model.cell(one.system, one.voltage).capacitance) for one in runs.curves()[:8]
    ]
    found = regression.regress(curves)
    again = replace(model, cell=lambda system, volts: calibrated.cell(system, volts, found))
    assert max(np.abs(accuracy.gaps(MODELS["minimized"], one)).max() for one in curves) > 0.2
    assert max(np.median(np.abs(accuracy.gaps(again, one))) for one in curves) < 0.005
