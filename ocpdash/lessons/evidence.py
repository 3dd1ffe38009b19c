"""Lesson 5: theory against simulation and experiment."""

import math

import numpy as np

from ocpcore import PRESETS, System, closed_forms, temperature_curve
from ocpcore.measurements.digits import with_error
from ocpcore.measurements.glass import LARGEST_MEASURED, THICKNESSES
from ocpcore.parameters import GAMMA, PRECISION, TEMPERATURE
from ocpdash.charts.base import drawing as d
from ocpdash.charts.base import style
from ocpdash.charts.base.drawing import WIDE, Drawing, Panel
from ocpdash.charts.base.figure import Figure
from ocpdash.lessons.reading import FULL, about, collapse, curves, exactly, read_off
from ocpdash.lessons.step import Choice, Lesson, Now, Step

_RUN_FIRST = "There is no run at these settings yet."
_BOTH = curves(FULL | {"calibrated": "Calibrated"})
_GLASS = -2.0, 2.0


def _kept(odds: float) -> str:
    """Of the moves that cost so many kT."""
    if odds > math.log(1e9):
        return "none is" if math.isinf(odds) else "hardly any is"
    return f"one in {about(math.exp(odds))} is" if odds > 2 else f"{math.exp(-max(odds, 0)):.0%} are"


def _hops(now: Now) -> Drawing:
    """A lone ion's hop between the first two layers of the lattice, both ways."""
    system, heights = now.system, np.array([0.5, 1.5])
    cost = float(np.diff(closed_forms.ion_energy(system, heights, 0)[0])[0]) + (system.gamma - 1) / 2
    grid = [d.line((x + 0.5, 0), (x + 0.5, 9), colour=style.GRID) for x in range(-7, 7)]
    grid += [d.line((-WIDE, z), (WIDE, z), colour=style.GRID) for z in range(1, 5)]

    def panel(start: float, end: float, rise: float) -> Panel:
        energy = f"{about(abs(rise) * system.units.electronvolt)} eV"
        odds = rise / system.reduced_temperature if system.temperature else math.inf
        caption = (
            f"This one costs {energy}. At {exactly(system.temperature)} K, {_kept(odds)} kept."
            if rise > 0
            else f"This hop releases {energy}. It is always kept."
        )
        ion = [d.discs([(0, start)], 0.5), d.discs([(0, end)], 0.5, hollow=True), d.line((0, start), (0, end), 1)]
        return Panel(caption, -0.7, 2.6, [*grid, d.metal(-WIDE), *ion, d.label("Metal", (0, -0.35))])

    return Drawing("Two trial moves of a lone ion", [panel(1.5, 0.5, -cost), panel(0.5, 1.5, cost)])


def _crosses(start: System) -> str:
    """Where the paper's theory passes through the calibrated curve, and how far it is from it on either side."""
    kelvins = np.geomspace(400, 3000, 200)
    theory, fitted = (
        temperature_curve(start, model, at=kelvins)["capacitance_over_helmholtz"].to_numpy()
        for model in ("minimized", "calibrated")
    )
    gap = theory / fitted - 1
    cold, warm = (
        f"{abs(gap[index]):.0%} too {'high' if gap[index] > 0 else 'low'} at {about(kelvins[index])} K"
        for index in (0, -1)
    )
    crossed = kelvins[1:][np.diff(np.sign(gap)) != 0][0]
    return (
        f"Only near {about(crossed)} K, where its errors happen to cancel. "
        f"By a curve fitted to many such runs, it is {cold}, and {warm}. "
        "It has the main idea right, but treats the ions away from the metal as smooth, "
        "and forgets that they weaken the dipoles' push."
    )


def _agreement(now: Now) -> str:
    if not (now.results and (zero := now.results[0].zero_voltage)):
        return _RUN_FIRST
    found = with_error(zero["capacitance_over_helmholtz"], zero["error"])
    return (
        f"At {exactly(now.system.temperature)} K your run gives {found} times the limit, "
        f"and the theory {about(read_off(now.system).over_helmholtz, 3)}."
    )


def _repeats(now: Now) -> Drawing:
    """Each dot is the mean of some random numbers, as a run's point is."""
    rng, across = np.random.default_rng(1), np.linspace(-2.4, 3.4, 40)

    def panel(length: int, name: str) -> Panel:
        means, error = rng.normal(size=(len(across), length)).mean(axis=1), length**-0.5
        bar = [d.line((-3.3, -error), (-3.3, error)), *(d.line((-3.55, y), (-3.05, y)) for y in (-error, error))]
        dots = d.discs(list(zip(across.tolist(), means.tolist(), strict=True)), 0.09, style.SIMULATION)
        return Panel(name, -2.8, 2.8, [d.area((-3.8, -error, 3.8, error), style.SIMULATION, 0.13), dots, *bar], 7.6)

    lengths = {1: "40 runs, and their bar", 2: "Twice as long", 4: "Four times as long"}
    return Drawing(
        "Repeated runs, with synthetic numbers", [*map(panel, lengths, lengths.values())][: 1 if now.veiled else 3]
    )


