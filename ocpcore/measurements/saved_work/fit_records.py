"""A kept fit as JSON, and back. What comes back may be from anyone, so every value is checked."""

import math
from typing import Any

from ocpcore.measurements.export import printable
from ocpcore.measurements.fitting import Fit, request
from ocpcore.measurements.fitting.result import AT_BOUND, UNDETERMINED, FittedValue, SeriesFit
from ocpcore.measurements.options import OPTIONS
from ocpcore.measurements.saved_work.work import KeptFit, Source
from ocpcore.parameters import Choice, Number
from ocpcore.system import System
from ocpcore.theory.curves import usable_model
from ocpcore.theory.models import MODEL

_PARAMETER = Choice("parameter", "", (*request.BOUNDS, request.OFFSET), "")
_DOUBT = Choice("doubt", "", (AT_BOUND, UNDETERMINED), "")
_NUMBER = Number("number", "", 0, -1e100, 1e100, "")
_OFFSET = Number("offset", "", 0, -1e7, 1e7, "")
_COUNT = Number("points", "", 0, 0, 1e9, "", whole=True)


def to_record(kept: KeptFit) -> dict[str, Any]:
    return {
        "series": kept.series,
        "system": kept.system.to_dict(),
        "model": kept.model,
        "free": kept.free,
        "separate": kept.separate,
        "range": [end if math.isfinite(end) else None for end in kept.range],
        "fits": [found.to_dict() for found in kept.fits.values()],
        "sources": {stamp: source._asdict() for stamp, source in kept.sources.items()},
    }


def from_record(record: dict[str, Any]) -> KeptFit:
    kept = KeptFit(
        tuple(map(str, record["series"])),
        System(**record["system"]),
        MODEL.parse(record["model"]),
        tuple(request.parse_names(record["free"], "free")),
        tuple(request.parse_names(record["separate"], "separate")),
        request.parse_range(record["range"]),
        {found.model: found for found in map(_fit, record["fits"])},
        {
            stamp: Source(str(one["files"]), checked_answers(one["answers"]))
            for stamp, one in record["sources"].items()
        },
    )
    if kept.model not in kept.fits or any(len(one.per_series) != len(kept.series) for one in kept.fits.values()):
        raise ValueError("the fits are not those of the request")
    return kept


def checked_answers(answers: dict[str, Any]) -> dict[str, str]:
    if not all(name in OPTIONS and isinstance(answer, str) for name, answer in answers.items()):
        raise ValueError("not answers about a file")
    return dict(answers)


def _fit(record: dict[str, Any]) -> Fit:
    model, parts = MODEL.parse(record["model"]), tuple(map(_part, record["per_series"]))
    fitted = [part for part in parts if part.points]
    for part in fitted:
        usable_model(part.system, model)
    return Fit(
        model, fitted[0].system, fitted[0].voltage_offset, _estimates(record), _NUMBER.parse(record["rms_uF_cm2"]),
        (), tuple(printable(str(warning), 1000) for warning in record["warnings"][:200]), parts, _doubts(record),
        _optional(record["scatter_uF_cm2"]), _optional(record["reduced_chi_squared"]),
        _NUMBER.parse(record["share_in_range"]), bool(record["describes"]),
    )  # fmt: skip


def _part(record: dict[str, Any]) -> SeriesFit:
    return SeriesFit(
        printable(str(record["name"]), 200), System(**record["system"]), _OFFSET.parse(record["voltage_offset"]),
        _estimates(record), _doubts(record), _COUNT.parse(record["points"]), _optional(record["rms_uF_cm2"]),
    )  # fmt: skip


def _estimates(record: dict[str, Any]) -> dict[str, FittedValue]:
    return {
        _PARAMETER.parse(name): FittedValue(_NUMBER.parse(estimate["value"]), _optional(estimate["error"]))
        for name, estimate in record["parameters"].items()
    }


def _doubts(record: dict[str, Any]) -> dict[str, str]:
    return {_PARAMETER.parse(name): _DOUBT.parse(doubt) for name, doubt in record["doubts"].items()}


def _optional(value: object) -> float | None:
    return None if value is None else float(_NUMBER.parse(value))
