"""The Run button, and charts that follow runs as they sharpen."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st

from ocpcore import InputError, Result, System
from ocpcore.parameters import PRECISION
from ocpcore.simulation.base import Simulation
from ocpdash import shared
from ocpdash.ui.base import controls
from ocpdash.ui.base.state import State
from ocpdash.ui.runs.run_status import BUSY_POLL_SECONDS, Found, Runs, Simulations, with_results
from ocpdash.views.fields import KEEP_GOING

Drawn = TypeVar("Drawn")


def results(found: list[Found]) -> list[Result]:
    return [one.result for one in found]


def at_temperatures(
    system: System, kelvins: Sequence[float], make: Callable[[System], Simulation]
) -> list[Simulation | str]:
    """A simulation at each temperature. One that is refused does not hold up the others."""
    made: list[Simulation | str] = []
    refused: dict[str, list[str]] = {}
    for kelvin in kelvins:
        try:
            made.append(make(system.replace(temperature=kelvin)))
        except InputError as error:
            refused.setdefault(error.reason, []).append(f"{kelvin:,.10g} K")
    return made + [f"Not simulated at {', '.join(where)}. {reason}" for reason, where in refused.items()]


def polled(seconds: float | None, draw: Callable[[], Drawn]) -> Drawn | None:
    """Draw now, and again every so many seconds without the rest of the page."""
    return st.fragment(shared.before_sampling(draw), run_every=seconds)()


class RunPanel:
    """Some simulations on a page. Results are looked up by them, so those of other settings can never be drawn.

    Call `follow` first, since the eye waits for the charts, and then `button`. A `precision` or `seed` that is
    given replaces the page's own.
    """

    def __init__(
        self, key: str, state: State, simulations: Simulations,
        precision: float | None = None, seed: int | None = None,
    ) -> None:  # fmt: skip
        self._key, self._state, self._sharpens = key, state, not precision
        self.runs = Runs(key, simulations, state["seed"] if seed is None else seed, precision or state["precision"])
        self.found: list[Found] = []

    def follow_slowly(self, draw: Callable[[list[Found]], None]) -> None:
        """For words, which could not be read if they changed as often as the charts."""
        polled(BUSY_POLL_SECONDS if self.runs.going else None, lambda: draw(with_results(self.runs.watch())))

    def follow(self, draw: Callable[[list[Found]], None], unshown: str = "") -> None:
        """The line of progress, and under it what `draw` makes of the results.

        If it draws something else, `unshown` says what, in place of the runs' progress and warnings.
        """
        self.found = polled(self.runs.poll_seconds, lambda: self.runs.show(draw, unshown)) or []

    def button(self, label: str = "Run Monte Carlo", press: bool = False, **changes: object) -> None:
        """With `press` it is pressed for the visitor. `changes` are made to the page's settings as it starts."""
        runs, aim = self.runs, self.runs.precision
        if self._sharpens and self.found and sum(one.result.converged for one in self.found) == len(runs.wanted):
            reached = max(one.result.relative_error or 0 for one in self.found)
            label, aim = "Sharpen further", max(float(f"{reached / 2:.1g}"), PRECISION.low)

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


def keep_going(state: State, *panels: RunPanel) -> None:
    """The switch for these panels. While their runs go, it shows what holds for them, whatever the link says."""
    going = [status for panel in panels if panel.runs.going for status in panel.runs.watch() if status.going]
    shown = all(status.standing for status in going) if going else state[KEEP_GOING.name]
    key = controls.key_for(KEEP_GOING.name, lambda held: held == shown)

    def switch() -> None:
        state.change(keep_going=st.session_state[key])
        for panel in panels:
            panel.runs.set_standing(state[KEEP_GOING.name])

    st.toggle(KEEP_GOING.label, shown, key, KEEP_GOING.help, switch)
