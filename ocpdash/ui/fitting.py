"""Fits on a page: keeping them while they still apply, and reporting them side by side."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from ocpcore import Fit, Series, System, fit, voltage_curve
from ocpcore.measurements.fitting import mean_field_rival
from ocpcore.theory.models import MODELS
from ocpdash.ui import text
from ocpdash.ui.state import page_link

TITLES = {"density": "Na³", "gamma": "γ", "epsilon": "ε", "area_ratio": "S₂/S₁", "voltage_offset": "Offset (V)"}


def synthetic_example() -> tuple[str, bytes]:
    volts = np.linspace(-1.5, 1.5, 61)
    truth = voltage_curve(System(density=0.03, gamma=2.5), "calibrated", at=volts)["capacitance_uF_cm2"].to_numpy()
    noisy = truth * np.random.default_rng(1).normal(1, 0.03, len(volts))
    rows = "".join(f"{volt:.2f},{value:.4g}\n" for volt, value in zip(volts, noisy, strict=True))
    return "Synthetic (Na³ = 0.03, γ = 2.5).csv", f"voltage_V,capacitance_uF_cm2\n{rows}".encode()


def fits(series: Sequence[Series], system: System, model: str, free: Sequence[str], compute: bool) -> list[Fit]:
    """The chosen model's fit and its rival's, or nothing once the data or any setting has changed."""
    request = (
        [(one.name, one.voltage_V.tobytes(), one.capacitance_uF_cm2.tobytes()) for one in series],
        system,
        model,
        free,
    )
    if compute:
        with st.spinner("Fitting, from several starts…"):
            found = fit(series, system, model, free)
            st.session_state["fits"] = request, [found, mean_field_rival(series, system, found)]
    made_for, kept = st.session_state.get("fits", (None, []))
    return kept if made_for == request else []


def report(found: Sequence[Fit]) -> None:
    for column, one in zip(st.columns(len(found)), found, strict=True):
        with column:
            rows = [
                (TITLES[name], "not in this model" if error is None else f"{value:.4g} ± {error:.2g}")
                for name, (value, error) in one.parameters.items()
            ]
            text.table((MODELS[one.model].title, ""), [*rows, ("Misses by (rms)", f"{one.rms_uF_cm2:.3g} µF/cm²")])
            if origin := MODELS[one.model].origin:
                text.note(f"{origin} The errors include the model's own.")
            text.notice("warning", *one.warnings)
            page_link(
                "explore",
                "Take these to Explore",
                **vars(one.system),
                models=one.model,
                offset=one.voltage_offset,
                guides=False,
            )
