"""Lesson 4: what heat does."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ocpcore import System, closed_forms
from ocpcore.parameters import DENSITY, TEMPERATURE, ladder
from ocpcore.theory.curves import temperature_columns, voltage_columns
from ocpdash.charts.base import drawing as d
from ocpdash.charts.base.drawing import WIDE, Drawing, Panel
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.theory.temperature import TemperatureChart
from ocpdash.charts.theory.voltage import Span
from ocpdash.lessons import pictures
from ocpdash.lessons.reading import FULL, about, collapse, curves, exactly, kept_back, read_off
from ocpdash.lessons.step import Choice, Lesson, Now, Step

FROZEN, ALONE = System(temperature=0), System(temperature=100, area_ratio=math.inf)
_WARMED, _PEAKED = (-0.7, 0.7), (-0.1, 0.1)
# By a dipole's swing over the spacing. The crystal melts at about 0.06.
_ORDER = (
    (0.06, "they form a crystal"),
    (0.4, "the crystal has melted, but they still keep apart"),
    (math.inf, "they roam, and hardly avoid each other"),
)
# A dipole's spring in the cage of its neighbours, times spacing⁵: ½ Σ ∇²(1/2r³) over a triangular lattice.
_CAGE = 9 / 4 * 6.76


def _shaken(now: Now) -> Drawing:
    bound = pictures.at_rest(now.system)
    gap = pictures.spacing(bound)
    swing = math.sqrt(now.system.reduced_temperature * gap**5 / _CAGE)
    state = next(words for limit, words in _ORDER if swing <= limit * gap)
    caption = f"At {exactly(now.system.temperature)} K {state}."
    panel = pictures.from_above(caption, bound, scatter=min(swing, 1.2 * gap))
    return Drawing("The bound ions from above: a sketch", [panel])


def _rounds(start: System) -> str:
    warm = start.replace(temperature=600)
    return (
        f"Lower and wider. At zero voltage it falls from {read_off(start).over_helmholtz:.1f} times the limit "
        f"at 0 K to {read_off(warm).over_helmholtz:.1f} at 600 K. "
        f"The collapse, {collapse(start, _WARMED)} in the cold, is then {collapse(warm, _WARMED)}. "
        "Crowding ions onto one metal now costs entropy, and the last few cling to the roomy anode."
    )


def _warmth(now: Now) -> str:
    height = about(read_off(now.system).over_helmholtz)
    return (
        f"At {exactly(now.system.temperature)} K it is {height} times the limit at zero voltage, "
        f"and the collapse is {collapse(now.system, now.span)}."
    )


def _crossovers(system: System) -> list[float]:
    return [heat * system.units.kelvin for heat in closed_forms.crossover_temperatures(system)]


def _three_states(now: Now) -> Drawing:
    first, second = (about(kelvin) for kelvin in _crossovers(now.system))
    gap = closed_forms.bound_density(now.system) ** -0.5
    width, bulk = max(24, 4 * gap), 1.2 * now.system.density ** (-1 / 3)
    states = {
        f"Below T₁ = {first} K they keep apart": pictures.dipoles(gap, gap / 14),
        "Between, they are a gas on the metal": pictures.dipoles(gap, gap / 3.5),
        f"Above T₂ = {second} K they are a cloud": [
            d.metal(-WIDE), d.pattern((-WIDE, 0, WIDE, 0.7 * width), bulk, scatter=bulk / 3.5),
        ],
    }  # fmt: skip
    panels = [Panel(words, -width / 6, 0.7 * width, shapes, width) for words, shapes in states.items()]
    return Drawing("The ions from the side: a sketch", panels)


def _regimes_chart(now: Now) -> Figure:
    chart = TemperatureChart(now.system, log=True)
    chart.model("minimized")
    chart.crossovers()
    return kept_back(chart.figure.without(FULL.values())) if now.veiled else chart.figure


def _crossing(system: System) -> float | None:
    """The temperature at which C(0) last falls through the limit."""
    kelvins = np.geomspace(1e-3, TEMPERATURE.high, 300)
    ratio = temperature_columns(system, "minimized", kelvins)["capacitance_over_helmholtz"]
    above = np.flatnonzero(ratio > 1)
    if not len(above) or above[-1] == len(ratio) - 1:
        return None
    pair = [above[-1] + 1, above[-1]]
    return float(np.interp(1, ratio[pair], kelvins[pair]))


def _early(start: System) -> str:
    return (
        "Well before. "
        f"At Na³ = {start.density:g} it sinks below the limit at about {about(_crossing(start) or 0)} K, "
        f"while ions leave the metal only around T₂ = {about(_crossovers(start)[1])} K. "
        "Bound ions that move like a gas resist being crowded, even when they hardly repel."
    )


def _density(now: Now) -> str:
    crossing, lead = _crossing(now.system), f"At Na³ = {exactly(now.system.density)} it"
    if crossing is None:
        return f"{lead} does not cross the limit."
    share = crossing / _crossovers(now.system)[1]
    when = "well before T₂" if share < 0.5 else "shortly before T₂" if share < 1 else "only after T₂"
    return (
        f"{lead} crosses at about {about(crossing)} K, {when}."
        + " The theory is meant for far fewer ions than this." * (now.system.density > 0.15)
    )


@lru_cache(maxsize=64)
def _peak(system: System, span: Span) -> tuple[float, float] | None:
    """The height over the limit, and the bound ions, at the summit. It is very narrow in the cold."""
    for _ in range(3):
        volts = np.linspace(*span, 201)
        curve = voltage_columns(system, "minimized", volts)
        heights = curve["capacitance_over_helmholtz"]
        top = int(np.nanargmax(heights))
        if top in (0, len(volts) - 1):
            return None
        span = volts[top - 1], volts[top + 1]
    return float(heights[top]), float(curve["bound_1"][top])


def _last_dipoles(now: Now) -> Drawing:
    def panel(when: str, bound: float) -> Panel:
        return pictures.from_above(f"{when}: {pictures.apart(bound, now.system)}", bound, reach=18)

    peak = _peak(now.system, now.span) if now.system.temperature else None
    reason = "The chart has no peak" if now.system.temperature else "At the peak: the last one leaves"
    second = panel("At the peak", peak[1]) if peak else pictures.from_above(reason, 0)
    return Drawing(
        "The bound ions from above, to scale", [panel("At zero voltage", pictures.at_rest(now.system)), second]
    )


def _grows(start: System) -> str:
    cool, cold = (_peak(start.replace(temperature=kelvin), _PEAKED) for kelvin in (100, 1))
    assert cool and cold
    return (
        "It grows without bound, but slowly: "
        f"{about(cool[0])} times the limit at 100 K, and {about(cold[0])} times at 1 K. "
        "The last dipoles are so far apart that only heat resists their leaving. "
        "In the deep cold, the peak doubles each time that the temperature falls eight times."
    )


def _coldness(now: Now) -> str:
    lead = f"At {exactly(now.system.temperature)} K"
    if not now.system.temperature and math.isinf(now.system.area_ratio):
        return f"{lead} the peak is infinite. The chart shows only its foot."
    peak = _peak(now.system, now.span)
    return f"{lead} the peak is {about(peak[0])} times the limit." if peak else f"{lead} the chart has no peak."


LESSON = Lesson(
    "What heat does",
    "Follow the capacitance from a frozen crystal of dipoles to a loose cloud.",
    (
        Step(
            setting="At 0 K the dipoles form a crystal, and the curve has two horns and two cliffs.",
            terms=("Entropy",),
            question="As the temperature rises, the capacitance curve becomes…",
            choices=(
                Choice("lower and wider"),
                Choice("higher and narrower", "Heat does help ions to move, but it also resists piling them up."),
                Choice("no different", "The dipoles push so weakly that even a little heat competes with them."),
            ),
            task="Warm it from 0 to 600 K.",
            controls=(TEMPERATURE,), picture=_shaken, chart=curves(FULL, top=165, beside=("At 0 K", FROZEN)),
            span=_WARMED, explain=_rounds, observe=_warmth, start=FROZEN,
        ),
        Step(
            setting="With more heat the dipoles move like a gas. At last the ions leave the metal.",
            terms=("T₁", "T₂"),
            question="At Na³ = 0.01, the capacitance falls below the Helmholtz limit…",
            choices=(
                Choice("well before T₂"),
                Choice("at T₂", "The ions need not leave. It is enough that heat resists crowding them."),
                Choice("never", "A hot cloud is thick, and lesson 1 showed that a cloud stays below the limit."),
            ),
            task="Find where the full theory crosses the limit, at several densities.",
            controls=(DENSITY,), picture=_three_states, chart=_regimes_chart, explain=_early, observe=_density,
            minutes=4,
        ),
        Step(
            setting="With one interface alone, no second electrode halves the limit or holds the capacitance down. "
            "It has a peak before it collapses.",
            question="As the temperature falls to zero, the peak of one interface…",
            choices=(
                Choice("levels off", "That takes a second electrode in series, whose dipoles are still crowded."),
                Choice("disappears", "It is heat that wears the peak down. Cold sharpens it."),
                Choice("grows without bound"),
            ),
            task="Cool it from 100 K to 1 K.",
            controls=(replace(TEMPERATURE, stops=(0.0, 0.5, *ladder(1, 600))),), picture=_last_dipoles,
            chart=curves(FULL, top=800, beside=("At 100 K", ALONE)), span=_PEAKED,
            explain=_grows, observe=_coldness, start=ALONE,
        ),
    ),
)  # fmt: skip
