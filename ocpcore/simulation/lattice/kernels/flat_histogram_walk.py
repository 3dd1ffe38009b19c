"""The compiled walks of the flat histogram, and what they measure after every sweep."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import fused, lean
from ocpcore.simulation.lattice.kernels import energies
from ocpcore.simulation.lattice.kernels.energies import Ions, Z
from ocpcore.simulation.lattice.kernels.metropolis import Random, fermi
from ocpcore.simulation.lattice.kernels.moves import (
    CHANGE,
    COUNT,
    MADE,
    RUNG,
    STAY,
    STRETCH,
    SWEEPS,
    Counters,
    Guide,
    climb,
    force,
    scale,
    sweep,
    work_done,
)
from ocpcore.simulation.lattice.kernels.recorder import Recorder, note
from ocpcore.simulation.lattice.methods.free_energy_fit import (
    COLDER,
    DELETIONS,
    ENERGY,
    INSERTIONS,
    PROBES,
    VISITS,
    WARMER,
)
from ocpcore.simulation.lattice.model.move_plan import MovePlan
from ocpcore.simulation.lattice.model.tables import OWN, TAKEN, Integers
from ocpcore.units import Floats

Single = np.float32
# A survey's marks: the theory's ERROR in μ, and the work done when the walker had BEGUN to hold its pair.
_ERROR, _BEGUN = range(2)


class Tally(NamedTuple):
    """`sums` is over (rung, state, quantity). On rung 0 at M = `neutral`, `layers` counts the ions and `picture`
    keeps them. The energy was `start` when the walker's CHANGE was zero."""

    sums: Floats
    start: float
    neutral: int
    layers: Floats
    picture: Integers


@fused
def _weigh_sites(
    field: Integers, weights: NDArray[Single], into: Single, out: Single, rate: Single
) -> tuple[float, float]:
    """Bennett's weights of all insertions, around the level `into`, and of all deletions, around `out`."""
    zero = insertions = deletions = Single(0)
    for site in range(len(field)):
        taken = field[site] >= TAKEN
        excess = out - Single(np.int32(field[site] - OWN)) if taken else Single(field[site]) - into
        term = weights[site] * fermi(excess * rate)
        insertions += zero if taken else term
        deletions += term if taken else zero
    return float(insertions), float(deletions)


@fused
def _weigh_ions(rows: Integers, count: int, bulk_weight: Single, out: Single, rate: Single) -> float:
    """The same for the deletions of a cell with no field."""
    total = Single(0)
    for ion in range(np.uint64((count + 7) & -8)):
        weight = bulk_weight if rows[Z, ion] else Single(1)
        term = weight * fermi((out - Single(rows[energies.ENERGY, ion])) * rate)
        total += term if np.int32(ion) < np.int32(count) else Single(0)
    return float(total)


@lean
def _measure(ions: Ions, plan: MovePlan, guide: Guide, tally: Tally, now: Counters) -> None:
    count, rung, betas = now[COUNT], now[RUNG], plan.betas
    state, energy = count - guide.first, tally.start + now[CHANGE]
    sums, rate = tally.sums[rung, state], Single(betas[rung] / math.log(2))
    sums[VISITS] += 1
    sums[ENERGY] += energy
    out, into = Single(guide.levels[rung, state]), Single(guide.levels[rung, state + 1])
    if len(ions.field):
        insertions, deletions = _weigh_sites(ions.field, plan.weights, into, out, rate)
        sums[PROBES] += 1
        sums[INSERTIONS] += insertions * scale(guide, rung, state + 1, betas[rung])
    else:
        deletions = _weigh_ions(ions.rows, count, plan.weights[1], out, rate)
    sums[DELETIONS] += deletions / scale(guide, rung, state, betas[rung])
    for other, quantity in ((rung + 1, WARMER), (rung - 1, COLDER)):
        if 0 <= other < len(betas):
            exponent = (betas[rung] - betas[other]) * (energy - guide.energies[state + 1]) / 2
            sums[quantity] += math.exp(exponent) if exponent < 600 else math.inf  # which leaves the link out
    if count == tally.neutral and rung == 0:
        for ion in range(count):
            tally.layers[ions.places[ions.sites[ion], Z]] += 1
            tally.picture[ion] = ions.sites[ion]


@lean
def walk(
    ions: Ions, plan: MovePlan, guide: Guide, tally: Tally, now: Counters, random: Random,
    recorder: Recorder, high: int, work: float, step: float,
) -> bool:  # fmt: skip
    """Sample from the guide's first M up to `high`, on every rung, until so much `work` is done.

    One call does a `step` of that work, and says whether it was the last.
    """
    pause = work_done(plan, now) + step
    while now[STRETCH] or work_done(plan, now) < work:
        if work_done(plan, now) >= pause:
            return False
        if sweep(ions, plan, guide, tally.sums, now, random, guide.first, high, pause):
            climb(plan, guide, tally.start + now[CHANGE], now, random)
            _measure(ions, plan, guide, tally, now)
            if now[RUNG] == 0:
                note(ions, now[COUNT], recorder, now[SWEEPS] - 1)
    return True


@lean
def survey(
    ions: Ions, plan: MovePlan, guide: Guide, tally: Tally, now: Counters, random: Random,
    recorder: Recorder, counts: NDArray[np.int64], marks: Floats, work: float, step: float,
) -> bool:  # fmt: skip
    """A rough μ(M) at each of `counts`, on each rung from the warmest down. It writes over the guide.

    The theory's can be tens of k_BT off, and a walker under it would never leave one end of its window. So each
    pair M, M + 1 is held in turn, while μ is nudged toward whichever of the two the walker is not at: for one stay
    to settle, and one to measure. It goes in steps, as `walk` does, and keeps its two `marks` between them.
    """
    rungs, pause = len(plan.betas), work_done(plan, now) + step
    share = work / ((len(counts) + 1) * rungs)
    for stay in range(now[STAY], 2 * rungs * len(counts)):
        count, rung, measuring = counts[stay // (2 * rungs)], rungs - 1 - stay // 2 % rungs, stay % 2
        if not (measuring or now[MADE] or now[STRETCH]):
            force(ions, now, random, min(max(now[COUNT], count), count + 1))
            now[RUNG], marks[_BEGUN] = rung, work_done(plan, now)
        state, beta, bias = count - guide.first, plan.betas[rung], guide.bias[rung]
        theory = guide.energies[state + 2] - guide.energies[state + 1]
        span = share * (1 + rungs) if stay < 2 else share  # the first starts from nothing
        sums, nudge = (tally.sums, 0.2) if measuring else (tally.sums[:0], 1.0)
        end = marks[_BEGUN] + span * (1 + measuring) / 2
        while now[STRETCH] or now[MADE] <= measuring or work_done(plan, now) < end:
            if work_done(plan, now) >= pause:
                return False
            bias[state + 1] = bias[state] + beta * (theory + marks[_ERROR])
            if sweep(ions, plan, guide, sums, now, random, count, count + 1, pause):
                marks[_ERROR] += (nudge if now[COUNT] == count else -nudge) / beta
                now[MADE] += 1
                if measuring:
                    _measure(ions, plan, guide, tally, now)
                    if rung == 0:
                        note(ions, now[COUNT], recorder, now[SWEEPS] - 1)
                else:
                    guide.levels[rung, state : state + 3] = theory + marks[_ERROR]
        now[STAY], now[MADE] = stay + 1, 0
    return True
