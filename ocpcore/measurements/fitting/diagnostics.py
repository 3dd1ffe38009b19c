"""How far a fit can be trusted: its errors, and warnings of what the data do not support."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ocpcore.measurements.digits import rounded
from ocpcore.measurements.fitting.problem import Problem
from ocpcore.measurements.fitting.request import OFFSET, PARAMETERS
from ocpcore.measurements.fitting.result import AT_BOUND, UNDETERMINED
from ocpcore.measurements.series import Series
from ocpcore.units import Floats

_MEDIAN_TO_SIGMA = 1.4826  # for a normal distribution


def standard_errors(problem: Problem, best: Any) -> Floats:
    """Sandwich errors (HC3), which stay right when the noise grows with the capacitance.

    They are no smaller than the data's own errors imply. The model's own error shifts the whole curve at once,
    and adds what it would do to the parameters. A combination of parameters that does not move the curve gets
    the whole width of its bounds.
    """
    left, singular, right = np.linalg.svd(best.jac, full_matrices=False)
    felt, widths = singular > max(1e-5 * singular[0], 1e-9), problem.high - problem.low
    leverage = np.minimum(np.sum(left[:, felt] ** 2, axis=1), 0.99)
    inverse = (right[felt].T / singular[felt]) @ left[:, felt].T
    errors = np.linalg.norm(inverse * (best.fun / (1 - leverage)), axis=1)
    if problem.errors is not None:
        errors = np.maximum(errors, np.linalg.norm(inverse * problem.errors * problem.weights, axis=1))
    errors = np.hypot(errors, np.linalg.norm(inverse @ problem.own_errors(best.x), axis=1))
    unfelt = np.abs(right[~felt]).max(axis=0, initial=0) > 0.01
    return np.where(unfelt, widths, np.minimum(errors, widths))


def of_unknowns(problem: Problem, x: Floats, errors: Floats, minima: list[Any]) -> tuple[list[str], list[str]]:
    """A doubt or "" for each unknown, and the warnings that explain them."""
    doubts, widths = [], problem.high - problem.low
    bound, loose, ambiguous = list[str](), list[str](), list[str]()
    # Another minimum within 2σ of the best in χ² is as good an answer.
    slack = 1 + 4 / max(len(minima[0].fun) - len(x), 1)
    rivals = np.array([minimum.x for minimum in minima if minimum.cost <= slack * minima[0].cost])
    for i, (name, series) in enumerate(problem.unknowns):
        title = f"the {PARAMETERS[name].in_words}" + (
            "" if series is None else f" of {problem.series[series].name}"
        )
        doubts.append(UNDETERMINED)
        if min(x[i] - problem.low[i], problem.high[i] - x[i]) < 2e-3 * widths[i]:
            doubts[-1] = AT_BOUND
            bound.append(f"{title} is at its bound, {rounded(problem.value(x, i))} {PARAMETERS[name].unit}".strip())
        elif errors[i] > (widths[i] / 8 if name == OFFSET else 0.5):
            loose.append(title)
        elif np.abs(rivals[:, i] - x[i]).max() > max(4 * errors[i], 0.02 * widths[i]):
            ambiguous.append(title)
        else:
            doubts[-1] = ""
    warnings = [f"T{'; '.join(bound)[1:]}. Neither such a value nor its error means much."] if bound else []
    for titles, why in (loose, "the error spans the range of interest"), (ambiguous, "other values fit as well"):
        if titles:
            warnings.append(f"The data do not determine {', nor '.join(titles)}: {why}.")
    return doubts, warnings


def _abscissa(series: Series) -> Floats:
    return (
        series.temperature_K if series.over_temperature and series.temperature_K is not None else series.voltage_V
    )


def scatter(series: Sequence[Series]) -> float | None:
    """The data's own noise, from how far each point lies off the line through its two neighbours.

    The median leaves out the few places where the curve itself bends sharply.
    """
    misses = []
    for one in series:
        order = np.argsort(_abscissa(one), kind="stable")
        x, y = _abscissa(one)[order], one.capacitance_uF_cm2[order]
        width = x[2:] - x[:-2]
        share = np.divide(x[2:] - x[1:-1], width, out=np.full(len(width), 0.5), where=width > 0)
        misses.append((share * y[:-2] + (1 - share) * y[2:] - y[1:-1]) / np.sqrt(1 + share**2 + (1 - share) ** 2))
    pooled = np.abs(np.concatenate(misses))
    return _MEDIAN_TO_SIGMA * float(np.median(pooled)) if len(pooled) else None


def misfit(problem: Problem, residuals: Floats, noise: float | None) -> list[str]:
    """Noise changes from each point to the next; residuals that wander slowly are the model's fault."""
    weighted = residuals * problem.weights
    in_order = (weighted[problem.owner == i][np.argsort(_abscissa(one))] for i, one in enumerate(problem.series))
    steps, mean_square = np.concatenate([np.diff(own) for own in in_order]), float(np.mean(weighted**2))
    wandering = len(steps) and np.mean(steps**2) / 2 < mean_square * min(0.5, 1 - 3 / math.sqrt(len(steps) + 1))
    beyond_errors = problem.errors is not None and np.mean((residuals / problem.errors) ** 2) > 9
    share = math.sqrt(mean_square / max(np.mean(np.abs(problem.measured * problem.weights)) ** 2, 1e-300))
    if share > 0.2 or (
        (wandering or beyond_errors) and share > max(0.01, 2 * math.hypot(*problem.model.own_error()))
    ):
        rms = rounded(math.sqrt(np.mean(residuals**2)))
        beside = "" if noise is None else f", where the scatter from point to point is {rounded(noise, 2)}"
        return [
            f"The model does not describe the data: it misses by {rms} µF/cm² (rms){beside}. "
            "The errors of the parameters then mean little."
        ]
    return []


def of_the_question(problem: Problem, noise: float | None) -> list[str]:
    """Warnings that no model could meet what is asked."""
    warnings, series = [], [one for one in problem.series if not one.over_temperature]
    pairs = itertools.combinations(series[:12], 2)
    if not problem.separate and any(_differ(first, second, noise or 0) for first, second in pairs):
        warnings.append(
            f"The {len(problem.series)} series differ from each other, yet share one ion density and every other "
            "parameter. If they are different samples or concentrations, let each have its own density (separate)."
        )
    if OFFSET not in (*problem.names, *problem.model.lacks) and series:
        one_sided = (
            min(one.voltage_V.min() for one in series) > 0.1 or max(one.voltage_V.max() for one in series) < -0.1
        )
        if one_sided or any(one.against_reference for one in series):
            cause = "The voltages do not reach 0" if one_sided else "The voltage is against a reference electrode"
            warnings.append(f"{cause}, yet 0 V is taken as the voltage of zero charge. Free the voltage offset.")
    return warnings


def _differ(first: Series, second: Series, noise: float) -> bool:
    """Whether two series at one temperature disagree by more than noise where they overlap."""
    heats = [np.nan if one.temperature_K is None else np.mean(one.temperature_K) for one in (first, second)]
    inside = (first.voltage_V >= second.voltage_V.min()) & (first.voltage_V <= second.voltage_V.max())
    if abs(heats[0] - heats[1]) > 2 or inside.sum() < 3:
        return False
    own = first.capacitance_uF_cm2[inside]
    gaps = own - np.interp(first.voltage_V[inside], second.voltage_V, second.capacitance_uF_cm2)
    return bool(np.median(np.abs(gaps)) > max(3 * noise, 0.03 * np.abs(own).mean()))
