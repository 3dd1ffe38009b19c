"""From μ(M) to an electrode's capacitance."""

import numpy as np

from ocpcore.units import Floats

# The half-width of the fit, in k_BT. No feature of M(μ) is much narrower than k_BT.
WIDTH = 2.0
MOST_IONS = 24
DESCRIPTION = (
    f"Eq. 69 on a cubic fit of M against μ over ±{WIDTH:g} kT, with parabolic weights. "
    "Where that holds four points or fewer, as in the collapse, nothing is smoothed."
)


def capacitance(chemical_potential: Floats, temperature: float) -> Floats:
    """ΔM/Δμ between each μ(M) and the next, for every row of μ. Row 0 places the windows."""
    mu = chemical_potential / (WIDTH * temperature)
    lower = np.arange(mu.shape[1] - 1)
    steps = np.arange(-MOST_IONS + 1, MOST_IONS + 1)
    members = np.clip(lower[:, None] + steps, 0, mu.shape[1] - 1)
    middle = (mu[0, :-1] + mu[0, 1:]) / 2
    weights = np.maximum(1 - (mu[0, members] - middle[:, None]) ** 2, 0) * (members == lower[:, None] + steps)
    smoothed = np.flatnonzero((weights > 0.01).sum(axis=1) > 4)
    with np.errstate(divide="ignore"):
        slope = 1 / np.diff(mu)
    used = weights.any(axis=0)
    x = mu[:, members[smoothed][:, used]] - middle[smoothed, None]
    powers = [np.broadcast_to(weights[smoothed][:, used], x.shape)]
    for _ in range(6):
        powers.append(powers[-1] * x)
    moments = np.stack([power.sum(axis=-1) for power in powers], axis=-1)
    normal = moments[..., np.add.outer(range(4), range(4))]
    right = np.stack([(power * steps[used]).sum(axis=-1) for power in powers[:4]], axis=-1)
    _, linear, square, cube = np.moveaxis(np.linalg.solve(normal, right[..., None])[..., 0], -1, 0)
    a, b = mu[:, smoothed] - middle[smoothed], mu[:, smoothed + 1] - middle[smoothed]
    slope[:, smoothed] = linear + square * (a + b) + cube * (a * a + a * b + b * b)
    return np.asarray(slope / (WIDTH * temperature))
