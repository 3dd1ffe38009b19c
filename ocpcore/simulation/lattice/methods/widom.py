"""μ(M) by the paper's protocol: a walker for each fixed M, and insertion at 20 sites (eq. 67)."""

from dataclasses import dataclass

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import FEWEST_PARTS, leave_one_out, standard_error
from ocpcore.simulation.lattice.methods.method import Method
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.units import Floats

PROBES = 20
THERMALISATION = 8000  # trials for each ion
_TRIAL_COST = 20  # nanoseconds, at the least
_PROBE_SEED = 1005_1693  # all walkers must probe the same sites


@dataclass(frozen=True)
class Widom(Method):
    blocks = 24

    @property
    def walkers(self) -> int:
        return self.high - self.low + 1

    @property
    def _trials(self) -> int:
        return max(round(2e10 / (self.walkers * (4000 + self.cell.sites))), 1000)

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        from ocpcore.simulation.lattice.kernels import recorder
        from ocpcore.simulation.lattice.kernels.walker import Walker

        cell, count = self.cell, self.low + walker
        sites = state["sites"] if state else cell.random_sites(count, rng)
        probes = cell.random_sites(min(PROBES, cell.sites), np.random.default_rng(_PROBE_SEED))
        one = Walker(cell, sites, rng, part=part)
        level = self.theory[min(walker, len(self.theory) - 1)] / one.quantum
        sums, layers = part.keep("sums", np.zeros((2, len(probes)))), part.keep("layers", np.zeros(cell.depth))
        neutral = count == cell.neutral
        notes = recorder.begin(cell, self.recorded, count, count, _TRIAL_COST, part)
        accepted = one.hop(self._trials, 0, probes, level, sums, layers[: cell.depth * neutral], part, notes)
        sites = one.ions.sites
        counted = float(step * self._trials >= THERMALISATION * self.high)
        return Chunk(
            {"sites": sites, "picture": sites[: count * neutral]},
            {"probes": counted * sums, "layers": layers, "hops": np.array([accepted, self._trials], dtype=float)},
            self._trials,
            one.drift(count),
            recorder.noted(notes),
        )

    def _blocks(self, ledger: Ledger) -> Floats:
        """Those after the thermalisation."""
        sums = ledger.kept["probes"]
        return np.asarray(sums[sums.any(axis=(1, 2, 3))])

    def _by_site(self, ledger: Ledger) -> Floats:
        """Jackknife rows of eq. 67 at each M and site, in k_BT from the theory; NaN for a site with no visits yet.

        The equation is exact with the density ρ of the cell that holds M + 1 ions, so that is the one used.
        """
        blocks = self._blocks(ledger)
        if len(blocks) < FEWEST_PARTS:
            return np.full((FEWEST_PARTS + 1, len(self.theory), 1), np.nan)
        rows = leave_one_out(blocks)
        with np.errstate(all="ignore"):
            logs = np.log(rows[:, 1:, 0] / rows[:, :-1, 1])
        return np.where(np.isfinite(logs).all(axis=0), logs, np.nan)

    def chemical_potential(self, ledger: Ledger) -> Floats:
        return np.asarray(
            self.theory + self.cell.system.reduced_temperature * _mean_over_sites(self._by_site(ledger))
        )

    def warnings(self, ledger: Ledger) -> list[str]:
        """Every site must give the same μ. Where they do not, rare configurations have been missed."""
        sites = self._by_site(ledger)
        departure = sites - _mean_over_sites(sites)[..., None]
        astray = np.flatnonzero(_mean_over_sites((departure[0] / (standard_error(departure) + 1e-9)) ** 2) > 9)
        if not len(astray):
            return []
        counts = ", ".join(str(self.low + index) for index in astray)
        return [
            f"The insertion sites disagree at M = {counts}, so the errors there are too small. flat-histogram is "
            "safer."
        ]

    def mixed(self, ledger: Ledger) -> bool:
        """There are blocks enough, and ions have come and gone at a quarter of the probes or more."""
        blocks = self._blocks(ledger)
        return len(blocks) >= 12 and bool(((blocks[:, 1:, 0] > 0).mean(axis=0) > 0.5).mean() >= 0.25)


def _mean_over_sites(values: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.asarray(np.nansum(values, axis=-1) / np.isfinite(values).sum(axis=-1))
