"""The Run button, and charts that follow runs as they sharpen."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from ocpcore import Result
from ocpcore.parameters import PRECISION
from ocpcore.simulation.base import Simulation
from ocpdash.ui.base.state import State
from ocpdash.ui.runs.run_status import BUSY_POLL_SECONDS, Found, Runs, with_results


def toolbar(key: str | None = None) -> Any:
    return st.container(horizontal=True, vertical_alignment="center", gap="small", key=key)


def results(found: list[Found]) -> list[Result]:
    return [one.result for one in found]


def panel(
    key: str,
    state: State,
    simulations: Callable[[], Sequence[Simulation]],
    draw: Callable[[list[Found]], None],
    label: str = "Run Monte Carlo",
    precision: float | None = None,
    seed: int | None = None,
    beside: Callable[[], None] | None = None,
    on_start: Callable[[], None] | None = None,
    idle: str = "",
    above: Callable[[list[Found]], None] | None = None,
    row: Any = None,
    press: bool = False,
) -> list[Found]:
    """Show the button for some simulations and, under it, whatever `draw` makes of their results so far.

    Results are looked up by the simulations themselves, so those of other settings can never be drawn.
    `precision` and `seed` replace the page's own. `beside` adds controls to the button's row. `idle` replaces
    the line of progress while nothing runs. `above` draws over that line, and follows the runs more slowly.
    The button has a row of its own, or joins the container `row`. With `press` it is pressed for the visitor.
    """
    runs = Runs(key, simulations, state["seed"] if seed is None else seed, precision or state["precision"])
    # The row is filled after the charts, which the eye waits for. It stays outside the polled fragment, where a
    # click could be lost to a poll.
    row = row or toolbar()

    @st.fragment(run_every=BUSY_POLL_SECONDS if runs.going else None)
    def lead(draw: Callable[[list[Found]], None]) -> None:
        with runs.pool.drawing():
            draw(with_results(runs.watch()))

    @st.fragment(run_every=runs.poll_seconds)
    def follow() -> list[Found]:
        with runs.pool.drawing():
            return runs.show(draw, idle)

    if above:
        lead(above)
    found, aim = follow() or [], runs.precision
    if found and sum(one.result.converged for one in found) == len(runs.wanted) and not precision:
        reached = max(one.result.relative_error or 0 for one in found)
        label, aim = "Sharpen further", max(float(f"{reached / 2:.1g}"), PRECISION.low)

    def start() -> None:
        if aim != runs.precision:
            state.change(precision=aim)
        if on_start:
            on_start()
        runs.start(aim, state["keep_going"])
        st.rerun()

    if press and runs.wanted and not runs.going:
        start()
    with row:
        if runs.going:
            st.button("Stop", f"run_{key}", on_click=runs.stop, icon=":material/stop:")
        else:
            st.button(
                label,
                f"run_{key}",
                on_click=start,
                icon=":material/play_arrow:",
                type="primary",
                disabled=not runs.wanted,
            )
        if beside:
            beside()
    return found
