"""μ(M) from walkers whose number of ions wanders under a bias that keeps its histogram flat."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.estimators import standard_error
from ocpcore.simulation.lattice.methods import free_energy_fit, smoothing
from ocpcore.simulation.lattice.methods.free_energy_fit import ENERGY, VISITS
from ocpcore.simulation.lattice.methods.method import REPLICAS, Windowed
from ocpcore.simulation.lattice.model.move_plan import is_cold, keeps_field, ladder, plan_moves
from ocpcore.simulation.lattice.model.scales import BulkScales
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice, per_step
from ocpcore.theory import closed_forms
from ocpcore.units import Floats

# In the move plan's units: a first round's work for each window, and the most for a whole survey.
_ROUND_WORK, _SURVEY_WORK = 4e7, 6e8
_SURVEYED_PARTS = 4  # of a window; a replica surveys one
_LEAST_EFFORT = 0.25  # of the mean, since walkers must pass through every M


@dataclass(frozen=True)
class FlatHistogram(Windowed):
    """In a cold cell the walkers also climb a ladder of temperatures. Its rung 0 is the system's own."""

    @cached_property
    def _heats(self) -> Floats:
        return ladder(self.cell)[:, None]

    @cached_property
    def _reference(self) -> Floats:
        """A rough energy from `low` − 1 to `high` + 1. Sums refer to it, so those of different biases add up."""
        cell = self.cell
        below = cell.theory(np.linspace(0, self.low, 33)[1::2]).mean() * self.low
        bulk = cell.neutral - closed_forms.bound_density(cell.system) * cell.area
        start = below + bulk * BulkScales.of(cell.system).correlation - self.theory[0]
        return np.cumsum(np.r_[start, np.pad(self.theory, 1, "edge")])

    def _by_replica(self, sums: Floats) -> Floats:
        """From (walker, rung, place in its window, quantity) to (replica, rung, M, quantity)."""
        pooled = np.zeros((REPLICAS, sums.shape[1], self.high - self.low + 1, sums.shape[-1]))
        for window in range(self.windows):
            low, high = self._window(window)
            pooled[:, :, low - self.low : high - self.low + 1] += sums[window :: self.windows, :, : high - low + 1]
        return pooled

    def _rows(self, blocks: Iterable[Floats]) -> Floats:
        return free_energy_fit.pool(np.stack([self._by_replica(block) for block in blocks]))

    def guide(self, ledger: Ledger) -> Arrays:
        """`free` is βF(rung, M) beyond the reference, as all walkers have found it so far."""
        if not ledger.blocks:
            free = np.zeros((len(self._heats), self.high - self.low + 1))
            return {
                "free": free,
                "effort": free[0] + 1,
                "tether": np.zeros(self.windows),
                "shares": np.ones(self.windows),
            }
        # The burn-in counts a little, for the states that nothing else has reached.
        everything = sum(block["states"] for block in ledger.blocks)
        rows = self._rows([ledger.kept["states"].sum(axis=0) + 0.1 * everything])
        free = free_energy_fit.free_energies(rows)
        steps = np.diff(free[:, 0])
        effort = self._effort(steps, rows[0, 0, :, VISITS])
        tether, shares = self._tether(ledger, steps, effort), self._shares(ledger, effort)
        return {"free": free[0], "effort": effort, "tether": tether, "shares": shares}

    def _effort(self, steps: Floats, visits: Floats) -> Floats:
        """The visits to aim for at each M, with a mean of one: most where C needs most for its precision."""
        heat = self.cell.system.reduced_temperature
        with np.errstate(all="ignore"):
            capacitance = smoothing.capacitance(self.theory + heat * steps, heat)
            need = (standard_error(capacitance) / capacitance[0]) ** 2 * visits[1:-1]
        if not (np.isfinite(need).all() and np.median(need) > 0):
            return np.ones_like(visits)
        need = np.convolve(np.pad(np.minimum(need, np.quantile(need, 0.9)), 3, "edge"), [1, 2, 3, 2, 1], "valid")
        return np.asarray(_LEAST_EFFORT + (1 - _LEAST_EFFORT) * need / need.mean())

    def _shares(self, ledger: Ledger, effort: Floats) -> Floats:
        """Each window's part of a round's work, with a mean of one. A window that is slow to cross gets more."""
        recent = ledger.kept["states"][len(ledger.kept["states"]) // 2 :, :, 0, :, VISITS].sum(axis=0)
        shares = np.zeros(self.windows)
        for window in range(self.windows):
            low, high = np.subtract(self._window(window), self.low)
            missed = (recent[window :: self.windows, : high - low + 1] == 0).mean()
            shares[window] = effort[low : high + 1].mean() * (1 + 20 * missed)
        return np.asarray(shares / shares.mean())

    def _tether(self, ledger: Ledger, steps: Floats, effort: Floats) -> Floats:
        """For each window, the stiffness of springs that spread its replicas over it while the bias is in doubt.

        A bias that is a few k_BT off at each M herds all walkers to one end, where they learn nothing of the rest.
        """
        doubt = standard_error(steps) ** 2
        visits = self._by_replica(ledger.blocks[-1]["states"])[:, 0, :, VISITS].sum(axis=0) / effort
        tether = np.zeros(self.windows)
        for window in range(self.windows):
            own = slice(*np.subtract(self._window(window), self.low))
            neglected = visits[own].min() < 0.05 * visits[own].mean()
            if neglected or len(ledger.blocks) == 1:
                tether[window] = np.clip(np.quantile(doubt[own], 0.9), 0.1 * (len(ledger.blocks) > 1), 1) / 2
        return tether

    def _steering(self, walker: int, guide: Arrays) -> tuple[Floats, Floats, Floats]:
        """A walker's bias, levels and energies. See `moves.Guide`."""
        (low, high), heats = np.subtract(self._window(walker), self.low), self._heats
        energies, own = self._reference[low : high + 3], slice(low, high + 1)
        astray = np.arange(high - low + 1) - (high - low) * (walker // self.windows) / (REPLICAS - 1)
        bias = guide["free"][:, own] + energies[1:-1] / heats + np.log(guide["effort"][own])
        bias -= guide["tether"][walker % self.windows] / 2 * astray**2
        bias[0] += math.log(2)  # the system's own rung gets twice the visits
        # Bennett's weights are centred above μ, since empty sites outnumber ions; more so for random probes.
        centre = np.full((len(heats), self.high - self.low + 2), 2.0 if keeps_field(self.cell) else 4.0)
        centre[:, 1:-1] += np.diff(guide["free"])
        return np.ascontiguousarray(bias), np.diff(energies) + centre[:, low : high + 2] * heats, energies

    def _surveyed(self, walker: int) -> np.ndarray:
        """Half of the replicas go up and half down, so that their lags cancel."""
        (low, high), replica = self._window(walker), walker // self.windows
        part = replica * _SURVEYED_PARTS // REPLICAS
        first, last = (low + (high - low) * end // _SURVEYED_PARTS for end in (part, part + 1))
        return np.arange(first, max(last, first + 1))[:: 1 if replica % 2 else -1].copy()

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        from ocpcore.simulation.lattice.kernels import flat_histogram_walk, moves, recorder
        from ocpcore.simulation.lattice.kernels.walker import Walker

        cell, how, (low, high) = self.cell, plan_moves(self.cell), self._window(walker)
        neutral = np.zeros(cell.neutral * (low <= cell.neutral <= high), np.int32)
        start = state or {"sites": neutral[:0], "rung": np.array(0), "picture": neutral}
        one = Walker(cell, start["sites"], rng, high, keeps_field(cell), part)
        now = np.zeros(len(moves.COUNTERS), np.int64)
        now[moves.COUNT], now[moves.RUNG] = len(start["sites"]), start["rung"]
        now = part.keep("now", now)
        bias, levels, energies = self._steering(walker, guide)
        bias, levels = part.keep("bias", bias), part.keep("levels", levels / one.quantum)
        lead = moves.Guide(low, bias, levels, energies / one.quantum)
        shape = len(bias), math.ceil((self.high - self.low) / self.windows) + 1, free_energy_fit.QUANTITIES
        sums, layers = part.keep("sums", np.zeros(shape)), part.keep("layers", np.zeros(cell.depth))
        tally = flat_histogram_walk.Tally(
            sums, one.energy, cell.neutral, layers, part.keep("picture", start["picture"].copy())
        )
        # Rounds start short, for early points, and lengthen, for less overhead.
        work = _ROUND_WORK / REPLICAS * min(1 + step / 4, 10) * (2 if is_cold(cell) else 1)
        notes = recorder.begin(cell, self.recorded, low, high, how.sweep_cost, part)
        arguments = one.ions, how, lead, tally, now, one.random, notes
        if state:
            work = float(work * guide["shares"][walker % self.windows])
            part.until_done("wandered", partial(flat_histogram_walk.walk, *arguments, high, work))
        else:
            counts, marks = self._surveyed(walker), part.keep("marks", np.zeros(2))
            cost = one.move_cost * (1 if keeps_field(cell) else moves.FORCED_TRIALS)
            for _, wanted in part.steps("forced", int(counts[0]), per_step(cost)):
                moves.force(one.ions, now, one.random, wanted)
            work = min(1.5 * work * math.sqrt(len(bias)), _SURVEY_WORK / self.walkers)
            part.until_done("surveyed", partial(flat_histogram_walk.survey, *arguments, counts, marks, work))
        count, rung, one.change[...], sweeps = now[: moves.MOVED].tolist()
        drift = one.drift(count)
        sums[..., ENERGY] *= one.quantum  # nothing pauses after this, so it is done once
        after = {"sites": one.ions.sites[:count], "rung": np.array(rung), "picture": tally.picture}
        trials = sweeps * (how.hops + how.exchanges)
        return Chunk(after, {"states": sums, "layers": layers}, trials, drift, recorder.noted(notes))

    def _estimate(self, blocks: Iterable[Floats]) -> Floats:
        """Jackknife rows of μ(M), not finite where M or M + 1 has too few visits on rung 0."""
        rows = self._rows(blocks)
        steps = np.diff(free_energy_fit.free_energies(rows)[:, 0])
        steps = np.where(np.isfinite(free_energy_fit.ion_links(rows[:, 0])), steps, np.nan)
        return np.asarray(self.theory + self.cell.system.reduced_temperature * steps)

    def chemical_potential(self, ledger: Ledger) -> Floats:
        """Until the walkers have reached every M, the survey counts too, so that its points do not vanish."""
        found = super().chemical_potential(ledger)
        return found if np.isfinite(found).all() else self._estimate([block["states"] for block in ledger.blocks])

    def _coverage(self, blocks: Floats) -> float:
        return float((self._by_replica(blocks.sum(axis=0))[..., VISITS] > 0).mean(axis=(0, 2)).min())

    def energy_gain(self, ledger: Ledger) -> Floats:
        rows = self._rows(ledger.kept["states"][:, :, :1])[:, 0]
        with np.errstate(all="ignore"):
            return np.asarray(np.diff(rows[..., ENERGY] / rows[..., VISITS]))
