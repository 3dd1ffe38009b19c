"""A page's pictures, as a pure function of its settings. The page and a slider in mid-drag both call it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ocpcore import Result, Series, System
from ocpcore.system import system_of
from ocpdash.charts.base.figure import Json, Part
from ocpdash.charts.theory.voltage import Span, natural_span
from ocpdash.views.fields import Field, written


@dataclass(frozen=True)
class Words:
    """Text that follows the sliders: pairs of a figure, which may be empty, and a sentence."""

    items: Sequence[tuple[str, str]]

    def sketch(self) -> Json:
        return {"items": self.items}


@dataclass(frozen=True)
class Given:
    """All that a view draws from. In a drag there are no series or results, and the span is `held`."""

    view: "View"
    values: Mapping[str, Any]
    series: Sequence[Series] = ()
    over_temperature: Sequence[Series] = ()
    results: Sequence[Result] = ()
    held: Span | None = None

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @cached_property
    def system(self) -> System:
        return system_of(self.values)

    @property
    def reduced(self) -> bool:
        return bool(self.values.get("units") == "reduced")

    @cached_property
    def span(self) -> Span:
        """The voltages that its charts show."""
        return self.held or self.view.span(self)

    def with_results(self, results: Sequence[Result]) -> "Given":
        return replace(self, results=results)

    def part(self, name: str) -> Part:
        return self.view.parts[name](self)

    def ticket(self) -> Json:
        """What the browser sends back, with one setting changed, to ask for a frame."""
        link = {item.name: written(self.values[item.name]) for item in self.view.fields}
        return {"view": self.view.name, "link": link, "span": self.span}


@dataclass(frozen=True)
class View:
    """`fields` are the settings that its `parts` depend on."""

    name: str
    fields: tuple[Field, ...]
    parts: Mapping[str, Callable[[Given], Part]]
    span: Callable[[Given], Span] = field(default=lambda given: natural_span(given.system, given.series))
