"""From the runs to the file of coefficients that ships."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ocpcore.calibration import accuracy
from ocpcore.calibration.regression import regress
from ocpcore.calibration.runs import Curve
from ocpcore.simulation.base import Row
from ocpcore.simulation.lattice import Lattice
from ocpcore.theory import calibrated
from ocpcore.theory.adjusted_layer import TERMS
from ocpcore.theory.models import MODELS


def publish(curves: Sequence[Curve], file: Path, stage: Callable[[str], None]) -> Row:
    """Fit to the training runs alone, judge on those held out, and write both. `stage` is told each step."""
    training, held_out = ([curve for curve in curves if curve.held_out == out] for out in (False, True))
    stage("Fitting the coefficients")
    exact = regress(training)
    found = calibrated.Coefficients(np.round(exact.terms, 6), np.round(exact.reach, 6))
    model = replace(MODELS["calibrated"], cell=partial(calibrated.cell, coefficients=found))
    own_error = accuracy.own_error(model, [*training, *(curve.between_equal_electrodes() for curve in training)])
    models = {"calibrated": replace(model, own_error=lambda: own_error), "minimized": MODELS["minimized"]}
    cases = {"one_interface": held_out, "equal_electrodes": [one.between_equal_electrodes() for one in held_out]}
    errors: Row = {}
    for name, judged in models.items():
        for case, simulated in cases.items():
            stage(f"Judging {name} on the runs held out, {case.replace('_', ' ')}")
            measured = accuracy.judge(judged, simulated)
            errors.setdefault(name, {})[case] = {key: round(value, 4) for key, value in measured.items()}
    summary = {
        "format_version": calibrated.FORMAT,
        "sampler_revision": Lattice.revision,
        "runs": {"training": len(training), "held_out": len(held_out)},
        "errors": errors,
        "own_error": [round(value, 4) for value in own_error],
        "glass": accuracy.best_glass(found),
    }
    numbers = {"names": TERMS, "terms": found.terms.tolist(), "reach": found.reach.tolist()}
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in (summary | numbers).items())
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    return summary
