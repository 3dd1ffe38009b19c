"""The other models, fitted to the same points with as many free parameters, and their ranking."""

from collections.abc import Iterable, Sequence

from ocpcore.measurements.fitting.fits import fit_model
from ocpcore.measurements.fitting.prediction import kelvins_of
from ocpcore.measurements.fitting.progress import Progress
from ocpcore.measurements.fitting.request import OFFSET
from ocpcore.measurements.fitting.result import Fit
from ocpcore.measurements.series import Series
from ocpcore.system import System
from ocpcore.theory.models import MODELS

_LEAST_IN_RANGE = 0.5


def _freedom(found: Fit, model: str) -> tuple[list[str], list[str]] | None:
    """The free and the separate parameters that match those of a fit in number, if the model has enough.

    A mean-field model has no γ, so it frees the first that is still fixed of ε, Na³ and the Stern layer's a.
    """
    own = list(dict.fromkeys(name for one in found.per_series for name in one.parameters))
    wanted = [*(name for name, estimate in found.parameters.items() if estimate.error is not None), *own]
    lacks = MODELS[model].lacks
    spare: list[str] = [name for name in ("epsilon", "density") if name not in (*lacks, *wanted)]
    spare += ["diameter"] * (OFFSET not in lacks)
    free, separate = [], []
    for name in wanted:
        if name in lacks and not spare:
            return None
        free.append(spare.pop(0) if name in lacks else name)
        separate += free[-1:] * (name in own)
    return free, separate


def rivals_of(found: Fit, series: Sequence[Series], system: System) -> list[str]:
    """The models that can be set beside a fit, its `foil` first."""
    frozen = any((kelvins_of(one, system) == 0).any() for one in series)
    able = [name for name, model in MODELS.items() if _freedom(found, name) and not (frozen and model.needs_heat)]
    return sorted((name for name in able if name != found.model), key=lambda name: name != foil(found))


def foil(found: Fit) -> str:
    """The lattice gas or, beside a mean-field fit, the full theory."""
    return "minimized" if "gamma" in MODELS[found.model].lacks else "lattice-gas"


def fit_rival(
    found: Fit,
    model: str,
    series: Sequence[Series],
    system: System,
    ends: Sequence[float] = (),
    progress: Progress | None = None,
) -> Fit:
    """`model` is one of `rivals_of(found)`, and the rest is what `found` was made from."""
    freedom = _freedom(found, model)
    assert freedom is not None
    return fit_model(series, system, MODELS[model], model, *freedom, ends, progress)


def applies(found: Fit) -> bool:
    return found.share_in_range >= _LEAST_IN_RANGE


def ranked(fits: Iterable[Fit]) -> list[Fit]:
    """Best first, by χ² or else by rms. Those that were fitted mostly outside their range come last."""
    return sorted(fits, key=lambda one: (not applies(one), one.reduced_chi_squared or one.rms_uF_cm2))
