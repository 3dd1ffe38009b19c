"""The line that follows a visitor's fit, and its Stop button."""

import time
from collections.abc import Mapping

import streamlit as st

from ocpcore import Series
from ocpcore.measurements.saved_work.work import KeptFit
from ocpcore.runs.run import duration
from ocpcore.theory.models import MODELS
from ocpdash import shared, streamlit_internals
from ocpdash.ui.base import text
from ocpdash.ui.data import fit_job
from ocpdash.ui.data.fit_job import FitJob

# Each poll takes time from the workers, so only a result that may come at once is asked for often.
POLL_SECONDS, QUICK_POLL_SECONDS = 1.0, 0.2


def follow(wanted: KeptFit, loaded: Mapping[str, Series]) -> None:
    """Call it before anything that shows fits. The page is drawn anew for the two on its chart, and at the end."""
    followed = st.session_state.pop("followed_fit", None)  # another tab may have ended and forgotten it
    if (job := fit_job.latest()) and not loaded.keys() >= set(job.kept.series):
        fit_job.forget(job.kept)
    if not (job := fit_job.latest()):
        if followed and not loaded.keys() >= set(followed):
            text.notice("info", "The fit has stopped, because its data were changed or removed.")
        return
    calculation = job.calculation
    going, done = calculation.going, len(job.kept.fits)
    st.session_state["followed_fit"] = going and job.kept.series

    def poll() -> None:
        calculation.watch(streamlit_internals.tab())
        if calculation.going != going or (done < 2 and len(job.kept.fits) > done):
            st.rerun()
        text.progress(*_progress(job))

    # One height whether or not it has the button, so that the charts stand still when the fit ends.
    with st.container(horizontal=True, vertical_alignment="center", key="ocp_fit_status"):
        if going:
            soon = done < 2 and len(job.kept.series) == 1 and shared.pool().visitors <= 4
            st.fragment(shared.before_sampling(poll), run_every=QUICK_POLL_SECONDS if soon else POLL_SECONDS)()
            st.button("Stop", "stop_fit", on_click=calculation.stop, icon=":material/stop:", width=110)
        elif not calculation.problem:
            text.progress(*_outcome(job))
        elif done:
            text.notice("error", f"{MODELS[job.model].title} could not be fitted. {calculation.problem}")
        elif wanted.request == job.kept.request:
            text.notice("error", f"Nothing was fitted. {calculation.problem}")


def _progress(job: FitJob) -> tuple[str, float]:
    title, done, share = MODELS[job.model].title, len(job.kept.fits), job.progress.share
    others, seconds = shared.pool().visitors - 1, time.monotonic() - job.started
    more = f" It began {duration(seconds)} ago." if seconds > 2 else ""
    if others > 0:
        more += f" The workers are shared with {others} other visitor{'s' * (others > 1)}."
    if not job.count:
        return f"Fitting the model “{title}”.{more}", share
    words = (
        f"Comparing the models. Now fitting “{title}”, which is {min(done + 1, job.count)} of {job.count}.{more}"
    )
    return words, min((done + share) / job.count, 1)


def _outcome(job: FitJob) -> tuple[str, float]:
    done = len(job.kept.fits)
    if not done:
        return "The fit was stopped before it had a result.", 0
    if done != job.count:
        return "The fit is kept. Its ranking was stopped, and can be finished under the chart.", 0
    return f"Finished: {done} models were fitted to these points.", 1
