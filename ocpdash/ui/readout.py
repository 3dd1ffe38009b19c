"""The figures of a curve, in words that a student follows."""

import math

from ocpcore import System
from ocpcore.measurements.glass import GUIDES
from ocpcore.theory.landmarks import landmarks
from ocpcore.theory.models import MODELS
from ocpdash.charts.voltage import Span, curve_over
from ocpdash.ui import text

GLASS_NOTE = (
    "The glass guides are quoted statements, not data points: "
    + "; ".join(f"“{guide.label}” ({guide.source})" for guide in GUIDES)
    + ". No source pairs 1 V with 400 µF/cm². The paper's own curve, the glass preset, stays well below these "
    "values: "
    "the agreement is qualitative."
)


def facts(system: System, model: str, dipole_field: bool, span: Span) -> None:
    found = landmarks(system, curve_over(system, model, dipole_field, span))
    limit = system.helmholtz * system.units.uF_cm2
    gap = system.diameter / 2 * (1 + 1 / system.area_ratio)
    walls = "its electrode" if math.isinf(system.area_ratio) else "both electrodes"
    collapse = ("No collapse", "The capacitance stays above half of C(0) over this range of positive voltages.")
    if found.collapse_V is not None:
        cause = (
            "The anode has run out of bound ions"
            if "gamma" in MODELS[model].uses
            else "Ions crowd at the electrodes"
        )
        collapse = (
            f"Collapse at {found.collapse_V:.2g} V",
            f"{cause}, and the capacitance is down to half of C(0).",
        )
    text.facts(
        (
            f"C(0) = {found.over_helmholtz:#.3g} × Helmholtz",
            f"{MODELS[model].title}: {found.capacitance_uF_cm2:.3g} µF/cm². A sheet of ions touching the metal "
            f"gives {limit:.3g}.",
        ),
        (
            f"d* = {found.thickness_A:.3g} Å",
            f"The gap of a plain capacitor that stores as much. Ions touching {walls} leave {gap:.2g} Å.",
        ),
        collapse,
    )
