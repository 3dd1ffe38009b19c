"""Charts, the drawing and words on a page. Those that come from a view follow a slider while it is dragged."""

from collections.abc import Callable, Sequence
from typing import Any

from ocpdash.charts.base.figure import Figure, Part
from ocpdash.charts.theory.layer import Scene
from ocpdash.ui.base import components
from ocpdash.views.registry import VIEWS
from ocpdash.views.view import Given, Words

Pick = Callable[[str, int], None]


def screenful(less: int, most: int = 760) -> str:
    """A height that leaves so many pixels of the window for the rest."""
    return f"clamp(300px, 100vh - {less}px, {most}px)"


def follows(given: Given, part: str) -> dict[str, Any]:
    if given.view.name not in VIEWS:  # the server could not answer for it in a drag
        raise LookupError(f"The view {given.view.name!r} belongs to no page in ocpdash/views/registry.py.")
    return {"part": part, **given.ticket()}


def chart(
    figure: Figure, key: str, height: int | str = 400, large: bool = False, on_pick: Pick | None = None,
    ignores: Sequence[str] = (), legend: bool = True, follows: dict[str, Any] | None = None,
) -> None:  # fmt: skip
    """`on_pick` hears the trace's name and the index of a point that was clicked.

    What a drag does not redraw fades, unless the chart `ignores` that setting.
    """

    def pick(report: Any) -> None:
        match report:
            case [int(trace), int(point)] if on_pick and 0 <= trace < len(figure.traces):
                if 0 <= point < len(figure.traces[trace]["x"]):
                    on_pick(figure.traces[trace]["ocp"]["name"], point)

    data = {
        "figure": figure.to_json(large=large),
        "title": figure.title,
        "height": f"{height}px" if isinstance(height, int) else height,
        "legend": legend,
        "picks": bool(on_pick),
        "ignores": ignores,
        "follows": follows,
        "seen": components.seen(),
    }
    components.mount("chart", f"chart_{key}", data, pick if on_pick else None)


def plot(given: Given, part: str, height: int | str, key: str = "", **options: Any) -> None:
    """One of a view's charts. The options are those of `chart`."""
    figure = given.part(part)
    assert isinstance(figure, Figure)
    chart(figure, key or part, height, follows=follows(given, part), **options)


def _sketched(given: Given, part: str, drawn: Part) -> dict[str, Any]:
    return {"sketch": drawn.sketch(), "follows": follows(given, part), "seen": components.seen()}


def picture(given: Given, part: str, height: str = "min(28rem, 95vw)") -> None:
    """A `Scene` or a `Drawing`. `height` is in CSS, and leaves out the title."""
    drawn = given.part(part)
    name = "scene" if isinstance(drawn, Scene) else "drawing"
    components.mount(name, name, _sketched(given, part, drawn) | {"height": height})


def toy(given: Given, part: str, key: str, height: str, **look: bool) -> None:
    """What the student does with a `Toy` stays in the browser, under `key`.

    It may be `veiled`, `answered` and `large`.
    """
    components.mount(
        "toy", f"toy_{key}", _sketched(given, part, given.part(part)) | {"key": key, "height": height, **look}
    )


def words(given: Given, part: str, style: str) -> None:
    """`style` is `facts`, `prose`, `answer` or `note`."""
    said = given.part(part)
    assert isinstance(said, Words)
    components.mount("words", f"words_{part}", _sketched(given, part, said) | {"style": style})
