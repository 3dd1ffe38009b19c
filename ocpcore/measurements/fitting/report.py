"""A fit in words."""

from collections.abc import Sequence

from ocpcore.measurements.digits import rounded, with_error
from ocpcore.measurements.fitting.request import FITTABLE, OFFSET, PARAMETERS
from ocpcore.measurements.fitting.result import AT_BOUND, Fit, FittedValue
from ocpcore.measurements.series import Series
from ocpcore.theory.models import MODELS

_WITHOUT_TEMPERATURE = ("helmholtz", "zero-temperature")


def estimate_in_words(name: str, estimate: FittedValue, doubt: str = "") -> str:
    unit = f" {PARAMETERS[name].unit}".rstrip()
    if estimate.error is None:
        return "not in this model"
    if doubt:
        return f"{rounded(estimate.value, 2)}{unit}, {doubt}" if doubt == AT_BOUND else doubt
    return with_error(estimate.value, estimate.error) + unit


def parameter_rows(found: Fit) -> list[tuple[str, str]]:
    """Each fitted parameter's name and its value, those that all series share first."""
    several = sum(bool(one.points) for one in found.per_series) > 1
    owners = [(", shared" * several, found.parameters, found.doubts)]
    owners += [(f" of {one.name}", one.parameters, one.doubts) for one in found.per_series]
    return [
        (PARAMETERS[name].label + whose, estimate_in_words(name, estimate, doubts.get(name, "")))
        for whose, parameters, doubts in owners
        for name, estimate in parameters.items()
    ]


def in_a_line(found: Fit) -> str:
    """The shared parameters, and how near the curve comes."""
    shared = [
        f"{PARAMETERS[name].symbol}: {estimate_in_words(name, estimate, found.doubts.get(name, ''))}"
        for name, estimate in found.parameters.items()
    ]
    return "; ".join([*shared, f"misses by {rounded(found.rms_uF_cm2)} µF/cm² (rms)"]) + "."


def _held(found: Fit) -> list[str]:
    """The model's parameters that were not fitted."""
    free = {*found.parameters, *(name for one in found.per_series for name in one.parameters)}
    return [name for name in (*FITTABLE, "diameter") if name not in (*free, *MODELS[found.model].lacks)]


def _assumed_kelvins(found: Fit, series: Sequence[Series]) -> float | None:
    """The temperature at which series without their own were fitted, if there are any and it matters."""
    for one, part in zip(series, found.per_series, strict=True):
        if part.points and one.temperature_K is None:
            return None if found.model in _WITHOUT_TEMPERATURE else part.system.temperature
    return None


def held_in_words(found: Fit, series: Sequence[Series]) -> str:
    """The values that a fit to these series took as given."""
    values = vars(found.system) | {OFFSET: found.voltage_offset}
    said = [PARAMETERS[name].stated(values[name], 4) for name in (*_held(found), "valence")]
    own = any(
        part.points and one.temperature_K is not None for one, part in zip(series, found.per_series, strict=True)
    )
    if (kelvins := _assumed_kelvins(found, series)) is not None:
        said.insert(0, PARAMETERS["temperature"].stated(kelvins) + " where the data give none" * own)
    elif found.model not in _WITHOUT_TEMPERATURE:
        said.insert(0, "T as the data give it")
    return f"Held fixed: {', '.join(said)}."


def advice(found: Fit, series: Sequence[Series]) -> str:
    """What to try where the model misses the data, of what has not been tried."""
    held, kelvins = _held(found), _assumed_kelvins(found, series)
    loose = [words for name, words in (("epsilon", "ε"), (OFFSET, "the offset")) if name in held]
    tries = [] if kelvins is None else [f"setting the temperature to your sample's (this fit took {kelvins:g} K)"]
    tries += [f"freeing {' or '.join(loose)}"] * bool(loose)
    return "" if found.describes else f"Try {', or '.join(tries or ['another model or a narrower voltage range'])}."


def quality_rows(found: Fit) -> list[tuple[str, str]]:
    rows = [("Misses by (rms)", f"{rounded(found.rms_uF_cm2)} µF/cm²")]
    if found.scatter_uF_cm2 is not None:
        rows.append(("Scatter from point to point", f"{rounded(found.scatter_uF_cm2, 2)} µF/cm²"))
    if found.reduced_chi_squared is not None:
        rows.append(("χ² for each degree of freedom", rounded(found.reduced_chi_squared)))
    return rows
