"""Fits one model to one series or several."""

from collections.abc import Sequence

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements.fitting import diagnostics, request
from ocpcore.measurements.fitting.problem import Problem
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.measurements.fitting.request import DEFAULT_FREE, OFFSET, PARAMETERS
from ocpcore.measurements.fitting.result import Fit, FittedValue, SeriesFit
from ocpcore.measurements.series import Series
from ocpcore.system import System
from ocpcore.theory.curves import usable_model
from ocpcore.theory.models import MODELS, Model, find_model
from ocpcore.units import Floats


def fit(
    series: Series | Sequence[Series],
    system: System | None = None,
    model: str = "minimized",
    free: request.Names = DEFAULT_FREE,
    *,
    separate: request.Names = (),
    range: request.Range = None,
) -> Fit:
    """Fit a `model` of docs/models.md to one `series` or several by least squares, and return a `Fit`.

    `free` names the parameters to fit, among density, gamma, epsilon, area_ratio and voltage_offset (in V). All
    others keep their values in `system`, by default `System()`. Those named in `separate` are free too, and each
    series has its own value of them. `range` is the lower and the upper voltage to fit, in V; either may be None.
    A series that has its own temperature is fitted at that, and one that has errors is weighted by them.

    Raises `InputError` for an unknown model or parameter, if nothing is free or over 40 numbers are, or if there
    are too few points. A poor fit raises nothing, so read its `warnings`. docs/fitting.md has the method.
    """
    series = [series] if isinstance(series, Series) else list(series)
    apart = request.parse_names(separate, "separate") if separate else []
    names = request.all_free(request.parse_names(free, "free") if free else [], apart)
    if not series:
        raise InputError("Give at least one series.", "series")
    return fit_model(series, system or System(), find_model(model), model, names, apart, request.parse_range(range))


def fit_model(
    series: Sequence[Series], system: System, theory: Model, model: str, free: list[str],
    separate: Sequence[str] = (), ends: Sequence[float] = (), progress: Progress | None = None,
) -> Fit:  # fmt: skip
    """`fit`, for a theory that need not be in the table of models. The result bears the name `model`."""
    chosen = [request.within(one, ends) for one in series]
    used = [one for one in chosen if len(one.voltage_V)]
    separate = separate if len(used) > 1 else ()
    _check_size(used, free, separate, bool(ends))
    names = [name for name in free if name not in theory.lacks]
    errors, warnings = _errors_of(used)
    problem = Problem(used, system, theory, names, separate, errors, progress)
    if model in MODELS:
        usable_model(system.replace(temperature=problem.kelvins.min()), model)
    x, uncertainties, verdicts = np.zeros(0), np.zeros(0), list[str]()
    if names:
        minima = problem.minima()
        best = problem.descend(minima[0].x)
        x, uncertainties = best.x, diagnostics.standard_errors(problem, best)
        verdicts, explained = diagnostics.of_unknowns(problem, x, uncertainties, minima)
        warnings += explained
    # By series, with None for what all share.
    estimates: dict[int | None, dict[str, FittedValue]] = {None: {}} | {index: {} for index, _ in enumerate(used)}
    doubted: dict[int | None, dict[str, str]] = {owner: {} for owner in estimates}
    for i, (name, owner) in enumerate(problem.unknowns):
        value = problem.value(x, i)
        estimates[owner][name] = FittedValue(value, float(uncertainties[i] * (1 if name == OFFSET else value)))
        doubted[owner] |= {name: verdicts[i]} if verdicts[i] else {}
    for name in (name for name in free if name not in names):
        estimates[None][name] = FittedValue(getattr(system, name, 0.0), None)
        warnings.append(
            f"The data do not determine the {PARAMETERS[name].in_words}: this model does not contain it."
        )
    predicted, valid = problem.predict(x)
    misses, noise = problem.measured - predicted, diagnostics.scatter(used)
    misfit = diagnostics.misfit(problem, misses, noise)
    warnings += misfit + diagnostics.of_the_question(problem, noise)
    if valid.mean() < 0.9:
        warnings.append(
            f"{1 - valid.mean():.0%} of the points lie outside the model's range: it holds {theory.holds}."
        )
    residuals = tuple(np.split(misses, np.cumsum([len(one.voltage_V) for one in chosen])[:-1]))
    parts, index = [], -1
    for one, own in zip(chosen, residuals, strict=True):
        if not len(own):
            warnings.append(f"{one.name} has no points within the range, and is not fitted.")
            parts.append(SeriesFit(one.name, *problem.setting(x, -1), {}, {}, 0, None))
            continue
        index += 1
        fitted, offset = problem.setting(x, index)
        fitted = fitted.replace(temperature=np.median(problem.kelvins[problem.owner == index]))
        parts.append(SeriesFit(one.name, fitted, offset, estimates[index], doubted[index], len(own), _rms(own)))
    first = next(part for part in parts if part.points)
    shared = {name: estimates[None][name] for name in free if name in estimates[None]}
    chi_squared = None if errors is None else float(np.sum((misses / errors) ** 2)) / (len(misses) - len(x))
    return Fit(
        model, first.system, first.voltage_offset, shared, _rms(misses), residuals, tuple(warnings), tuple(parts),
        doubted[None], noise, chi_squared, float(valid.mean()), not misfit,
    )  # fmt: skip


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _check_size(series: Sequence[Series], free: Sequence[str], separate: Sequence[str], ranged: bool) -> None:
    points = sum(len(one.voltage_V) for one in series)
    unknowns = sum(len(series) if name in separate else 1 for name in free)
    if unknowns > request.MOST_UNKNOWNS:
        raise InputError(
            f"That makes {unknowns} free parameters, and {request.MOST_UNKNOWNS} is the most.", "separate"
        )
    if points < unknowns + 2:
        raise InputError(
            f"{points} point(s){' within the range' * ranged} are too few for {unknowns} free parameter(s); "
            f"it takes {unknowns + 2}.",
            "range" if ranged else "free",
        )


def _errors_of(series: Sequence[Series]) -> tuple[Floats | None, list[str]]:
    """Each point's error, if any point has one, and a warning if some had to be made up for."""
    errors = np.concatenate(
        [np.zeros(len(one.voltage_V)) if one.error_uF_cm2 is None else one.error_uF_cm2 for one in series]
    )
    known = np.isfinite(errors) & (errors > 0)
    if not known.any():
        return None, []
    typical = float(np.median(errors[known]))
    # One point with an absurdly small error would otherwise be the whole fit.
    errors = np.clip(np.where(known, errors, typical), max(typical / 1e4, 1e-12), 1e12)
    lacking = f"{np.sum(~known)} of the {len(known)} points have no error, and are given the median of the others."
    return errors, [] if known.all() else [lacking]
