"""`ocp-explorer calibrate`."""

import sys
from pathlib import Path
from typing import Any

from ocpcore.calibration import runs
from ocpcore.calibration.publish import publish
from ocpcore.runs.scheduling.driver import INTERRUPTED
from ocpcore.theory import calibrated
from ocpdash.cli.options import RUN, Option, picked, switch, takes
from ocpdash.cli.output import file_errors, finish, print_json, progress_bar

_WHERE = tuple(option for option in RUN if option.name in ("workers", "scheduler"))


@takes(
    Option("output", "The folder to write to. By default, the package's own.", "FOLDER"),
    switch("fresh", "Discard the runs that are there, and simulate them all again."),
    *_WHERE,
)
def calibrate(**given: Any) -> None:
    """Remake the model `calibrated`: its runs, its coefficients and its errors. It goes on where it stopped."""
    folder = given["output"] and Path(given["output"])
    made, coefficients = (folder / file.name if folder else file for file in (runs.FILE, calibrated.FILE))
    with file_errors(made.parent, "output"):
        made.parent.mkdir(parents=True, exist_ok=True)
        with progress_bar([request.precision for request in runs.requests()]) as progress:
            whole = runs.make(made, progress, given["fresh"], **picked(given, _WHERE))
        if not whole:
            finish([INTERRUPTED])
        summary = publish(runs.curves(made), coefficients, lambda words: print(f"{words}…", file=sys.stderr))
    print_json(summary | {"warnings": []})
