"""What a lesson is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ocpcore import Result, Series, System
from ocpcore.parameters import Number
from ocpdash.charts.base.figure import Figure, Part
from ocpdash.charts.theory.voltage import Span


@dataclass(frozen=True)
class Now:
    """What a step has on its screen. While it is `veiled`, nothing may give the answer away.

    `results` has the run, and then the same run as it was when it last finished.
    """

    system: System
    results: Sequence[Result] = ()
    series: Sequence[Series] = ()
    voltage: float = 0.0
    span: Span = (-1.0, 1.0)
    veiled: bool = False


class Choice(NamedTuple):
    """A prediction, with the reason why it is wrong. The right one has none."""

    words: str
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Step:
    """The student predicts, tries the `controls`, and reads the answer.

    The answer has two parts. `explain` is given the `start` and names the settings that it speaks of, so no
    control can make it false. `observe` says what holds at the present ones.

    A step with no `chart` has a hands-on picture. `span` is the chart's voltages, which a step may `scrub`.
    It may also `simulate` the lattice, in an `own_run` that nobody has sharpened, or show the visitor's `own_data`.
    """

    setting: str
    terms: tuple[str, ...] = ()
    question: str
    choices: tuple[Choice, ...]
    task: str
    controls: tuple[Number, ...] = ()
    picture: Callable[[Now], Part]
    chart: Callable[[Now], Figure] | None = None
    explain: Callable[[System], str]
    observe: Callable[[Now], str]
    start: System = field(default_factory=System)
    span: Span = (-1.0, 1.0)
    minutes: int = 3
    picture_share: float = 0.4  # of the height that it has with the chart
    scrub: bool = False
    simulate: bool = False
    own_run: bool = False
    own_data: bool = False

    @cached_property
    def explanation(self) -> str:
        return self.explain(self.start)


@dataclass(frozen=True)
class Lesson:
    title: str
    goal: str
    steps: tuple[Step, ...]

    @property
    def minutes(self) -> int:
        return sum(step.minutes for step in self.steps)
