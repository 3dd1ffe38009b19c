"""One frame of a drag: a request from a browser, checked, and the sketches that answer it."""

from dataclasses import dataclass

import orjson

from ocpcore import InputError
from ocpcore.errors import quoted
from ocpcore.parameters import Choice, Number
from ocpdash.charts.figure import to_json
from ocpdash.charts.voltage import Span
from ocpdash.views import data, explore, layer, lessons, liquids, temperature
from ocpdash.views.view import Given

VIEWS = {module.VIEW.name: module.VIEW for module in (explore, temperature, layer, liquids, data, lessons)}
MOST_CHARACTERS = 4096
_VIEW = Choice("view", "", tuple(VIEWS), "")
_END = Number("span", "", 0, -1e9, 1e9, "", unit="V")
_SHAPE = "A request is a JSON object with a view, a link of texts, a span of two voltages and a list of parts."


@dataclass(frozen=True)
class Request:
    """Equal for visitors who ask for the same frame. It holds nothing private."""

    view: str
    link: tuple[tuple[str, str], ...]
    span: Span
    parts: tuple[str, ...]

    @classmethod
    def parse(cls, message: str) -> "Request":
        if len(message) > MOST_CHARACTERS:
            raise InputError(f"A request may have {MOST_CHARACTERS} characters at most.")
        try:
            sent = orjson.loads(message)
            view, link, (low, high), parts = (
                VIEWS[_VIEW.parse(sent["view"])],
                sent["link"],
                sent["span"],
                sent["parts"],
            )
            if not all(isinstance(word, str) for word in (*link.values(), *parts)):
                raise InputError(_SHAPE)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(_SHAPE) from None
        if odd := link.keys() ^ {item.name for item in view.fields}:
            raise InputError(f"{quoted(min(odd))} is missing, or is no setting of this view.", "link")
        span = _END.parse(low), _END.parse(high)
        if not (span[0] <= 0 <= span[1] and span[1] - span[0] > 1e-9):
            raise InputError("It must rise, and take in zero.", "span")
        named = Choice("parts", "", tuple(view.parts), "")
        return cls(view.name, tuple(sorted(link.items())), span, tuple(sorted(set(map(named.parse, parts)))))

    def answer(self) -> str:
        view, link = VIEWS[self.view], dict(self.link)
        given = Given(view, {item.name: item.parse(link[item.name]) for item in view.fields}, held=self.span)
        return to_json({"parts": {name: given.part(name).sketch() for name in self.parts}})
