"""Measured series under their fits. The charts are pure functions of the settings, the series and the fits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ocpcore import Fit, Series, System
from ocpcore.measurements.digits import rounded
from ocpcore.measurements.fitting import prediction
from ocpcore.measurements.fitting.request import within
from ocpcore.theory.curves import voltage_grid, voltage_range
from ocpcore.theory.models import MODELS
from ocpcore.units import Floats
from ocpdash.charts.base import python_export, style
from ocpdash.charts.base.figure import Axis, Figure, Json, settings_note
from ocpdash.charts.base.scales import Scales
from ocpdash.charts.measurements import measured
from ocpdash.charts.measurements.measured import padded, plain_note
from ocpdash.charts.theory import helmholtz
from ocpdash.charts.theory.voltage import drawable

_KELVIN = Axis("Temperature (K)", "temperature_K")
_MOST_CURVES = 12
_RIVAL_DASH = "6px,4px"
_Points = tuple[Floats, Floats, np.ndarray, np.ndarray | None, list[str]]


class Fitted(NamedTuple):
    """Fits to the same `series`, within a `range` of voltage that may be empty. The chosen model's is first."""

    series: Sequence[Series]
    fits: Sequence[Fit]
    range: Sequence[float] = ()


class _Curve(NamedTuple):
    """A model for one series, or for all if `series` is None."""

    group: str
    model: str
    system: System
    offset: float
    series: Series | None
    pen: style.Pen
    role: str = "data"  # a fit stays while a slider moves

    @property
    def name(self) -> str:
        return self.group + (f", {self.series.name}" if self.series else "")


def overlay(
    system: System, model: str | None, series: Sequence[Series], fitted: Fitted | None = None,
    over_temperature: bool = False, held: tuple[float, float] | None = None,
) -> Figure:  # fmt: skip
    """The series against voltage or else against temperature, their fits, and `model` at the system's values."""
    colours = {one.name: index for index, one in enumerate(series)}
    shown = [one for one in series if one.over_temperature == over_temperature]
    scales = Scales(system)
    if held:
        hottest = min(max(held[1], 1e-3), 1e7)
        span = (hottest / 1000, hottest) if over_temperature else held
    elif shown:
        span = padded(np.concatenate([measured.abscissa(one) for one in shown]), 0.04)
        span = (max(span[0], 1e-3), min(span[1], 1e7)) if over_temperature else _within_reach(span)
    elif over_temperature:
        span = 4.0, 4000.0
    else:
        low, high = voltage_range(system)
        span = low * system.units.volt, high * system.units.volt
    x = (_KELVIN if over_temperature else scales.voltage_axis)._replace(span=span)
    title = f"Capacitance against {'temperature' if over_temperature else 'voltage'}"
    figure = Figure(title, x, scales.capacitance_axis, _notes(fitted) if fitted else [])
    curves = list(_fitted_curves(fitted, colours, over_temperature)) if fitted else []
    drawn = model and (over_temperature or drawable(system, model))
    free = [_slider_curve(system, model, shown, over_temperature)] if model and drawn else []
    if curves:  # or it could not be told from the same model's fit
        free = [curve._replace(pen=curve.pen._replace(dash="solid", width=1.0)) for curve in free]
    for curve in free:
        figure.notes += [plain_note(settings_note(curve.name, curve.system.to_dict()))]
        figure.notes += filter(None, [MODELS[curve.model].origin])
    points = [_points_of(curve, figure.x) for curve in (*curves, *free)]
    heights = [y for _, y, *_ in points[len(curves) :]]
    frame = _frame(shown, heights, scales.helmholtz if free or not shown else None)
    free = [_named_if_off(curve, y, frame) for curve, y in zip(free, heights, strict=True)]
    for curve, own in zip((*curves, *free), points, strict=True):
        _draw(figure, curve, own, [*curves, *free])
    _helmholtz(figure, [*curves, *free] or [_Curve("", "helmholtz", system, 0, None, style.pen(0), "curve")], frame)
    if fitted and fitted.range and not over_temperature:
        _shade_outside(figure, fitted.range)
    for one in shown:
        measured.draw(figure, one, colours[one.name])
    figure.y = figure.y._replace(span=frame)
    return figure


def _within_reach(span: tuple[float, float]) -> tuple[float, float]:
    """Of the models. A single bias gets a volt around it."""
    middle = float(np.clip((span[0] + span[1]) / 2, -1e5, 1e5))
    half = min((span[1] - span[0]) / 2, 1e5)
    return (middle - half, middle + half) if half > 0.01 else (middle - 0.5, middle + 0.5)


