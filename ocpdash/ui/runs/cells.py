"""A simulated cell on a page: its pictures, and the charts that follow the same slider."""

from collections.abc import Container
from contextlib import suppress

import streamlit as st

from ocpcore import InputError, Lattice, Liquid
from ocpcore.parameters import PRECISION
from ocpdash.charts.simulation import structure
from ocpdash.charts.simulation.scrubbed import Stops
from ocpdash.charts.simulation.structure import Order
from ocpdash.ui.base import canvas, components, controls, text
from ocpdash.ui.base.state import State
from ocpdash.ui.runs import liquid_controls
from ocpdash.ui.runs.run_status import Found, Runs
from ocpdash.views import cells, ions

# Of the lower charts on *Inside the layer*. `ions.css` gives the pictures above them the rest of the window.
CHART_HEIGHT = "clamp(205px, 50vh - 172px, 400px)"


def _lattice_stops(state: State, found: Found, visited: Container[int]) -> Stops:
    """The charges that have both a voltage and ions to show. The run may have been made for another area ratio."""
    simulated = found.run.simulation.with_system(found.result.system)
    assert isinstance(simulated, Lattice)
    volts = simulated.voltages(found.result.charge_states)
    return Stops("voltage", {excess: at for excess, at in volts.items() if excess in visited}, state["voltage"])


def _other_temperature(state: State, order: Order) -> Order | None:
    """The last that this visitor has seen, with all else the same."""
    settings = (state.system.replace(temperature=1), state["sums"])
    then, seen = st.session_state.get("orders", (None, []))
    others = [one for one in seen if then == settings and f"{one.kelvin:g}" != f"{order.kelvin:g}"][:1]
    st.session_state["orders"] = settings, [order, *others]
    return others[0] if others else None


def lattice(state: State, found: Found) -> int:
    """Returns how many charges the run can show."""
    run, result, charges = found.run, found.result, ions.charges(found.run)
    stops = _lattice_stops(state, found, charges)
    if not stops.at:
        return 0
    components.mount("film", "film", cells.lattice(run, result, charges, stops) | {"seen": components.seen()})
    correlations = {excess: charges[excess].correlation for excess in stops.at}
    order = Order(state["temperature"], stops.at, charges[stops.shown].radii, correlations)
    left, right = st.columns(2)
    with left:
        pairs = structure.pair_correlation(result, order, _other_temperature(state, order), stops)
        canvas.chart(pairs, "pairs", CHART_HEIGHT, ignores=["voltage"])
    with right:
        canvas.chart(structure.layers(result, charges, stops), "layers", CHART_HEIGHT, ignores=["voltage"])
    return len(stops.at)


def visited(state: State, found: list[Found]) -> list[float]:
    return [volts for one in found for volts in _lattice_stops(state, one, ions.charges(one.run)).at.values()]


def cooling(state: State, key: str) -> None:
    """A button that halves the temperature and starts the panel `key` there, unless the lattice would freeze."""
    kelvin = float(f"{state['temperature'] / 2:.3g}")

    def cool() -> None:
        state.change(temperature=kelvin)
        runs = Runs(key, lambda: [controls.lattice(state)], state["seed"], state["precision"])
        # In the cold, the page's finer default would take minutes and show no more order.
        runs.start(max(state["precision"], PRECISION.default), state["keep_going"])

    with suppress(InputError):
        if not controls.lattice(state, system=state.system.replace(temperature=kelvin)).hindrance():
            words = "Simulate at half the temperature, and see the bound ions order."
            controls.action(state, f"Cool to {kelvin:g} K", cool, key="cool", help=words, icon=":material/ac_unit:")


def liquid(state: State, found: Found) -> None:
    run, result = found.run, found.result
    simulated = run.simulation.with_system(found.result.system)
    assert isinstance(simulated, Liquid)
    volts = simulated.voltages(result.charge_states)
    text.heading("Inside the liquid")
    stops = liquid_controls.scrubber(state, simulated.states, volts)
    components.mount("section", "section", cells.liquid(run, result, stops, volts) | {"seen": components.seen()})
    figures = structure.species_profiles(result, stops, volts), structure.coverage(result, stops)
    for key, column, figure in zip(("profiles", "coverage"), st.columns(2), figures, strict=True):
        with column:
            canvas.chart(figure, key, 235, ignores=[stops.setting])
