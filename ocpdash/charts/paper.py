"""The paper's figures, recomputed. The captions are ours."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from ocpcore import LIQUID_PRESETS, PRESETS, Result, Series, System, closed_forms
from ocpcore.paper.simulations import COLD_KELVINS, GROUND_STATE_DENSITIES, KELVINS_BY_DENSITY, LATTICE_KELVINS
from ocpcore.simulation.lattice import CELL
from ocpcore.theory.curves import voltage_columns
from ocpdash.charts.base import style
from ocpdash.charts.base.figure import Figure
from ocpdash.charts.simulation import structure, studies
from ocpdash.charts.theory import layer
from ocpdash.charts.theory.liquid import add_theories
from ocpdash.charts.theory.temperature import TemperatureChart, family
from ocpdash.charts.theory.voltage import VoltageChart, natural_span, simulated_span

Results = Sequence[Result]
Loaded = Sequence[Series]
COLD = System(temperature=0)


@dataclass(frozen=True)
class PaperFigure:
    """`draw` takes the results of its `sets` of simulations. `page` and `settings` say where to change it.

    The page's other settings take their defaults.
    """

    title: str
    caption: str
    draw: Callable[[Results, Loaded], list[Figure]]
    page: str
    settings: dict[str, Any] = field(default_factory=dict)
    sets: tuple[str, ...] = ()


def _by(results: Results, name: str) -> list[tuple[Any, list[Result]]]:
    return [(value, list(group)) for value, group in groupby(results, lambda result: result.parameters[name])]


def _cold_curve(_: Results, loaded: Loaded) -> list[Figure]:
    chart = VoltageChart(COLD, reduced=True)
    chart.model("minimized", name="Numerical minimum")
    chart.model("zero-temperature", name="Closed forms")
    chart.series(loaded)
    return [chart.figure, layer.bound_ions(COLD, voltage_columns(COLD, "minimized", None), reduced=True)]


def _area_ratios(_: Results, loaded: Loaded) -> list[Figure]:
    chart = VoltageChart(COLD, (-0.6, 0.25), log=True)
    for index, (ratio, name) in enumerate({1: "1", 3: "3", math.inf: "∞"}.items()):
        chart.model(
            "minimized", system=COLD.replace(area_ratio=ratio), name=f"S₂/S₁ = {name}", pen=style.pen(index)
        )
    chart.series(loaded)
    figure = chart.figure
    for name, voltage in zip(
        ("Vc₁", "Vc₂"), closed_forms.threshold_voltages(COLD.replace(area_ratio=3)), strict=True
    ):
        figure.mark(voltage * COLD.units.volt, name)
    return [figure]


def _regimes(_: Results, __: Loaded) -> list[Figure]:
    chart = TemperatureChart(COLD, reduced=True, log=True)
    chart.model("minimized", name="Na³ = 0.01")
    chart.model(
        "minimized",
        system=COLD.replace(density=0.1),
        name="Na³ = 0.1",
        pen=style.pen(3)._replace(colour=style.VERMILION),
    )
    chart.regimes()
    return [chart.figure]


def _glass(_: Results, loaded: Loaded) -> list[Figure]:
    glass = PRESETS["glass"].system
    chart = VoltageChart(glass, natural_span(glass, loaded, guides=True))
    chart.model("minimized")
    chart.guides(apart=False)
    chart.series(loaded)
    return [chart.figure]


def _symmetric(results: Results, loaded: Loaded) -> list[Figure]:
    chart = family(System(), LATTICE_KELVINS, True, loaded, (-1.0, 1.0), "Equal electrodes")
    for result in results:
        index = LATTICE_KELVINS.index(kelvin := result.parameters["temperature"])
        chart.simulation(result, f"Monte Carlo, {kelvin:g} K", style.pen(index).colour, style.symbol(index))
    return [chart.figure]


def _against_temperature(system: System, title: str, results: Results) -> Figure:
    chart = TemperatureChart(system, True, kelvins=(250, 4000), title=title)
    chart.model("minimized")
    chart.model("virial", name="Eq. 56")
    for sums, group in _by(results, "sums"):
        chart.simulations(group, f"Monte Carlo, {sums}", symbol=style.symbol(0, sums != "ewald"))
    return chart.figure


def _one_interface(results: Results, loaded: Loaded) -> list[Figure]:
    chart = family(System(area_ratio=math.inf), (0, 100, 600, 1200), True, loaded, (-0.7, 0.6), "One interface")
    for result in results:
        chart.simulation(result, "Monte Carlo, 600 K", style.pen(2).colour)
    return [chart.figure]


def _liquid(preset: str, results: Results, loaded: Loaded, reduced: bool = True) -> Figure:
    liquid, title = LIQUID_PRESETS[preset].liquid, LIQUID_PRESETS[preset].title
    liquid = liquid.with_area_ratio(math.inf)
    chart = VoltageChart(
        liquid.system, simulated_span(results, (-0.01, 0.01)) if results else None, reduced, title=title
    )
    add_theories(chart, liquid)
    for result in results:
        sums = result.parameters["sums"]
        chart.simulation(result, f"Monte Carlo, {sums}", symbol=style.symbol(0, sums != "ewald"))
    chart.series(loaded)
    return chart.figure


def _toward_zero(results: Results, _: Loaded) -> list[Figure]:
    direct, curved = (
        [r for r in results if (r.parameters["target"] == "zero-voltage") == is_] for is_ in (True, False)
    )
    groups = dict(_by(curved, "density"))
    return [studies.cold(direct, groups.get(0.01, [])), studies.ground_state(list(groups.values()))]


_PLAIN = {**vars(System()), "guides": False, "models": "minimized", "pins": ()}
_REDUCED, _PAPERS_CELL = {"units": "reduced"}, {"cell": CELL.default}
FIGURES = {
    "1": PaperFigure(
        "The capacitor",
        "Cations bind to their images in both metals, and leave a negative depletion layer behind each. Unlike the "
        "paper's sketch this one is to scale, for Na³ = 0.01 at 600 K.",
        lambda *_: [], "layer", vars(System()),
    ),
    "2": PaperFigure(
        "An ion's energy near the metal",
        "The image pulls an ion in and the depletion layer pushes it back. The layer widens until an ion at the "
        "wall is about as well off as one in the bulk; the two match exactly only for a layer much wider than an "
        "ion.",
        lambda *_: [layer.ion_energy(COLD, closed_forms.depletion_width(COLD))], "layer", vars(COLD),
    ),
    "3": PaperFigure(
        "Capacitance and bound ions at zero temperature",
        "Na³ = 0.01, without the dipole-field term. The capacitance climbs until the anode's last bound ion "
        "leaves, and then drops to that of a depletion layer.",
        _cold_curve, "explore", _PLAIN | {"temperature": 0, "models": "minimized,zero-temperature"} | _REDUCED,
    ),
    "4": PaperFigure(
        "Unequal electrodes",
        "Na³ = 0.01 at zero temperature, per area of the smaller electrode. The larger the other one, the sharper "
        "the peak. The marks are eq. 34 and 38 for S₂/S₁ = 3. The paper's text does not give its ratios; these are "
        "our choice.",
        _area_ratios, "explore", _PLAIN | {"temperature": 0, "area_ratio": 3, "scale": "log"},
    ),
    "5": PaperFigure(
        "Three regimes of temperature",
        "C(0) passes from a crystal of dipoles through a gas of them to a diffuse layer. More ions store less in "
        "the cold and more in the heat. The asymptotes and marks are for Na³ = 0.01; both densities are our "
        "choice.",
        _regimes, "temperature", vars(System()) | _REDUCED,
    ),
    "6": PaperFigure(
        "The glass experiment",
        "The theory for Na³ = 0.1, γ = 4, ε = 10 at 600 K. It passes the Helmholtz limit and collapses near 1 V, "
        "as the glass does, but stays far below the measured values: the agreement is qualitative. We do not have "
        "the measured points. The guides are quoted statements, and a digitised copy loaded on Your data appears "
        "here.",
        _glass, "explore", _PLAIN | vars(PRESETS["glass"].system) | {"guides": True},
    ),
    "7": PaperFigure(
        "Density by layer",
        "A cube of 40 Å at 350 K and Na³ = 0.01, uncharged: bound ions, an empty layer behind them, and a bulk "
        "that overshoots at both of its edges.",
        lambda results, _: [structure.layer_densities(result) for result in results],
        "layer", vars(System(temperature=350)) | {"cell": "20x20x20"}, ("profile",),
    ),
    "8": PaperFigure(
        "Simulation and theory, equal electrodes",
        "Na³ = 0.01 in a cell of 40 × 40 × 20 Å, with exact sums. Lines are the full theory. The peak is at zero "
        "voltage, and heat lowers and widens it.",
        _symmetric, "explore", _PLAIN | _REDUCED | _PAPERS_CELL, ("lattice-voltage",),
    ),
    "9": PaperFigure(
        "C(0) against temperature",
        "The same cell at two densities. The paper does not name its long-range sum, so both are shown: at the "
        "lower density, the truncated one lies nearer to eq. 56.",
        lambda results, _: [_against_temperature(System(density=n), f"Na³ = {n:g}", group) for n,
        group in _by(results, "density")],
        "temperature", vars(System()) | _REDUCED | _PAPERS_CELL | {"simulated": KELVINS_BY_DENSITY[0.01]},
        ("lattice-temperature",),
    ),
    "10": PaperFigure(
        "One interface",
        "Na³ = 0.01. A negative metal gathers dipoles and a positive one loses them, so the curve is lopsided. Its "
        "peak grows without bound as the temperature falls. The theory's temperatures are our choice.",
        _one_interface, "explore", _PLAIN | _REDUCED | _PAPERS_CELL | {"area_ratio": math.inf},
        ("lattice-interface",),
    ),
    "11": PaperFigure(
        "Ionic liquids against temperature",
        "Hard spheres at ρ* = 0.5 between equal electrodes. The lines are the one-component theory at Na³ = "
        "(a/A)³. The trend is the same, but our points lie well below the lines, where the paper calls the two "
        "close.",
        lambda results, _: [_against_temperature(group[0].system, f"A/a = {ratio:g}", group) for ratio,
        group in _by(results, "size_ratio")],
        "liquids", {"preset": "liquid-4"} | _REDUCED, ("liquid-temperature",),
    ),
    "12": PaperFigure(
        "An ionic liquid at one interface",
        "A/a = 2 at ρ* = 0.5 and T* = 0.036. The capacitance is high where the small cations bind, and falls where "
        "the large anions take their place.",
        lambda results, loaded: [_liquid("liquid-2", results, loaded)],
        "liquids", {"preset": "liquid-2", "area_ratio": math.inf} | _REDUCED, ("liquid-interface",),
    ),
    "13": PaperFigure(
        "Trivalent cations",
        "Equal sizes, Z = 3, ρ* = 0.5 and T* = 0.11, at one interface. Charge makes the liquid lopsided, as size "
        "does.",
        lambda results, loaded: [_liquid("trivalent", results, loaded)],
        "liquids", {"preset": "trivalent"} | _REDUCED, ("trivalent",),
    ),
    "14": PaperFigure(
        "LaCl₃ in water",
        "One interface at 300 K, under both sums. The paper reports peaks of 2.0 and 2.3 times the Helmholtz "
        "value; the table of numbers sets ours beside them.",
        lambda results, loaded: [_liquid(f"lacl3-{m:g}m", group, loaded, False) for m,
        group in _by(results, "molarity")],
        "liquids", {"preset": "lacl3-0.5m"}, ("salt",),
    ),
    "finite-size": PaperFigure(
        "Finite size",
        "C(0) at Na³ = 0.01 in the paper's slabs and cubes, with straight lines to an infinite cell. The legend "
        "gives each limit. The smallest cube holds only ten ions.",
        lambda results, _: [studies.finite_size(group) for _, group in _by(results, "temperature")],
        "explore", _PLAIN | {"cell": "30x30x15"}, tuple(f"finite-size-{kelvin}" for kelvin in LATTICE_KELVINS),
    ),
    "ground-state": PaperFigure(
        "C(0) as T → 0",
        "Left: the cold regime that the paper could not simulate. In wide cells C(0) is far above the theory, and "
        "is still rising steeply at 75 K, toward our extrapolation more than the paper's. The two wide cells agree "
        "within their errors and ripple; the paper's own is off by up to a factor of two. "
        "Right: the paper's method, in that cell. The inverse curvature of "
        "the energy becomes the capacitance at T = 0; the paper finds 7 at Na³ = 0.01 and 6.5 ± 1 at the other "
        "densities. Our errors are statistical: a straight line is a guess, and the lattices freeze before zero.",
        _toward_zero, "temperature", vars(System()) | _PAPERS_CELL | {"simulated": COLD_KELVINS},
        ("cold", *(f"ground-state-{density}" for density in GROUND_STATE_DENSITIES)),
    ),
    "pinned-ion": PaperFigure(
        "One pinned ion",
        "One ion held on an emptied surface at 350 K. The bulk screens its dipole field; the paper finds a range "
        "of 4.5 a. We fit its exponential from 2 a to 6 a, though the true decay is faster than that form.",
        lambda results, _: [studies.pinned_ion(results)], "layer", vars(System(temperature=350)) | _PAPERS_CELL,
        ("pinned-ion",),
    ),
}  # fmt: skip
