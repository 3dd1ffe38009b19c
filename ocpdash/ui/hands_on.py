"""A toy on a page. What the student does with it stays in the browser, and causes no rerun."""

from ocpdash.charts.hands_on import Toy
from ocpdash.ui import canvas, components, text
from ocpdash.views.view import Given


def toy(given: Given, part: str, key: str, height: str, veiled: bool = False, large: bool = False) -> None:
    """`height` is that of the whole toy, in CSS. The browser remembers the student's positions under `key`.

    A `veiled` toy shows its set-up alone, and a `large` one suits a projector.
    """
    shown = given.part(part)
    assert isinstance(shown, Toy)
    text.stylesheet("toy.css")
    data = {
        "sketch": shown.sketch(),
        "key": key,
        "height": height,
        "veiled": veiled,
        "large": large,
        "follows": canvas.follows(given, part),
        "seen": components.seen(),
    }
    components.mount("toy", f"toy_{key}", data)
