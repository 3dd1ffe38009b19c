"""A fit in words."""

from ocpcore.measurements.digits import rounded, with_error
from ocpcore.measurements.fitting.request import TITLES, UNITS
from ocpcore.measurements.fitting.result import AT_BOUND, Estimate, Fit


def title(name: str) -> str:
    return TITLES[name][0].upper() + TITLES[name][1:]


def estimate_in_words(name: str, estimate: Estimate, doubt: str = "") -> str:
    unit = f" {UNITS[name]}" if name in UNITS else ""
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
        (title(name) + whose, estimate_in_words(name, estimate, doubts.get(name, "")))
        for whose, parameters, doubts in owners
        for name, estimate in parameters.items()
    ]


def quality_rows(found: Fit) -> list[tuple[str, str]]:
    rows = [("Misses by (rms)", f"{rounded(found.rms_uF_cm2)} µF/cm²")]
    if found.scatter_uF_cm2 is not None:
        rows.append(("Scatter from point to point", f"{rounded(found.scatter_uF_cm2, 2)} µF/cm²"))
    if found.reduced_chi_squared is not None:
        rows.append(("χ² for each degree of freedom", rounded(found.reduced_chi_squared)))
    return rows
