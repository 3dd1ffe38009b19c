"""What a lesson is made of, and the charts and figures that its steps share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ocpcore import Result, Series, System
from ocpcore.parameters import Number
from ocpcore.theory.curves import voltage_columns
from ocpcore.theory.landmarks import Landmarks, landmarks
from ocpdash.charts.figure import Figure
from ocpdash.charts.voltage import Span, VoltageChart


@dataclass(frozen=True)
class Now:
    """What a step has on its screen. `span` is the voltages of a chart that fixes none of its own."""

    system: System
    results: Sequence[Result] = ()
    series: Sequence[Series] = ()
    voltage: float = 0.0
    span: Span | None = None


@dataclass(frozen=True)
class Step:
    """The student predicts, then tries the `controls`. `answer` is computed, starting from the present settings.

    A step may also `scrub` the drawing of the layer, `simulate` the lattice, or show the visitor's `own_data`.
    """

    setting: str
    question: str
    choices: tuple[str, ...]
    task: str
    controls: tuple[Number, ...]
    chart: Callable[[Now], Figure]
    answer: Callable[[Now], str]
    start: System = field(default_factory=System)
    scrub: bool = False
    simulate: bool = False
    own_data: bool = False


@dataclass(frozen=True)
class Lesson:
    title: str
    goal: str
    steps: tuple[Step, ...]


def curves(
    *models: str, span: Span | None = None, reduced: bool = False, guides: bool = False, top: float = 0
) -> Callable[[Now], Figure]:
    """A C–V chart. A fixed `span` of voltages and `top` of C keep the axes still while a slider moves."""

    def chart(now: Now) -> Figure:
        drawn = VoltageChart(now.system, span or now.span, reduced, log=guides)
        for model in models:
            drawn.model(model)
        drawn.helmholtz()
        drawn.series(now.series)
        for result in now.results:
            drawn.simulation(result)
        if guides:
            drawn.guides(apart=False)
        figure = drawn.figure
        if top:
            figure.y = figure.y._replace(span=(0, top))
        return figure

    return chart


def read_off(system: System, model: str = "minimized", **changes: float) -> Landmarks:
    changed = system.replace(**changes)
    return landmarks(changed, voltage_columns(changed, model, None))


def collapse(system: System, **changes: float) -> str:
    volts = read_off(system.replace(**changes)).collapse_V
    return "beyond the chart" if volts is None else f"at {volts:.2g} V"
