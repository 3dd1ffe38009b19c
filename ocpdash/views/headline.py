"""The figures of a curve, in words that a student follows."""

import math
from collections.abc import Mapping, Sequence

from ocpcore import System
from ocpcore.measurements.glass import GUIDES, model_ceiling
from ocpcore.simulation.base import Row
from ocpcore.theory import calibrated
from ocpcore.theory.landmarks import Landmarks, landmarks
from ocpcore.theory.models import MODELS
from ocpdash.charts.theory.voltage import Span, curve_over, natural_span

Card = tuple[str, str]
_PAIR = {"calibrated": "Calibrated", "minimized": "The paper's theory"}


def glass_note() -> str:
    guides = "; ".join(f"“{guide.label}” ({guide.source})" for guide in GUIDES)
    return (
        f"The glass guides are quoted statements, not data points: {guides}. No source pairs 1 V with 400 µF/cm². "
        f"The paper's own curve, the glass preset, stays well below these values. {model_ceiling()}"
    )


def _second(system: System, model: str, found: Landmarks) -> Card:
    """The other of the paper's theory and the calibrated curve."""
    if model == "minimized":
        return (
            f"Paper's theory: {found.over_helmholtz:#.3g}",
            f"Its “Full theory” gives {found.capacitance_uF_cm2:.3g} µF/cm².",
        )
    if not calibrated.covers(system):
        return "Calibrated: none", "The curve fitted to our simulations does not cover these settings."
    return f"Calibrated: {found.over_helmholtz:#.3g}", "Fitted to our simulations; no part of the paper."


def _simulated(zero: Row, curves: Mapping[str, float]) -> Card:
    """A run's C(0), and in words each curve that it sets apart beyond twice the errors."""
    value, error = zero["capacitance_over_helmholtz"], zero["error"]
    gaps = [
        f"{_PAIR[model]} is {abs(own / value - 1):.0%} too {'high' if own > value else 'low'}."
        for model, own in curves.items()
        if abs(own - value) > max(2 * math.hypot(error, own * MODELS[model].own_error()[0]), 0.005 * value)
    ]
    digits = min(max(1 - math.floor(math.log10(max(error, 1e-4))), 1), 3)
    agreed = "No gap beyond the errors." if curves else "The simulation's own C(0)."
    return f"Run: {value:.{digits}f} ± {error:.{digits}f}", " ".join(gaps) or agreed


def cards(
    system: System, model: str, shown: Sequence[str], dipole_field: bool, span: Span, zero: Row | None
) -> list[Card]:
    """Of the leading `model`, of its partner if that is `shown` too, and of a run's C(0)."""
    read = {
        name: landmarks(system, curve_over(system, name, dipole_field and name == "minimized", span))
        for name in (model, *(name for name in shown if name in _PAIR))
    }
    found, limit = read[model], system.helmholtz * system.units.uF_cm2
    origin = "Fitted to our simulations, not the paper's" if model == "calibrated" else MODELS[model].title
    made = [
        (
            f"C(0) = {found.over_helmholtz:#.3g} × Helmholtz",
            f"{origin}: {found.capacitance_uF_cm2:.3g} µF/cm². A sheet of ions at the metal gives {limit:.3g}.",
        ),
        *(_second(system, name, other) for name, other in read.items() if name != model),
    ]
    if zero:
        judged = [name for name in read if name == "minimized" or (name in _PAIR and calibrated.covers(system))]
        made.append(_simulated(zero, {name: read[name].over_helmholtz for name in judged}))
    gap = system.diameter / 2 * (1 + 1 / system.area_ratio)
    thickness = f"d* = {found.thickness_A:.3g} Å", f"A plain capacitor's gap. Ions at the metal leave {gap:.2g} Å."
    # A drag can take the collapse beyond the axis that it holds.
    if found.collapse_V is None and (wider := natural_span(system))[1] > span[1]:
        found = landmarks(system, curve_over(system, model, dipole_field and model == "minimized", wider))
    return [*made, thickness, _collapse(model, found)]


def _collapse(model: str, found: Landmarks) -> Card:
    if found.collapse_V is None:
        return "No collapse", "C stays above half of C(0) at these positive voltages."
    cause = "ions crowd at the electrodes" if "gamma" in MODELS[model].lacks else "the anode runs out of bound ions"
    return f"Collapse at {found.collapse_V:.2g} V", f"C halves as {cause}."