def _fitted_curves(fitted: Fitted, colours: dict[str, int], over_temperature: bool) -> Iterator[_Curve]:
    for rank, fit in enumerate(fitted.fits):
        pairs = zip(fitted.series, fit.per_series, strict=True)
        parts = [(one, part) for one, part in pairs if part.points and one.over_temperature == over_temperature]
        group = f"Fit: {MODELS[fit.model].title}"
        alike = {
            (part.system, part.voltage_offset, over_temperature and prediction.bias_of(one)) for one, part in parts
        }
        if len(alike) == 1 and not over_temperature:
            yield _Curve(
                group, fit.model, parts[0][1].system, parts[0][1].voltage_offset, None, style.model_pen(fit.model)
            )
            continue
        for one, part in parts[:_MOST_CURVES]:
            pen = style.Pen(measured.colour(colours[one.name]), *((_RIVAL_DASH, 1.5) if rank else ("solid", 2.2)))
            yield _Curve(
                group,
                fit.model,
                part.system,
                part.voltage_offset,
                one,
                pen if len(parts) > 1 else style.model_pen(fit.model),
            )


def _slider_curve(system: System, model: str, shown: Sequence[Series], over_temperature: bool) -> _Curve:
    """Against temperature it is at zero voltage. Where a series has another temperature, it names its own."""
    name = f"{MODELS[model].title}, at the sliders' values"
    if over_temperature:
        name += " and 0 V" * any(prediction.bias_of(one) for one in shown)
    elif any((prediction.kelvins_of(one, system) != system.temperature).any() for one in shown):
        name += f" ({system.temperature:g} K)"
    return _Curve(name, model, system, 0.0, None, style.model_pen(model), "curve")


def _named_if_off(curve: _Curve, heights: Floats, frame: tuple[float, float]) -> _Curve:
    """Or the legend would list a curve that is nowhere to be seen."""
    known = heights[~np.isnan(heights)]
    off = len(known) and (known.min() > frame[1] or known.max() < frame[0])
    return curve._replace(group=f"{curve.group} (off the chart)") if off else curve


def _points_of(curve: _Curve, axis: Axis) -> _Points:
    """x, y, where the model holds, its branches, and the Python that gives y."""
    assert axis.span
    theory, scales, units = MODELS[curve.model], Scales(curve.system), curve.system.units
    if axis.column != _KELVIN.column:
        low, high = ((end - curve.offset) / units.volt for end in axis.span)
        grid = voltage_grid(curve.system, theory, (low, high))
        cell, recipe = (
            theory.cell(curve.system, grid),
            python_export.voltage(scales, curve.model, offset=curve.offset),
        )
        return grid * units.volt + curve.offset, cell.capacitance * units.uF_cm2, cell.valid, cell.branch, recipe
    volt = (prediction.bias_of(curve.series) if curve.series else 0.0) - curve.offset
    x = np.geomspace(*axis.span, 16 if volt else 120)
    if not volt:
        y, valid = prediction.over_temperature(theory, curve.system, 0.0, x)
        return x, y, valid > 0.5, None, python_export.temperature(scales, curve.model, False)
    systems = (curve.system.replace(temperature=kelvin) for kelvin in x)
    y, valid = np.hstack([prediction.over_voltage(theory, system, np.array([volt])) for system in systems])
    each = f'voltage_curve(system.replace(temperature=t), "{curve.model}", at=[{volt!r}])["capacitance_uF_cm2"][0]'
    return x, y, valid > 0.5, None, [python_export.system(curve.system), f"y = [{each} for t in x]"]


def _draw(figure: Figure, curve: _Curve, points: _Points, curves: Sequence[_Curve]) -> None:
    """Curves of one fit share an entry in the legend, and go by their series' colours."""
    x, y, valid, branch, recipe = points
    company = [other for other in curves if other.group == curve.group]
    if len(company) == 1:
        figure.line(curve.group, x, y, curve.pen, valid, branch, role=curve.role, recipe=recipe)
        return
    own: Json = {"role": curve.role, "legendgroup": curve.group}
    if curve is company[0]:
        line = {"color": style.INK, "dash": curve.pen.dash, "width": curve.pen.width}
        figure.add(curve.group, [np.nan], [np.nan], export=False, mode="lines", line=line, **own)
    figure.line(curve.name, x, y, curve.pen, valid, branch, showlegend=False, recipe=recipe, **own)


def _frame(shown: Sequence[Series], free: Sequence[Floats], limit: float | None) -> tuple[float, float]:
    """Fits are framed by the data alone. A curve under the sliders may widen the frame, up to a point."""
    data = [one.capacitance_uF_cm2 for one in shown]
    for one in shown:
        if one.error_uF_cm2 is not None:
            reach = np.fmin(np.nan_to_num(one.error_uF_cm2), np.abs(one.capacitance_uF_cm2))
            data += [one.capacitance_uF_cm2 - reach, one.capacitance_uF_cm2 + reach]
    if limit is None:
        return padded(np.concatenate(data), 0.1)
    curves = np.concatenate([*free, [limit]])
    curves = curves[np.isfinite(curves)]
    most = 2 * max(values.max() for values in data) if data else 4 * max(limit, float(np.median(curves)))
    low, high = padded(np.concatenate([*data, [0, min(curves.max(), most)]]), 0.08)
    return (0 if all(values.min() >= 0 for values in data) else low), high


