"""Fits on a page: those that are kept, and their reports."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import streamlit as st

from ocpcore import Fit, Series, System, voltage_curve
from ocpcore.measurements.digits import rounded
from ocpcore.measurements.fitting import model_comparison
from ocpcore.measurements.fitting import report as words
from ocpcore.measurements.fitting.request import PARAMETERS
from ocpcore.measurements.options import OPTIONS
from ocpcore.measurements.saved_work.work import KeptFit
from ocpcore.theory.models import MODELS
from ocpdash import shared
from ocpdash.charts.measurements.fits import Fitted
from ocpdash.ui.base import controls, text
from ocpdash.ui.base.state import page_link
from ocpdash.ui.data import fit_job, offset
from ocpdash.ui.data.fit_controls import SEPARATE
from ocpdash.ui.data.workspace import workspace

_MOST_LINKS = 6
_RANKING_POLL_SECONDS = 1.0


def synthetic_example() -> tuple[str, bytes]:
    volts = np.linspace(-1.5, 1.5, 61)
    truth = voltage_curve(System(density=0.03, gamma=2.5), "calibrated", at=volts)["capacitance_uF_cm2"].to_numpy()
    noisy = truth * np.random.default_rng(1).normal(1, 0.03, len(volts))
    rows = "".join(f"{volt:.2f},{value:.4g}\n" for volt, value in zip(volts, noisy, strict=True))
    return "Synthetic (Na³ = 0.03, γ = 2.5).csv", f"voltage_V,capacitance_uF_cm2\n{rows}".encode()


def kept_fits(loaded: Mapping[str, Series]) -> list[KeptFit]:
    """Those whose series are loaded as they were, the one on show first."""
    return [kept for kept in workspace().work.fits if all(key in loaded for key in kept.series)]


def hidden_fits(loaded: Mapping[str, Series]) -> None:
    """Says which fits were made with other answers than the present ones, and offers the way back."""
    fits, shown = workspace().work.fits, kept_fits(loaded)
    hidden = [kept for kept in fits if kept not in shown]
    if hidden and hidden[0] is fits[0]:  # it was on show until now
        _hidden_fit(hidden.pop(0))
    if hidden:
        with st.expander(f"Earlier fits, made with other answers about the files: {len(hidden)}"):
            for kept in hidden:
                _hidden_fit(kept)


def _hidden_fit(kept: KeptFit) -> None:
    earlier = workspace().work.earlier_answers(kept)
    changes = [
        f"{upload.title} had {answers.get(name) or 'no answer'} for “{OPTIONS[name].label}”"
        for upload, answers in earlier.items()
        for name in OPTIONS
        if answers.get(name, "") != upload.answers.get(name, "")
    ]
    when = f"when {' and '.join(changes[:3])}" if changes else "with other answers about its files"
    with controls.toolbar():
        text.notice("info", f"A fit ({_named(kept)}) is kept but not shown, since it was made {when}.")
        if earlier:
            st.button("Put the answers back", f"answers_back_{id(kept)}", on_click=_answer_as_for, args=(kept,))
        st.button("Remove that fit", f"remove_hidden_{id(kept)}", on_click=_forget, args=(kept,), type="tertiary")


def _named(kept: KeptFit) -> str:
    return f"{MODELS[kept.model].title.partition(' (')[0]}; {_free_in_words(kept.fits[kept.model])}"


def _answer_as_for(kept: KeptFit) -> None:
    with workspace().changing() as work:
        for upload, answers in work.earlier_answers(kept).items():
            upload.answers = dict.fromkeys(upload.answers, "") | answers
        if kept in work.fits:  # another tab may have removed it
            work.add_fit(kept)


def _forget(kept: KeptFit) -> None:
    fit_job.forget(kept)
    with workspace().changing() as work:
        work.fits = [other for other in work.fits if other is not kept]


def on_show(kept: KeptFit, loaded: Mapping[str, Series]) -> Fitted:
    """The chosen model's fit, and the rival's that is drawn beside it."""
    found = kept.fits[kept.model]
    rival = st.session_state.get("rival")
    rival = kept.fits.get(rival if rival in kept.fits and rival != kept.model else model_comparison.foil(found))
    return Fitted([loaded[key] for key in kept.series], [found, *filter(None, [rival])], kept.range)


def _free_in_words(found: Fit) -> str:
    shared = [PARAMETERS[name].symbol for name, estimate in found.parameters.items() if estimate.error is not None]
    own = dict.fromkeys(
        f"{PARAMETERS[name].symbol} for each" for one in found.per_series for name in one.parameters
    )
    return ", ".join([*shared, *own]) or "nothing"


def history(fits: Sequence[KeptFit], loaded: Mapping[str, Series]) -> None:
    """Which kept fit is on show, and which rival beside it."""

    def label(index: int) -> str:
        kept, found = fits[index], fits[index].fits[fits[index].model]
        data = loaded[kept.series[0]].name if len(kept.series) == 1 else f"{len(kept.series)} series"
        rms = rounded(found.rms_uF_cm2)
        return f"{index + 1}. {MODELS[kept.model].title}; {_free_in_words(found)}; {data}; rms {rms}"

    shown = on_show(fits[0], loaded).fits
    which = controls.key_for(f"kept_fit_{hash(tuple(map(id, fits)))}", lambda held: held == 0)
    beside = controls.key_for(f"rival_{fits[0].model}", lambda held: held == shown[-1].model)

    def bring_forward() -> None:
        with workspace().changing() as work:
            work.add_fit(fits[st.session_state[which]])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(fits) > 1:
            st.selectbox(
                "Kept results", range(len(fits)), format_func=label, key=which, on_change=bring_forward,
                help="The fit on show. The last twelve are kept.",
            )  # fmt: skip
        if len(shown) > 1:
            others = [name for name in fits[0].fits if name != fits[0].model]
            st.selectbox(
                "Drawn beside it", others, others.index(shown[1].model), lambda name: MODELS[name].title,
                key=beside, on_change=lambda: st.session_state.update(rival=st.session_state[beside]), width=240,
                help="Another model, fitted to the same points with as many free parameters.",
            )  # fmt: skip
        st.button("Remove this fit", on_click=_forget, args=(fits[0],), type="tertiary")


def for_the_page(warning: str) -> str:
    """The library names its option, and the page its control."""
    return re.sub(r" \(separate\)\.$", f": choose Na³ under “{SEPARATE.label}”.", warning)


def _escaped(name: str) -> str:
    """A label is Markdown. Streamlit makes emoji and arrows even of escaped signs, so a joiner parts them."""
    parted = re.sub(r"(?<=:)(?=\S)|(?<=[-<>~])(?=[-=>])", "\N{WORD JOINER}", name)
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", parted)


def link_labels(found: Fit, series: Sequence[Series]) -> dict[tuple[System, float], str]:
    """One for each system and offset that the fit has, which names its series if there are several."""
    names: dict[tuple[System, float], list[str]] = {}
    for one, part in zip(series, found.per_series, strict=True):
        if part.points:
            names.setdefault((part.system, part.voltage_offset), []).append(one.name)
    return {
        settings: "Take these to Explore"
        + (f": {_escaped(first)}" + f" and {len(others)} more" * bool(others)) * (len(names) > 1)
        for settings, (first, *others) in names.items()
    }


def report(fitted: Fitted, keys: Sequence[str]) -> None:
    """`keys` are those of the fitted series."""
    for column, one in zip(st.columns(len(fitted.fits)), fitted.fits, strict=True):
        with column:
            text.table(
                (MODELS[one.model].title.partition(" (")[0], ""),
                [*words.parameter_rows(one), *words.quality_rows(one)],
            )
            text.note(words.held_in_words(one, fitted.series))
            if origin := MODELS[one.model].origin:
                text.note(f"{origin} The errors include the model's own.")
            text.notice("warning", *map(for_the_page, one.warnings))
            parts = {key: part for key, part in zip(keys, one.per_series, strict=True) if part.points}
            for (system, volts), label in list(link_labels(one, fitted.series).items())[:_MOST_LINKS]:
                shift = offset.settings(volts, (key for key, part in parts.items() if part.voltage_offset == volts))
                page_link("explore", label, **vars(system), models=one.model, **shift, guides=False)


def ranking(kept: KeptFit, loaded: Mapping[str, Series]) -> None:
    """The table fills as the rivals are fitted."""
    going = fit_job.going(kept)
    st.fragment(shared.before_sampling(lambda: _table(kept)), run_every=_RANKING_POLL_SECONDS if going else None)()
    if not going and (rivals := fit_job.lacking(kept, [loaded[key] for key in kept.series])):
        with controls.toolbar():
            text.note(f"This ranking lacks {len(rivals)} of the models.")
            st.button("Finish the ranking", on_click=fit_job.start, args=(kept, loaded))


def _table(kept: KeptFit) -> None:
    fits = model_comparison.ranked(kept.fits.values())
    weighted = fits[0].reduced_chi_squared is not None
    rows = [
        (
            rank if model_comparison.applies(one) else "–",
            MODELS[one.model].title,
            _free_in_words(one),
            rounded(one.rms_uF_cm2),
            *[rounded(one.reduced_chi_squared or 0)] * weighted,
            _verdict(one),
        )
        for rank, one in enumerate(fits, 1)
    ]
    count = fits[0].free_count
    text.heading(f"The models, ranked, each with {count} free parameter{'s' * (count != 1)}")
    text.table(("Rank", "Model", "Free", "rms (µF/cm²)", *["χ² per degree of freedom"] * weighted, "Verdict"), rows)


def _verdict(found: Fit) -> str:
    if not model_comparison.applies(found):
        return "Outside its range"
    if not found.describes:
        return "Does not describe the data"
    doubted = found.doubts or any(one.doubts for one in found.per_series)
    return "Fits, with parameters in doubt" if doubted else "Fits"
