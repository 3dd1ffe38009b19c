"""`ocp-explorer figures`."""

from pathlib import Path
from typing import Any

from ocpcore.paper import stored
from ocpcore.paper.simulations import SETS
from ocpcore.parameters import Choice
from ocpdash.cli.options import RUN, Option, run_options_from, takes
from ocpdash.cli.output import file_errors, finish, progress_bar

_ONLY = Choice("only", "Sets", tuple(SETS), "")


@takes(
    Option("only", f"Only these sets of results: {', '.join(SETS)}.", "NAME1,NAME2,..."),
    Option("output", "The folder to write to. By default, the package's own.", "FOLDER"),
    *(option for option in RUN if option.name != "precision"),
)
def figures(**given: Any) -> None:
    """Simulate again everything that the Figures page shows as stored. It takes ten minutes on two cores."""
    names = list(SETS) if given["only"] is None else [_ONLY.parse(name) for name in given["only"].split(",")]
    folder = Path(given["output"] or stored.FOLDER)
    with file_errors(folder, "output"):
        folder.mkdir(parents=True, exist_ok=True)
        precisions = [SETS[name].precision for name in names for _ in SETS[name].simulations()]
        with progress_bar(precisions) as progress:
            warnings = stored.regenerate(names, folder, progress, **run_options_from(given))
    finish(warnings)
