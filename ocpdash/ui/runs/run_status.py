"""The runs that one panel stands for, and their progress in words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from ocpcore import InputError, Result
from ocpcore.runs.run import NOT_MIXED, Run, completion, cpu_seconds_left, duration
from ocpcore.runs.scheduling.pool import Status
from ocpcore.simulation.base import Simulation
from ocpdash import shared, streamlit_internals
from ocpdash.ui.base import text
from ocpdash.ui.base.state import messages

POLL_SECONDS = 0.4
BUSY_POLL_SECONDS = 1.5  # when a whole class is running, or new points are long in coming
LONG_SECONDS = 4.0  # a run with more than this to go shows its time left

# Gives a panel's simulations. In place of one that cannot be made, it may give the reason.
Simulations = Callable[[], Sequence[Simulation | str]]


@dataclass(frozen=True)
class Found:
    """A run that has something to show."""

    run: Run
    result: Result


def with_results(statuses: list[Status]) -> list[Found]:
    return [Found(status.run, status.result) for status in statuses if status.run.rounds]


def asked() -> dict[tuple[str, float], float]:
    """The aim of each run that this session has started, by its key and the page's precision at the time."""
    started: dict[tuple[str, float], float] = st.session_state.setdefault("asked", {})
    return started


class Runs:
    """The runs that one panel stands for, as this visitor sees them.

    Their `precision` is the page's, unless they were started with another and the page's has not changed since.
    """

    def __init__(self, key: str, simulations: Simulations, seed: int, precision: float) -> None:
        self.pool, self.visitor, self.seed, self._setting = shared.pool(), shared.visitor(), seed, precision
        try:
            made, instead = simulations(), "There is nothing to simulate."
        except InputError as error:
            made, instead = [], text.in_words(error)
        self.wanted = [one for one in made if isinstance(one, Simulation)]
        self._left_out = [one for one in made if isinstance(one, str)]
        self.obstacle = "" if self.wanted else instead
        systems = {Run(simulation, seed).key: simulation.system for simulation in self.wanted}
        self.keys, self._tab = set(systems), streamlit_internals.tab()
        last_setting, last_systems = st.session_state.get(f"runs:{key}", (precision, {}))
        st.session_state[f"runs:{key}"] = precision, systems
        if last_setting != precision:
            for run in self.keys & last_systems.keys():
                asked().pop((run, last_setting), None)
        self.precision = max((asked().get((run, precision), precision) for run in self.keys), default=precision)
        # Only a change of this panel's settings changes a request. Opening a page does not.
        for run, system in last_systems.items():
            if run not in systems:
                self.pool.leave(self.visitor, run, self._tab)
            elif (last_setting, system) != (precision, systems[run]):
                self.pool.aim(self.visitor, run, self.precision, systems[run])
        self.going = bool(self.keys & self.pool.going(self.visitor))
        self._slow = self.going and _all_slow(self.watch())

    @property
    def poll_seconds(self) -> float | None:
        return (BUSY_POLL_SECONDS if self._slow or self.pool.visitors > 4 else POLL_SECONDS) if self.going else None

    def start(self, precision: float, standing: bool) -> None:
        problems = messages()
        asked().update({(run, self._setting): precision for run in self.keys})
        try:
            for simulation in self.wanted:
                self.pool.start(self.visitor, simulation, self.seed, precision, standing, self._tab)
        except InputError as error:
            problems.append(text.in_words(error))

    def set_standing(self, standing: bool) -> None:
        for key in self.keys:
            self.pool.set_standing(self.visitor, key, standing)

    def stop(self) -> None:
        for status in self.watch():
            if status.going:  # another page may have set its aim
                asked()[status.run.key, self._setting] = status.precision
            self.pool.stop(self.visitor, status.run.key)
        st.rerun()  # the whole page, even from within a fragment

    def watch(self) -> list[Status]:
        return [self.pool.watch(self.visitor, one, self.seed, self.precision, self._tab) for one in self.wanted]

    def show(self, draw: Callable[[list[Found]], None], unshown: str) -> list[Found]:
        statuses = self.watch()
        if self.going and (not any(status.going for status in statuses) or _all_slow(statuses) > self._slow):
            st.rerun()  # the whole page, to change the button and the polling
        compiling = any(simulation.kind not in self.pool.compiled for simulation in self.wanted)
        instead = f"{unshown} {self.obstacle}".strip()
        started = all((run, self._setting) in asked() for run in self.keys)
        words, share = (instead, None) if instead else _progress(statuses, self.precision, compiling, started)
        text.progress(words if instead else words + _cells(statuses), share)
        found = with_results(statuses)
        unfinished = [] if instead else [status for status in statuses if not status.result.converged]
        hindrances = [status.run.simulation.hindrance() for status in unfinished]
        with st.container():  # always there, so that a message does not displace and remount the charts
            text.notice("warning", *self._left_out, *_problems(statuses), *text.condensed(hindrances))
        draw(found)
        drawn = [] if unshown else found
        warnings = [w for one in drawn for w in one.result.warnings if not (self.going and w == NOT_MIXED)]
        warnings += [w for status in unfinished if not status.run.rounds for w in status.run.simulation.cautions()]
        text.notice("warning", *text.condensed(w for w in warnings if w not in hindrances))
        return found


