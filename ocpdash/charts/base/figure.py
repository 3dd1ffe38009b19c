"""A chart as plain data for Plotly. Its Python classes check every value, which costs more than the physics."""

import copy
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, NamedTuple, Protocol

import numpy as np
import orjson
from numpy.typing import ArrayLike, NDArray

from ocpcore import __version__
from ocpcore.measurements.export import spreadsheet_text
from ocpdash.charts.base.style import GREY, GRID, INK, PAPER, Pen

Json = dict[str, Any]
_THICKER = 1.8  # lines and dots for a projector, at rest and in mid-drag
_ROW = 16  # pixels for a line of text
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Part(Protocol):
    def sketch(self) -> Json:
        """What the browser needs to draw it while a slider moves."""


class Axis(NamedTuple):
    """`column` heads its column in the CSV."""

    title: str
    column: str
    log: bool = False
    span: tuple[float, float] | None = None

    def place(self, value: float) -> float:
        """Plotly takes ranges and labels on a logarithmic axis as exponents."""
        return math.log10(max(value, 1e-300)) if self.log else value

    def layout(self) -> Json:
        axis: Json = {
            "title": {"text": self.title, "standoff": 8}, "type": "log" if self.log else "linear",
            "automargin": True,
            "gridcolor": GRID, "zeroline": False, "showline": True, "linecolor": GREY, "ticks": "outside",
            "tickcolor": GREY, "exponentformat": "power", "minexponent": 4, "hoverformat": ".4~g",
        }  # fmt: skip
        if self.span:
            axis["range"] = low, high = [self.place(end) for end in self.span]
            if self.log and high - low > 3:
                powers = range(math.floor(low), math.ceil(high) + 1)
                words = [f"{10.0**k:g}" if -3 < k < 4 else "10" + str(k).translate(_RAISED) for k in powers]
                axis |= {"tickvals": [10.0**k for k in powers], "ticktext": words}
            elif self.log and high - low > 0.7:
                ticks = [
                    float(f"{m}e{power}")
                    for power in range(math.floor(low), math.ceil(high) + 1)
                    for m in (1, 2, 5)
                ]
                axis |= {"tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}
        return axis


def numbers(values: ArrayLike) -> NDArray[np.float32]:
    """Seven figures are plenty for a chart, and halve its size. What is not finite is sent as null."""
    return np.clip(np.asarray(values, dtype=float), -1e38, 1e38).astype(np.float32, order="C")


def to_json(document: Json) -> str:
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def as_text(words: str) -> str:
    """Plotly renders some HTML in names and labels, and fills in %{…} there."""
    return escape(words, quote=False).replace("%{", "%&#123;")


@dataclass
class Figure:
    """`notes` head the CSV, and say what was computed. The zoom lasts while the axes keep their meaning.

    `curves` and `marks` are what follows a slider. `rescaled_by` names the settings that change the axes' units,
    and `strip` is the height in pixels that is kept for labels above the curves. One that `widens` keeps its
    pointer in sight by changing its x axis in mid-drag.
    """

    title: str
    x: Axis
    y: Axis
    notes: list[str] = field(default_factory=list)
    z: Axis | None = None
    traces: list[Json] = field(default_factory=list)
    shapes: list[Json] = field(default_factory=list)
    labels: list[Json] = field(default_factory=list)
    layout: Json = field(default_factory=dict)
    curves: list[Json] = field(default_factory=list)
    marks: list[Json] = field(default_factory=list)
    rescaled_by: tuple[str, ...] = ()
    strip: int = 0
    widens: bool = False

    def copy(self) -> "Figure":
        """One to add to, leaving this one as it is."""
        twin = copy.copy(self)
        for name in ("notes", "traces", "shapes", "labels", "curves", "marks"):
            setattr(twin, name, [*getattr(self, name)])
        return twin

    def without(self, names: Collection[str]) -> "Figure":
        """The same axes, with these curves left out."""
        twin = self.copy()
        twin.traces = [trace for trace in self.traces if trace.get("legendgroup") not in names]
        twin.curves = [curve for curve in self.curves if curve["name"] not in names]
        return twin

    def add(
        self, name: str, x: ArrayLike, y: ArrayLike, export: bool = True, role: str = "other",
        recipe: Sequence[str] = (), **trace: Any,
    ) -> Json:  # fmt: skip
        """Any trace. When a slider moves, a "curve" is drawn anew, "data" stay, and any other leaves."""
        hover = {"hovertemplate": "%{x}, %{y}<extra>%{fullData.name}</extra>"}
        own: Json = {"name": name, "role": role}
        if export:
            own |= {"cell": spreadsheet_text(name), "recipe": recipe}
        entry = {"name": as_text(name), "x": numbers(x), "y": numbers(y), **hover, **trace, "ocp": own}
        self.traces.append(entry)
        return entry

    def line(
        self, name: str, x: ArrayLike, y: ArrayLike, pen: Pen,
        valid: ArrayLike | None = None, branch: ArrayLike | None = None, **trace: Any,
    ) -> None:  # fmt: skip
        """A curve, pale where it is not `valid`, and broken where its `branch` changes."""
        xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        holds = np.ones(len(xs), dtype=bool) if valid is None else np.asarray(valid, dtype=bool)
        self.curves.append({"name": name, "x": numbers(xs), "y": numbers(ys), "valid": holds * 1, **pen._asdict()})
        style: Json = {
            "role": "curve",
            "mode": "lines",
            "legendgroup": name,
            "line": {"color": pen.colour, "dash": pen.dash, "width": pen.width},
        } | trace
        jumps = np.flatnonzero(np.diff(branch)) + 1 if branch is not None else np.zeros(0, dtype=int)
        if len(jumps):
            ends = np.column_stack([jumps - 1, jumps, jumps]).ravel()
            gaps = np.tile([1, 1, np.nan], len(jumps))
            thin: Json = style | {
                "line": {"color": pen.colour, "dash": "2px,2px", "width": 1.3},
                "showlegend": False,
            }
            self.add(f"{name}, jump", xs[ends], ys[ends] * gaps, export=False, **thin)
            xs, ys, holds = (
                np.insert(xs, jumps, xs[jumps]),
                np.insert(ys, jumps, np.nan),
                np.insert(holds, jumps, holds[jumps]),
            )
        if not holds.all():
            # The pale part takes in the next valid point, so that the curve has no gap.
            pale = ~holds | np.r_[~holds[1:], False] | np.r_[False, ~holds[:-1]]
            kept = np.flatnonzero(pale | np.r_[False, pale[:-1]])
            faint: Json = style | {"opacity": 0.38, "showlegend": style.get("showlegend", True) and not holds.any()}
            entry = self.add(f"{name} (outside its range)", xs[kept], np.where(pale, ys, np.nan)[kept], **faint)
            omitted = np.flatnonzero(holds[kept]).tolist()
            entry["ocp"] |= {"name": name, "cell": spreadsheet_text(name), "pale": True, "omit": omitted}
        if holds.any():
            self.add(name, xs, np.where(holds, ys, np.nan), **style)

    def points(
        self, name: str, x: ArrayLike, y: ArrayLike, colour: str, symbol: str = "circle",
        error: ArrayLike | None = None, size: float = 7, **trace: Any,
    ) -> None:  # fmt: skip
        if error is not None:
            trace["error_y"] = {"array": numbers(error), "color": colour, "thickness": 1.2, "width": 2.5}
            trace["hovertemplate"] = "%{x}, %{y} ± %{error_y.array:.2~g}<extra>%{fullData.name}</extra>"
        self.add(name, x, y, mode="markers", marker={"color": colour, "symbol": symbol, "size": size}, **trace)

    def pointer(self, name: str, x: ArrayLike, y: ArrayLike, colour: str, size: float = 11, **trace: Any) -> None:
        """Dots that show where the sliders stand."""
        self.points(name, x, y, colour, size=size, export=False, role="curve", cliponaxis=False, **trace)
        self.curves.append({"name": name, "x": numbers(x), "y": numbers(y), "colour": colour, "size": size})

    def contour(self, name: str, x: ArrayLike, y: ArrayLike, z: ArrayLike, level: float, pen: Pen) -> None:
        """The line on a map at which z has this level."""
        self.add(
            name, x, y, False, type="contour", z=numbers(z), showscale=False, showlegend=True,
            contours={"start": level, "end": level, "size": 1, "coloring": "none"},
            line={"color": pen.colour, "dash": pen.dash, "width": pen.width}, hoverinfo="skip", hovertemplate=None,
        )  # fmt: skip

    def mark(self, x: float, label: str, row: int = 0) -> None:
        """A vertical line. Its label stands above the chart, clear of all curves, in the first or a higher row."""
        line = {"color": GREY, "width": 1, "dash": "4px,4px"}
        self.marks.append({"x": x, "label": label, "row": row, "shape": len(self.shapes), "text": len(self.labels)})
        self.shapes.append({"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line})
        place = {"x": self.x.place(x), "yref": "paper", "y": 1, "xanchor": "center", "yanchor": "bottom"}
        self.label(label, **place, yshift=row * _ROW, borderpad=0)

    def label(self, words: str, **place: Any) -> None:
        self.labels.append({"text": as_text(words), "showarrow": False, "xanchor": "left", **place})

    def sketch(self) -> Json:
        top = self.y.span[1] if self.y.span and not self.y.log else 0
        return {
            "curves": self.curves,
            "marks": self.marks,
            "top": top,
            "across": self.x.span if self.widens else None,
        }

    def to_json(self, large: bool = False) -> str:
        axes = [axis for axis in (self.x, self.y, self.z) if axis]
        bold = 1.55 if large else 1
        above = max((_ROW * (mark["row"] + 1) + 6 for mark in self.marks), default=0) * bold
        legend = {"orientation": "h", "x": 0, "yref": "container", "y": 1, "yanchor": "top", "tracegroupgap": 0}
        labels = [label | {"yshift": bold * label.get("yshift", 0)} for label in self.labels]
        layout = {
            "xaxis": self.x.layout(), "yaxis": self.y.layout(), "shapes": self.shapes, "annotations": labels,
            "margin": {"l": 56 * bold, "r": 12 * bold, "t": 6 + above, "b": 46},
            "font": {"color": INK, "size": 20 if large else 13},
            "paper_bgcolor": "rgba(0,0,0,0)", "plot_bgcolor": "rgba(0,0,0,0)",
            "legend": legend,
            "showlegend": True, "hovermode": "closest",
            "hoverlabel": {"bgcolor": PAPER, "font": {"color": INK}, "namelength": -1},
            "uirevision": " ".join(f"{axis.column} {axis.log}" for axis in axes),
        } | self.layout  # fmt: skip
        document = {
            "title": self.title,
            "data": [_bolder(trace) for trace in self.traces] if large else self.traces,
            "layout": layout,
            "columns": [axis.column for axis in axes],
            "notes": [f"OCP Explorer {__version__}: {self.title}", *dict.fromkeys(self.notes)],
            "marks": self.marks,
            "rescaledBy": self.rescaled_by,
            "strip": self.strip * bold,
            "bold": _THICKER if large else 1,
        }
        return to_json(document)


def _bolder(trace: Json) -> Json:
    sizes = {"line": "width", "marker": "size"}
    return trace | {
        part: trace[part] | {size: _THICKER * trace[part][size]}
        for part, size in sizes.items()
        if size in trace.get(part, {})
    }


def settings_note(name: str, settings: Json) -> str:
    """One line of parameters for the head of a CSV. It has no commas, so that it stays in one cell."""
    return f"{name}: " + " ".join(
        f"{key}={value}".replace(",", ";") for key, value in settings.items() if value is not None
    )