def _helmholtz(figure: Figure, curves: Sequence[_Curve], frame: tuple[float, float]) -> None:
    """Each system has its own limit. One that is off the chart gives its value in the legend."""
    assert figure.x.span
    levels = helmholtz.by_level(curves, lambda curve: Scales(curve.system).helmholtz, 4)
    for level, curve in levels.items():
        remark, pen = "", helmholtz.PEN
        if len(levels) > 1:
            varies = len({Scales(other.system).helmholtz for other in curves if other.group == curve.group}) > 1
            remark = (
                f": {MODELS[curve.model].title.partition(' (')[0]}" if curve.role == "data" else ": the sliders"
            )
            remark += f", {curve.series.name}" if curve.series and varies else ""
            pen = pen._replace(colour=(curve.pen if varies else style.model_pen(curve.model)).colour, width=1.2)
        remark += "" if frame[0] <= level <= frame[1] else f" ({rounded(level)}, off the chart)"
        helmholtz.add_limit(figure, figure.x.span, level, remark, pen, curve.role)


def _shade_outside(figure: Figure, ends: Sequence[float]) -> None:
    assert figure.x.span
    for left, right in (figure.x.span[0], ends[0]), (ends[1], figure.x.span[1]):
        if left < right:
            place = {"x0": left, "x1": right, "yref": "paper", "y0": 0, "y1": 1}
            figure.shapes.append(
                {"type": "rect", "fillcolor": style.GRID, "line": {"width": 0}, "layer": "below"} | place
            )


def _notes(fitted: Fitted) -> list[str]:
    """All that it takes to draw the fits again, for the head of the CSV."""
    notes = [f"Fitted from {fitted.range[0]} V to {fitted.range[1]} V"] if fitted.range else []
    for fit in fitted.fits:
        quality = ("rms_uF_cm2", "scatter_uF_cm2", "reduced_chi_squared", "free_count")
        notes.append(settings_note(f"fit {fit.model}", {name: getattr(fit, name) for name in quality}))
        for one, part in zip(fitted.series, fit.per_series, strict=True):
            errors = {
                f"{name}_error": estimate.error for name, estimate in (fit.parameters | part.parameters).items()
            }
            own = (
                {"voltage_offset": part.voltage_offset}
                | errors
                | {"points": part.points, "rms_uF_cm2": part.rms_uF_cm2}
            )
            notes += [settings_note(f"fit {fit.model} to {one.name}", part.system.to_dict() | own)] * bool(
                part.points
            )
        notes += [f"Warning on {fit.model}: {warning}" for warning in fit.warnings]
        notes += filter(None, [MODELS[fit.model].origin])
    return list(map(plain_note, notes))


def residuals(series: Sequence[Series], fitted: Fitted, over_temperature: bool = False) -> Figure:
    """Of the fitted points. The rival's are hollow."""
    colours = {one.name: index for index, one in enumerate(series)}
    x = _KELVIN if over_temperature else Scales(fitted.fits[0].system).voltage_axis
    figure = Figure("Residuals", x, Axis("Measured − fitted (µF/cm²)", "residual_uF_cm2"), _notes(fitted))
    several, keyed = len(fitted.series) > 1, dict[str, str]()
    for rank, fit in enumerate(fitted.fits):
        title, listed = MODELS[fit.model].title, False
        for whole, part in zip(fitted.series, fit.per_series, strict=True):
            one = measured.thinned(within(whole, fitted.range))[1]
            if whole.over_temperature != over_temperature or not (part.points and len(one.voltage_V)):
                continue
            misses = one.capacitance_uF_cm2 - prediction.predicted(
                MODELS[fit.model], part.system, part.voltage_offset, one
            )
            colour = measured.colour(colours[one.name]) if several else style.model_pen(fit.model).colour
            keyed |= {one.name: colour} if several else {}
            if several and not listed:
                marker, listed = {"color": style.INK, "symbol": style.symbol(0, bool(rank)), "size": 6}, True
                figure.add(
                    title, [np.nan], [np.nan], export=False, mode="markers", marker=marker, legendgroup=title
                )
            figure.points(
                title + f", {one.name}" * several, measured.abscissa(one), misses, colour,
                style.symbol(0, bool(rank)), one.error_uF_cm2, 5, showlegend=not several, legendgroup=title,
            )  # fmt: skip
    for name, colour in list(keyed.items())[:_MOST_CURVES]:
        # A square, since the circles stand for the models.
        swatch = {"color": colour, "symbol": "square", "size": 8}
        figure.add(name, [np.nan], [np.nan], export=False, mode="markers", marker=swatch)
    line = {"color": style.GREY, "width": 1}
    figure.shapes.append({"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": 0, "line": line})
    return figure
