"""One frame of a drag: a request from a browser, checked, and the sketches that answer it."""

from dataclasses import dataclass
from typing import Any

import orjson

from ocpcore import InputError
from ocpcore.errors import quoted
from ocpcore.parameters import Choice, Number
from ocpdash.charts.base.figure import to_json
from ocpdash.charts.theory.voltage import Span
from ocpdash.views.registry import VIEWS
from ocpdash.views.view import Given

MOST_CHARACTERS = 4096
_VIEW = Choice("view", "", tuple(VIEWS), "")
_END = Number("span", "", 0, -1e9, 1e9, "", unit="V")
_SHAPE = "A request is a JSON object with a view, a link of texts, and parts, each with a span of two voltages."


def _span(ends: Any) -> Span:
    low, high = map(_END.parse, ends)
    if not (low <= 0 <= high and high - low > 1e-9):
        raise InputError("It must rise, and take in zero.", "span")
    return low, high


@dataclass(frozen=True)
class FrameRequest:
    """Equal for visitors who ask for the same frame. It holds nothing private."""

    view: str
    link: tuple[tuple[str, str], ...]
    parts: tuple[tuple[str, Span], ...]

    @classmethod
    def parse(cls, message: str) -> "FrameRequest":
        if len(message) > MOST_CHARACTERS:
            raise InputError(f"A request may have {MOST_CHARACTERS} characters at most.")
        try:
            sent = orjson.loads(message)
            view, link = VIEWS[_VIEW.parse(sent["view"])], sent["link"]
            named = Choice("parts", "", tuple(view.parts), "")
            parts = sorted((named.parse(name), _span(ends)) for name, ends in sent["parts"].items())
            if not all(isinstance(word, str) for word in link.values()):
                raise InputError(_SHAPE)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(_SHAPE) from None
        if odd := link.keys() ^ {item.name for item in view.fields}:
            raise InputError(f"{quoted(min(odd))} is missing, or is no setting of this view.", "link")
        return cls(view.name, tuple(sorted(link.items())), tuple(parts))

    def answer(self) -> str:
        view, link = VIEWS[self.view], dict(self.link)
        values = {item.name: item.parse(link[item.name]) for item in view.fields}
        sketches = {name: Given(view, values, held=span).part(name).sketch() for name, span in self.parts}
        return to_json({"parts": sketches})
