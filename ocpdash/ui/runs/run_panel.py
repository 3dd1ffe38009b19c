"""The Run button, and charts that follow runs as they sharpen."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st

from ocpcore import Result
from ocpcore.parameters import PRECISION
from ocpcore.simulation.base import Simulation
from ocpdash import shared
from ocpdash.ui.base import controls
from ocpdash.ui.base.state import State
from ocpdash.ui.runs.run_status import BUSY_POLL_SECONDS, Found, Runs, with_results

Drawn = TypeVar("Drawn")


def results(found: list[Found]) -> list[Result]:
    return [one.result for one in found]


def _polled(seconds: float | None, draw: Callable[[], Drawn]) -> Drawn | None:
    """Draw now, and again every so many seconds without the rest of the page."""
    return st.fragment(shared.before_sampling(draw), run_every=seconds)()


class RunPanel:
    """Some simulations on a page. Results are looked up by them, so those of other settings can never be drawn.

    Call `follow` first, since the eye waits for the charts, and then `button`. A `precision` or `seed` that is
    given replaces the page's own.
    """

    def __init__(
        self, key: str, state: State, simulations: Callable[[], Sequence[Simulation]],
        precision: float | None = None, seed: int | None = None,
    ) -> None:  # fmt: skip
        self._key, self._state, self._sharpens = key, state, not precision
        self._runs = Runs(
            key, simulations, state["seed"] if seed is None else seed, precision or state["precision"]
        )
        self.found: list[Found] = []

    def follow_slowly(self, draw: Callable[[list[Found]], None]) -> None:
        """For words, which could not be read if they changed as often as the charts."""
        _polled(BUSY_POLL_SECONDS if self._runs.going else None, lambda: draw(with_results(self._runs.watch())))

    def follow(self, draw: Callable[[list[Found]], None], idle: str = "") -> None:
        """The line of progress, or `idle` while nothing runs, and under it what `draw` makes of the results."""
        self.found = _polled(self._runs.poll_seconds, lambda: self._runs.show(draw, idle)) or []

    def button(self, label: str = "Run Monte Carlo", press: bool = False, **changes: object) -> None:
        """With `press` it is pressed for the visitor. `changes` are made to the page's settings as it starts."""
        runs, aim = self._runs, self._runs.precision
        if self._sharpens and self.found and sum(one.result.converged for one in self.found) == len(runs.wanted):
            reached = max(one.result.relative_error or 0 for one in self.found)
            label, aim = "Sharpen further", max(float(f"{reached / 2:.1g}"), PRECISION.low)
            changes["precision"] = aim

        def start() -> None:
            self._state.change(**changes)
            runs.start(aim, self._state["keep_going"])
            st.rerun()

        if press and runs.wanted and not (runs.going or self._state.refusals):
            start()
        key = f"run_{self._key}"
        if runs.going:
            st.button("Stop", key, on_click=runs.stop, icon=":material/stop:")
        else:
            look = {"icon": ":material/play_arrow:", "type": "primary", "disabled": not runs.wanted}
            controls.action(self._state, label, start, key=key, **look)