def _summit(now: Now) -> Figure:
    """So near that the bars can be seen."""
    figure, height = _BOTH(now), read_off(now.system).capacitance_uF_cm2
    figure.y = figure.y._replace(span=(0.86 * height, 1.05 * height))
    return figure.without({"Helmholtz limit"})


def _roots(start: System) -> str:
    return (
        "Four times as long: random errors fall as the square root of the work. "
        "The bars are estimates too, so one run may take three times as long, or six. "
        "A gap between points and curve that stays as the bars shrink is real."
    )


def _cost(now: Now) -> str:
    stages = [(one.moves / 1e6, one.relative_error) for one in reversed(now.results) if one.relative_error]
    if not stages:
        return _RUN_FIRST
    said = ", and ".join(f"{about(moves)} million moves gave {about(100 * error)}%" for moves, error in stages)
    return f"{said}." + f" Half of that would take about {about(4 * stages[0][0])} million." * (len(stages) == 1)


def _gaps(now: Now) -> Drawing:
    """In ångströms."""
    diameter = now.system.diameter
    gaps = {
        "Helmholtz limit": read_off(now.system, "helmholtz").thickness_A,
        "Glass, at its best": min(THICKNESSES),
    }
    if not now.veiled:
        gaps["Full theory"] = read_off(now.system).thickness_A
    reach = 0.68 * max(diameter, *gaps.values())

    def panel(name: str, gap: float) -> Panel:
        plates = [d.metal(gap / 2, reach, -reach, reach), d.metal(-reach, -gap / 2, -reach, reach)]
        shapes = [*plates, d.discs([(0, 0)], diameter / 2, hollow=True)]
        return Panel(f"{name}: {about(gap)} Å", -reach, reach, shapes, 2 * reach)

    return Drawing("The gap d*, beside one ion (the ring)", [*map(panel, gaps, gaps.values())])


def _falls_short(start: System) -> str:
    sticky = start.replace(gamma=4)
    most = max(read_off(start, gamma=gamma).capacitance_uF_cm2 for gamma in (0.1, 0.3, 1, 3, 8))
    return (
        f"The voltage only. With γ = 4 the collapse is {collapse(sticky, _GLASS)}, near where the glass peaks and "
        "then falls, though the theory has no peak there. "
        f"No γ gives more than about {most:.0f} µF/cm², against the glass's {LARGEST_MEASURED:.0f}. "
        "The theory explains why the limit is passed, but not by how much."
    )


def _stickiness(now: Now) -> str:
    height = about(read_off(now.system).capacitance_uF_cm2, 3)
    return (
        f"γ = {exactly(now.system.gamma)} gives {height} µF/cm² at zero voltage, "
        f"and the collapse is {collapse(now.system, now.span)}."
    )


LESSON = Lesson(
    "Theory, simulation and experiment",
    "Judge how far the theory can be trusted, against a simulation and against a real glass.",
    (
        Step(
            setting="Monte Carlo follows every ion on a grid, and needs none of the theory's approximations.",
            terms=("Monte Carlo",),
            question="At zero voltage, the full theory will match the simulation…",
            choices=(
                Choice("at every temperature", "The theory leaves things out, and their weight changes with heat."),
                Choice("only near one temperature"),
                Choice("at no temperature", "Its errors have opposite signs, so somewhere they cancel."),
            ),
            task="Run it. Then run it at 400 K and at 3,000 K.",
            controls=(TEMPERATURE,), picture=_hops, chart=curves(FULL | {"lattice-gas": "Mean field"}),
            explain=_crosses, observe=_agreement, simulate=True, minutes=4,
        ),
        Step(
            setting="Each simulated point is an average of random samples, so it sharpens as the run goes on.",
            terms=("Error bar", "Calibrated"),
            question="To halve the error bars, the run must be…",
            choices=(
                Choice("twice as long", "New samples are as noisy as old ones. That cuts the bars by only 29%."),
                Choice("four times as long"),
                Choice("ten times as long", "That is more than enough. It cuts the bars to a third."),
            ),
            task="Run it, press Sharpen further, and compare the moves.",
            controls=(PRECISION,), picture=_repeats, chart=_summit,
            span=(-0.12, 0.12), explain=_roots, observe=_cost, simulate=True, own_run=True,
        ),
        Step(
            setting="Glass between platinum plates stores up to 400 µF/cm². "
            "Its capacitance peaks near 1 V, and falls steeply beyond. The pink guides quote those reports.",
            terms=("d*",),
            question="With the best γ, the theory matches the glass in…",
            choices=(
                Choice("height, and voltage of the fall", "Stickier ions raise the voltage, but lower the height."),
                Choice("the voltage only"),
                Choice("neither", "γ moves the collapse freely, so one value puts it at 1 V."),
            ),
            task="Try to reach both guides.",
            controls=(GAMMA,), picture=_gaps, chart=curves(FULL, guides=True, secret=True), span=_GLASS,
            explain=_falls_short, observe=_stickiness, own_data=True, picture_share=0.3,
            start=PRESETS["glass"].system.replace(gamma=1),
        ),
    ),
)  # fmt: skip
