"""A visitor's fit in the background: the chosen model, then its rivals. Each result is kept as it comes."""

import time
from collections.abc import Mapping, Sequence
from functools import partial
from weakref import WeakKeyDictionary

from ocpcore import Series
from ocpcore.measurements.fitting import fit_model, model_comparison, request
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.measurements.saved_work.work import KeptFit
from ocpcore.runs.scheduling.calculation import Pause
from ocpcore.theory.models import MODELS
from ocpdash import shared
from ocpdash.ui.data.workspace import Workspace, workspace


def lacking(kept: KeptFit, series: Sequence[Series]) -> list[str]:
    """The rivals that have yet to be fitted."""
    rivals = model_comparison.rivals_of(kept.fits[kept.model], series, kept.system)
    return [name for name in rivals if name not in kept.fits]


class FitJob:
    """Makes the fits that `kept` lacks. `model` is the one under way, and `count` that of all, once it is known."""

    def __init__(self, kept: KeptFit, series: Sequence[Series]) -> None:
        self.kept, self.model, self.count = kept, kept.model, 0
        self.progress, self.started = Progress(), time.monotonic()
        # Only the calculation's thread holds the workspace and the series, so they go when it ends.
        self.calculation = shared.pool().calculate(shared.visitor(), partial(self._fit_all, workspace(), series))

    def _fit_all(self, own: Workspace, series: Sequence[Series], pause: Pause) -> None:
        kept = self.kept
        if not kept.fits:
            self.progress, free = Progress(pause), request.all_free(kept.free, kept.separate)
            theory = MODELS[kept.model]
            found = fit_model(
                series, kept.system, theory, kept.model, free, kept.separate, kept.range, self.progress
            )
            pause()
            with own.changing() as work:
                if not work.series().keys() >= set(kept.series):  # they were removed or changed meanwhile
                    self.calculation.stop()
                    return
                kept.keep(found)
                work.add_fit(kept)
        found, rivals = kept.fits[kept.model], lacking(kept, series)
        self.count = len(kept.fits) + len(rivals)
        try:
            for name in rivals:
                self.model, self.progress = name, Progress(pause)
                kept.keep(model_comparison.fit_rival(found, name, series, kept.system, kept.range, self.progress))
        finally:
            own.save()


_jobs = WeakKeyDictionary[Workspace, FitJob]()


def latest() -> FitJob | None:
    """The visitor's, whichever of their tabs began it. It may have ended."""
    return _jobs.get(workspace())


def going(kept: KeptFit) -> bool:
    job = latest()
    return bool(job and job.calculation.going and job.kept.request == kept.request)


def start(kept: KeptFit, loaded: Mapping[str, Series]) -> None:
    """It takes the place of any other that the visitor has going."""
    if not going(kept):
        _jobs[workspace()] = FitJob(kept, [loaded[key] for key in kept.series])


def forget(kept: KeptFit) -> None:
    """End the job, if it is for this fit."""
    if (job := latest()) and job.kept is kept:
        job.calculation.stop()
        _jobs.pop(workspace(), None)
