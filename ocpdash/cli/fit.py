"""`ocp-explorer fit`."""

from typing import Any

import ocpcore
from ocpcore.measurements.fitting import DEFAULT_FREE, FITTABLE, mean_field_rival
from ocpcore.parameters import Choice
from ocpcore.theory.models import MODEL
from ocpdash.cli.options import SYSTEM, Option, declared, system_from, takes
from ocpdash.cli.output import print_json
from ocpdash.cli.read import READ, Files, reading_from


@takes(
    declared(MODEL),
    Option("free", f"Among {', '.join(FITTABLE)}. By default {','.join(DEFAULT_FREE)}.", "NAME1,NAME2,..."),
    Option("series", "Fit only the series of this name. By default all share one fit.", "NAME", list[str] | None),
    *SYSTEM,
    *READ,
)
def fit(files: Files, **given: Any) -> None:
    """Fit a model to measurement files and print JSON, with a mean-field fit for comparison."""
    system, model = system_from(given), MODEL.parse(given["model"] or MODEL.default)
    series = reading_from(files, given).series
    if given["series"]:
        known = Choice("series", "Series", tuple(one.name for one in series), "")
        wanted = {known.parse(name) for name in given["series"]}
        series = tuple(one for one in series if one.name in wanted)
    free = DEFAULT_FREE if given["free"] is None else given["free"].split(",")
    found = ocpcore.fit(series, system, model, free)
    rival = mean_field_rival(series, system, found)
    print_json(found.to_dict() | {"series": [one.name for one in series], "comparison": rival.to_dict()})
