"""`ocp-explorer fit`."""

import sys
from typing import Any

import ocpcore
from ocpcore.measurements.fitting import model_comparison, report
from ocpcore.measurements.fitting.request import DEFAULT_FREE, FITTABLE, parse_range
from ocpcore.parameters import Choice
from ocpcore.theory.models import MODEL, MODELS
from ocpdash.cli.options import SYSTEM, Option, declared, system_from, takes
from ocpdash.cli.output import print_json
from ocpdash.cli.read import READ, Files, attempt_from, refuse


@takes(
    declared(MODEL),
    Option("free", f"Among {', '.join(FITTABLE)}. By default {','.join(DEFAULT_FREE)}.", "NAME1,NAME2,..."),
    Option("separate", "Parameters that each series has for itself. They are free too.", "NAME1,NAME2,..."),
    Option("range", "Fit only the points between these voltages, as in --range=-0.5,0.8.", "V1,V2"),
    Option("series", "Fit only the series of this name. By default all share one fit.", "NAME", list[str] | None),
    *SYSTEM,
    *READ,
)
def fit(files: Files, **given: Any) -> None:
    """Fit a model to measurement files and print JSON, with the other models ranked beside it."""
    system, model = system_from(given), MODEL.parse(given["model"] or MODEL.default)
    ends, attempt = parse_range(given["range"]), attempt_from(files, given)
    refuse(attempt)  # a fit to some of the files would pass for one to all
    series = attempt.reading.series if attempt.reading else ()
    if given["series"]:
        known = Choice("series", "Series", tuple(one.name for one in series), "")
        wanted = {known.parse(name) for name in given["series"]}
        series = tuple(one for one in series if one.name in wanted)
    if given["area_ratio"] is None and system.area_ratio == 1:
        _say(
            "The data are taken to be of a cell of two equal electrodes. For one electrode, give --area-ratio inf."
        )
    free = DEFAULT_FREE if given["free"] is None else given["free"]
    found = ocpcore.fit(series, system, model, free, separate=given["separate"] or (), range=ends)
    rows = [*report.parameter_rows(found), *report.quality_rows(found)]
    _say(f"{MODELS[model].title}:", *(f"  {name}: {value}" for name, value in rows))
    others = [
        model_comparison.fit_rival(found, name, series, system, ends)
        for name in model_comparison.rivals_of(found, series, system)
    ]
    print_json(
        found.to_dict()
        | {
            "series": [one.name for one in series],
            "comparison": others[0].to_dict(),
            "ranking": [_in_brief(one) for one in model_comparison.ranked([found, *others])],
        }
    )


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr)


def _in_brief(found: ocpcore.Fit) -> dict[str, Any]:
    brief = {name: value for name, value in found.to_dict().items() if name != "residuals_uF_cm2"}
    return brief | {"applies": model_comparison.applies(found)}
