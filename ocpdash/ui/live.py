"""The Run button, its progress, and charts that follow runs as they sharpen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from ocpcore import InputError, Result
from ocpcore.parameters import PRECISION
from ocpcore.runs.pool import Status
from ocpcore.runs.run import NOT_MIXED, Run, completion
from ocpcore.simulation.base import Simulation
from ocpdash import shared
from ocpdash.ui import text
from ocpdash.ui.state import State, touch

POLL_SECONDS = 0.4
BUSY_POLL_SECONDS = 1.5  # when a whole class is running


@dataclass(frozen=True)
class Found:
    """A run that has something to show."""

    run: Run
    result: Result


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
) -> list[Found]:
    """Show the button for some simulations and, under it, whatever `draw` makes of their results so far.

    Results are looked up by the simulations themselves, so those of other settings can never be drawn.
    `precision` and `seed` replace the page's own. `beside` adds controls to the button's row. `idle` replaces
    the line of progress while nothing runs.
    """
    pool, visitor = shared.pool(), shared.visitor()
    seed, goal = state["seed"] if seed is None else seed, precision or state["precision"]
    try:
        wanted = simulations()
        obstacle = "" if wanted else "There is nothing to simulate."
    except InputError as error:
        wanted, obstacle = [], text.in_words(error)
    keys = {Run(simulation, seed).key for simulation in wanted}
    # Runs of the settings before are stopped, unless they were asked to go on.
    for old in st.session_state.get(f"runs:{key}", set()) - keys:
        pool.stop(visitor, old, even_standing=False)
    st.session_state[f"runs:{key}"] = keys

    def start(aim: float) -> None:
        problems = touch()
        if aim != goal:
            state.change(precision=aim)
        if on_start:
            on_start()
        try:
            for simulation in wanted:
                pool.start(visitor, simulation, seed, aim, state["keep_going"])
        except InputError as error:
            problems.append(text.in_words(error))

    def stop() -> None:
        touch()
        for one in keys:
            pool.stop(visitor, one)

    def look() -> list[Status]:
        return [pool.watch(visitor, simulation, seed, goal) for simulation in wanted]

    going = bool(keys & pool.going(visitor))
    row = st.container(horizontal=True, vertical_alignment="center", gap="small")
    with row:
        results = [] if going else [status.result for status in look()]
        aim = goal
        if results and all(result.converged for result in results) and not precision:
            reached = max(result.relative_error or 0 for result in results)
            label, aim = "Sharpen further", max(float(f"{min(reached, goal) / 2:.1g}"), PRECISION.low)
        # The button stays outside the polled fragment, where a click could be lost to a poll.
        st.button(
            "Stop" if going else label, key=f"run_{key}", type="secondary" if going else "primary",
            icon=":material/stop:" if going else ":material/play_arrow:", disabled=not wanted,
            on_click=stop if going else partial(start, aim),
        )  # fmt: skip
        if beside:
            beside()

    @st.fragment(run_every=(BUSY_POLL_SECONDS if pool.visitors > 4 else POLL_SECONDS) if going else None)
    def follow() -> list[Found]:
        statuses = look()
        if going and not any(status.going for status in statuses):
            st.rerun()
        compiling = any(simulation.kind not in pool.compiled for simulation in wanted)
        instead = obstacle or idle * (not going)
        text.progress(*((instead, None) if instead else _progress(statuses, goal, compiling)))
        found = [Found(status.run, status.result) for status in statuses if status.run.rounds]
        draw(found)
        warnings = [w for one in found for w in one.result.warnings if not (going and w == NOT_MIXED)]
        text.notice("warning", *(status.problem for status in statuses), *warnings)
        return found

    return follow() or []


def _progress(statuses: list[Status], precision: float, compiling: bool) -> tuple[str, float | None]:
    results = [status.result for status in statuses]
    share = sum(completion(result, precision) for result in results) / len(results)
    errors = [result.relative_error for result in results]
    error = (
        f"error {100 * max(filter(None, errors), default=0):.2g}%" if None not in errors else "error not known yet"
    )
    work = (
        f"{sum(r.moves for r in results) / 1e6:,.0f} million moves in "
        f"{sum(r.sampling_cpu_seconds for r in results):.1f} s of CPU"
    )
    others = max(status.others for status in statuses)
    company = f" {others} other visitor(s) are running it." if others else ""
    if going := [status for status in statuses if status.going]:
        if compiling and not any(result.moves for result in results):
            return "Compiling the simulation, which takes a few seconds after a first start…", 0.0
        place = min(status.place for status in going)
        queue = f" Place {place + 1} in the queue; runs take turns." if place else ""
        return f"Running: {error}, aiming for {100 * precision:.2g}%; {work}.{queue}{company}", share
    if all(result.converged for result in results):
        return f"Finished: {error}; {work}, seed {results[0].seed}.", 1.0
    if any(result.moves for result in results):
        return f"Paused: {error}; {work}. Run again to go on from here.{company}", share
    return (
        "The simulation is still being compiled. You can start it now."
        if compiling
        else "Not simulated yet at these settings."
    ), 0.0
