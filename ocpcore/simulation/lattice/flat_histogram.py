"""μ(M) from walkers whose number of ions wanders under a bias that keeps its histogram flat."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import leave_one_out, standard_error
from ocpcore.simulation.lattice.method import Method
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.theory import minimized
from ocpcore.units import Floats

REPLICAS = 16
WINDOW_WIDTH = 48
MOST_WINDOWS = 6
_FIRST_ROUND_WORK = 4_000_000_000  # trials times sites, for one walker
VISITS, INSERTIONS, DELETIONS, ENERGY = range(4)

# Any values of these give the right μ(M); these give the least noise for the time.
BULK_WEIGHT = 0.1  # in the estimate, against the first layer, where the metal keeps the potential steady
LEVEL_OFFSET = 2.0  # of Bennett's weights, in k_BT, since empty sites outnumber ions


@dataclass(frozen=True)
class FlatHistogram(Method):
    """Each of `REPLICAS` independent copies covers the range with one walker for each window of it."""

    blocks = 10

    @property
    def windows(self) -> int:
        return min(math.ceil((self.high - self.low) / WINDOW_WIDTH), MOST_WINDOWS)

    @property
    def walkers(self) -> int:
        return REPLICAS * self.windows

    def _window(self, walker: int) -> tuple[int, int]:
        """Neighbouring windows share an end."""
        span, window = self.high - self.low, walker % self.windows
        return self.low + span * window // self.windows, self.low + span * (window + 1) // self.windows

    def _blend(self, sparse: float, dense: float) -> float:
        """A setting that suits the density. In a dense lattice only short hops are ever accepted."""
        return float(np.interp(self.cell.system.density, [0.02, 0.1], [sparse, dense]))

    @cached_property
    def _shares(self) -> Floats:
        exchanges, first_layer = self._blend(0.25, 0.1), self._blend(0.3, 0.6)
        return np.cumsum(
            [exchanges * first_layer, exchanges * (1 - first_layer), exchanges, self._blend(0.47, 0.05)]
        )

    @cached_property
    def _interval(self) -> int:
        """Trials between measurements, each of which passes over the cell."""
        return max(round(self._blend(100, 1000) * math.sqrt(self.cell.sites / 4000)), 20)

    def _samples(self, step: int) -> int:
        """Rounds start short, for early points, and lengthen, for less overhead."""
        trials = 4e9 * min(1 + step / 4, 10) / (self.walkers * (1000 + max(self.cell.sites, 4000)))
        return max(round(self._blend(1, 2) * trials / self._interval), 10)

    @cached_property
    def _effort(self) -> Floats:
        """The histogram to aim for. With few ions bound, μ rests on the noisy bulk and needs more visits."""
        system, ions = self.cell.system, np.arange(self.low, self.high + 1.0)
        bound = minimized.electrode(system, system.reduced_temperature, self.cell.surface_potential(ions)).bound
        return np.asarray(1 + self._blend(12, 2) / (1 + (bound * self.cell.area / 2.5) ** 2))

    def guide(self, ledger: Ledger) -> Arrays:
        """The bias: μ(M) as all walkers have found it so far, shaped like the theory where they have not."""
        correction = np.zeros_like(self.theory)
        if ledger.blocks:
            found = self._estimate(self._by_replica(ledger.kept["ions"].sum(axis=0)).sum(axis=0)) - self.theory
            known = np.flatnonzero(np.isfinite(found))
            if len(known):
                correction = np.interp(np.arange(len(found)), known, found[known])
        return {"bias": self.theory + correction}

    def advance(self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator) -> Chunk:
        from ocpcore.simulation.lattice import kernels
        from ocpcore.simulation.lattice.walker import Walker

        cell, (low, high) = self.cell, self._window(walker)
        start = state["sites"] if state else cell.random_sites(low // 8, rng)
        ions, count, moves = Walker(cell, start, rng), len(start), 0
        sites = np.concatenate([start, np.zeros(high - count, dtype=np.int32)])
        picture = (
            state["picture"].copy() if state else np.zeros(cell.neutral * (low <= cell.neutral <= high), np.int32)
        )
        reference, guess, tilt = np.zeros((3, self.high + 1))
        reference[self.low : -1], guess[self.low : -1] = self.theory / ions.quantum, guide["bias"] / ions.quantum
        tilt[self.low : -1] = np.diff(np.log(self._effort)) / ions.beta
        sums, layers = np.zeros((self.high + 1, 4)), np.zeros(cell.depth)
        weights = np.full(cell.sites, BULK_WEIGHT, dtype=np.float32)
        weights[:: cell.depth] = 1

        def wander(first: int, last: int, samples: int, interval: int = self._interval) -> None:
            nonlocal count, moves
            count, change = kernels.wander(
                *ions.arguments, sites, count, first, last, guess + tilt, self._shares, samples, interval,
                guess + LEVEL_OFFSET / ions.beta, weights, ions.energy, sums, cell.neutral, layers, picture,
            )  # fmt: skip
            ions.energy += change
            moves += samples * interval

        if state:
            wander(low, high, self._samples(step))
        else:
            # The theory's μ(M) is many k_BT off, and a walker under it would never leave one end of its window.
            # So the first round visits each M in turn, which corrects the bias everywhere at once.
            most = _FIRST_ROUND_WORK // cell.sites  # in a huge cell, the burn-in must do the rest
            wander(low, low, 1 + min(300 * low, most) // self._interval)
            interval = min(self._interval, 1 + most // (2 * (high - low)))
            sums[:], layers[:] = 0, 0
            for ion_count in range(low, high + 1):
                wander(ion_count, ion_count, 0)
                guess[ion_count] = ions.field.min()
                wander(ion_count, ion_count, max(self._samples(step) // (high - low + 1), 2), interval)
                if ion_count == low + (high - low) * (walker // self.windows) // (REPLICAS - 1):
                    start = sites[:count].copy()  # replicas go on from all over the window
        # Refer the weights to the theory, so that sums made under different biases add up.
        shift = np.clip(ions.beta * (reference - guess) - LEVEL_OFFSET, -1000, 1000)
        sums[:, INSERTIONS] *= np.exp(shift / 2)
        sums[1:, DELETIONS] *= np.exp(-shift[:-1] / 2)
        sums[:, ENERGY] *= ions.quantum
        window = np.zeros((math.ceil((self.high - self.low) / self.windows) + 1, 4))
        window[: high - low + 1] = sums[low : high + 1]
        after = {"sites": sites[:count] if state else start, "picture": picture}
        return Chunk(after, {"ions": window, "layers": layers}, moves, ions.drift(sites[:count]))

    def _by_replica(self, sums: Floats) -> Floats:
        """From (walker, place in its window, quantity) to (replica, M, side, quantity).

        Side 0 is M and side 1 is M + 1, both from the window that holds the pair.
        """
        parts = []
        for window in range(self.windows):
            low, high = self._window(window)
            own = sums[window :: self.windows]
            parts.append(np.stack([own[:, : high - low], own[:, 1 : high - low + 1]], axis=2))
        return np.concatenate(parts, axis=1)

    def _estimate(self, pairs: Floats) -> Floats:
        """Detailed balance between M and M + 1 gives Z(M + 1)/Z(M) as a ratio of two mean weights."""
        with np.errstate(all="ignore"):
            forward = np.log(pairs[..., 0, INSERTIONS] / pairs[..., 0, VISITS])
            backward = np.log(pairs[..., 1, DELETIONS] / pairs[..., 1, VISITS])
            return np.asarray(self.theory - self.cell.system.reduced_temperature * (forward - backward))

    def chemical_potential(self, ledger: Ledger) -> Floats:
        return self._estimate(leave_one_out(self._by_replica(ledger.kept["ions"].sum(axis=0))))

    def energy_gain(self, ledger: Ledger) -> Floats:
        """Jackknife rows of ⟨E(M + 1)⟩ − ⟨E(M)⟩."""
        pairs = leave_one_out(self._by_replica(ledger.kept["ions"].sum(axis=0)))
        with np.errstate(all="ignore"):
            return np.asarray(np.diff(pairs[..., ENERGY] / pairs[..., VISITS])[..., 0])

    def mixed(self, ledger: Ledger) -> bool:
        """In each half of the run the walkers have covered their windows, and the halves agree."""
        sums = ledger.kept["ions"]
        if len(sums) < 2:
            return False
        halves = np.stack([self._by_replica(half.sum(axis=0)) for half in np.array_split(sums, 2)], axis=1)
        if (halves[..., VISITS] > 0).mean(axis=(0, 2, 3)).min() < 0.9:
            return False
        with np.errstate(all="ignore"):
            rows = np.diff(self._estimate(leave_one_out(halves)), axis=1)[:, 0]
            return bool(np.mean((rows[0] / (standard_error(rows) + 1e-9)) ** 2) < 4)