def _all_slow(statuses: list[Status]) -> bool:
    """Whether rounds take so long that quick polls would only take time from the workers."""
    return all(
        max(status.round_seconds, status.run.cpu_seconds / max(status.run.rounds, 1)) > LONG_SECONDS / 2
        for status in statuses
        if status.going
    )


def _problems(statuses: list[Status]) -> list[str]:
    """The line of progress says why runs wait only if all of them do."""
    waits = [status.waiting for status in statuses if status.going]
    return [*(status.problem for status in statuses), *([] if all(waits) else waits)]


def _cells(statuses: list[Status]) -> str:
    cells = dict.fromkeys(filter(None, (status.result.parameters.get("cell") for status in statuses)))
    return f" Cell{'s' * (len(cells) > 1)}: {', '.join(cells).replace('x', '×')}." if cells else ""


def _time_left(going: list[Status]) -> str:
    lefts, pace = [cpu_seconds_left(s.result, s.precision) for s in going], sum(s.pace for s in going)
    if None in lefts or not pace:
        long = sum(status.result.sampling_cpu_seconds for status in going) > 2 * LONG_SECONDS
        return " The time left is not known until the run has mixed." * long
    seconds = sum(filter(None, lefts)) / pace
    return f" About {duration(seconds)} left." if seconds > LONG_SECONDS else ""


def _long_round(statuses: list[Status]) -> str:
    """In a large cell the points stand still for minutes, so say that work is being done."""
    slow = max(statuses, key=lambda status: status.round_seconds)
    if slow.round_seconds < LONG_SECONDS:
        return ""
    return (
        f" The round that gives the {'next' if slow.run.rounds else 'first'} points is {slow.round_done:.0%} done."
    )


def _terms(going: list[Status], precision: float) -> str:
    rivals, kept = max(status.rivals for status in going), [status for status in going if status.standing]
    return (
        " It goes on when you leave." * bool(kept)
        + " To change its aim, stop it first." * any(status.precision != precision for status in kept)
        + f" The workers are shared with {rivals} other visitor{'s' * (rivals > 1)}." * bool(rivals)
    )


def _progress(statuses: list[Status], precision: float, compiling: bool, started: bool) -> tuple[str, float | None]:
    """Unless this session `started` the runs, they may well have finished at another precision."""
    results = [status.result for status in statuses]
    share = sum(completion(status.result, status.precision) for status in statuses) / len(results)
    errors = [result.relative_error for result in results]
    error = (
        f"error {100 * max(filter(None, errors), default=0):.2g}%" if None not in errors else "error not known yet"
    )
    work = (
        f"{sum(r.moves for r in results) / 1e6:,.0f} million moves in "
        f"{sum(s.result.sampling_cpu_seconds + s.round_seconds for s in statuses):.1f} s of CPU"
    )
    others = max(status.others for status in statuses)
    company = f" {others} other visitor(s) are running it." if others else ""
    if going := [status for status in statuses if status.going]:
        if all(status.waiting for status in going):
            return f"Waiting. {going[0].waiting} Nothing is lost, and the run will go on by itself.", share
        if compiling:
            return "Compiling the simulation, which takes half a minute after a first start…", share
        aim, more = min(status.precision for status in going), _long_round(going) or _time_left(going)
        return (
            f"Running: {error}, aiming for {100 * aim:.2g}%; {work}.{more}{_terms(going, precision)}{company}",
            share,
        )
    if all(result.converged for result in results):
        return f"Finished: {error}; {work}, seed {results[0].seed}.{company}", 1.0
    if any(status.result.moves or status.round_seconds for status in statuses):
        if None not in errors:
            unmixed = any(NOT_MIXED in result.warnings for result in results)
            if not (unmixed or started):
                return f"So far: {error}; {work}. Run again to take it to {100 * precision:.2g}%.{company}", share
            error += (
                " or more, as it has not mixed" if unmixed else f", short of the {100 * precision:.2g}% asked for"
            )
        return f"Paused: {error}; {work}.{_long_round(statuses)} Run again to go on from here.{company}", share
    # Nothing polls an idle page, so this must stay true once the compiler has finished.
    return "Not simulated yet at these settings." + " A first run may wait for the compiler." * compiling, 0.0
