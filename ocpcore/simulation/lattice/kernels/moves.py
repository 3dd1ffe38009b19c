"""The compiled moves of a walker whose number of ions M, and whose rung on a ladder of temperatures, may change."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import inline, lean, random_bits, uniform
from ocpcore.simulation.lattice.kernels.energies import (
    NOWHERE,
    Index,
    Ions,
    X,
    Y,
    Z,
    energy_at,
    energy_of,
    move,
    share_of,
)
from ocpcore.simulation.lattice.kernels.metropolis import Random, accepted, below, fermi, wrapped
from ocpcore.simulation.lattice.kernels.simd import first_outside
from ocpcore.simulation.lattice.methods.free_energy_fit import INSERTIONS, PROBES
from ocpcore.simulation.lattice.model.move_plan import MovePlan
from ocpcore.simulation.lattice.model.tables import OWN, TAKEN
from ocpcore.units import Floats

# A walker's COUNT of ions, its RUNG, the CHANGE in its energy, its SWEEPS and the ions that it has MOVED.
# To go on after a pause: the STRETCH at which a scan broke off, a survey's STAY, and the sweeps MADE in that stay.
Counters = NDArray[np.int64]
COUNTERS = COUNT, RUNG, CHANGE, SWEEPS, MOVED, STRETCH, STAY, MADE = range(8)

_SURFACE_SHARE = 0.4  # of the trial sites; the rest are anywhere
_STRETCH_SITES = 512  # sites that share a demon
_NEVER = -1e100
FORCED_TRIALS = 32  # random sites, of which `force` takes the best


class Guide(NamedTuple):
    """For the states s = M − `first` of a window. A configuration has the weight exp(`bias[rung, s]` − βE).

    Link s joins state s − 1 to state s. Its insertions and deletions are weighed around `levels[rung, s]`, and
    then referred to `energies[s + 1]`, a rough energy of state s that is the same in every round.
    """

    first: int
    bias: Floats
    levels: Floats
    energies: Floats


@inline
def scale(guide: Guide, rung: Index, link: Index, beta: float) -> float:
    """What refers the weight of an insertion. That of a deletion is divided by it."""
    rough = guide.energies[link + 1] - guide.energies[link]
    return math.exp(beta * (rough - np.float32(guide.levels[rung, link])) / 2)


@inline
def work_done(plan: MovePlan, now: Counters) -> float:
    return plan.sweep_cost * now[SWEEPS] + plan.move_cost * now[MOVED]


@inline
def _book(now: Counters, gained: int, change: Index) -> None:
    now[COUNT] += gained
    now[CHANGE] += change
    now[MOVED] += 1


@inline
def _offer(
    ions: Ions, now: Counters, ion: Index, new: Index, energy: Index, beta: float, odds: float, bits: Index
) -> None:
    """Offer an ion the site of the last `energy_at`, which gave this energy."""
    if energy < TAKEN:
        energy -= share_of(ions, ion, new)
        change = energy - energy_of(ions, ion)
        if accepted(beta * change + odds, bits):
            move(ions, now[COUNT], ion, new, energy)
            _book(now, 0, change)


@lean
def _hop_in_field(ions: Ions, plan: MovePlan, now: Counters, random: Random) -> None:
    count, beta, field = now[COUNT], plan.betas[now[RUNG]], ions.field
    for _ in range(plan.hops if count else 0):
        bits = random_bits(random)
        ion, step = np.uint64(below(bits, count)), bits & np.uint64(len(plan.steps) - 1)
        old = np.uint32(ions.sites[ion])
        new = np.uint32(plan.neighbours[old, step])
        change = np.int64(field[new]) - field[old] + plan.bonds[np.uint16(ions.places[old, Z]), step]
        if accepted(beta * change, bits) and field[new] < TAKEN:
            move(ions, count, np.int64(ion), np.int64(new), np.int64(0))
            _book(now, 0, change)


@lean
def _hop_by_sums(ions: Ions, plan: MovePlan, now: Counters, random: Random) -> None:
    side, count, beta = ions.side, now[COUNT], plan.betas[now[RUNG]]
    for _ in range(plan.hops if count else 0):
        bits = random_bits(random)
        ion, step = below(bits, count), bits & np.uint64(len(plan.steps) - 1)
        z = ions.rows[Z, ion] + plan.steps[step, Z]
        if 0 <= z < ions.depth:
            x = wrapped(ions.rows[X, ion] + plan.steps[step, X], side)
            y = wrapped(ions.rows[Y, ion] + plan.steps[step, Y], side)
            new = (x * side + y) * ions.depth + z
            _offer(ions, now, ion, new, energy_at(ions, count, new), beta, 0.0, bits)


@inline
def _gain_and_loss(guide: Guide, now: Counters, low: int, high: int) -> tuple[float, float]:
    """What the bias gives for one ion more, and for one less."""
    bias, state = guide.bias[now[RUNG]], now[COUNT] - guide.first
    gain = bias[state + 1] - bias[state] if now[COUNT] < high else _NEVER
    return gain, bias[state - 1] - bias[state] if now[COUNT] > low else _NEVER


@lean
def _exchange(
    ions: Ions, plan: MovePlan, guide: Guide, sums: Floats, now: Counters, random: Random, low: int, high: int
) -> None:
    """Insertions, deletions and leaps across the cell. Unless `sums` is empty, each trial site is also a probe."""
    area, depth, rung = ions.side**2, ions.depth, now[RUNG]
    beta, rate = plan.betas[rung], np.float32(plan.betas[rung] / math.log(2))
    in_bulk = (1 - _SURFACE_SHARE) / (area * depth)
    on_surface = in_bulk + _SURFACE_SHARE / area
    log_chances = math.log(on_surface), math.log(in_bulk)
    worth = plan.weights[0] / on_surface, plan.weights[1] / in_bulk
    count, state, gain, loss, referred = -1, 0, 0.0, 0.0, 0.0
    for _ in range(plan.exchanges):
        if count != now[COUNT]:
            count, state = now[COUNT], now[COUNT] - guide.first
            gain, loss = _gain_and_loss(guide, now, low, high)
            gain, loss = gain - math.log(count + 1), loss + math.log(max(count, 1))
            referred = scale(guide, rung, state + 1, beta)
        choice, bits = random_bits(random), random_bits(random)
        kind, ion = choice >> np.uint64(61), below(bits, count)  # of 8 kinds, 3 delete, 3 insert and 2 leap
        back = log_chances[min(ions.places[ions.sites[ion], Z], 1)] if count else 0.0
        if kind < 3:
            if count and accepted(-beta * energy_of(ions, ion) - back - loss, bits):
                _book(now, -1, -energy_of(ions, ion))
                move(ions, count, ion, np.int64(NOWHERE), np.int64(0))
            continue
        surface = (choice >> np.uint64(32)) & np.uint64(0xFFFFFF) < _SURFACE_SHARE * 2**24
        new = below(choice, area) * depth if surface else below(choice, area * depth)
        layer, energy = min(ions.places[new, Z], 1), energy_at(ions, count, new)
        if len(sums):
            weight = fermi((np.float32(energy) - np.float32(guide.levels[rung, state + 1])) * rate)
            sums[rung, state, PROBES] += 1
            sums[rung, state, INSERTIONS] += referred * worth[layer] * weight * (energy < TAKEN)
        if kind < 6:
            if accepted(beta * energy + log_chances[layer] - gain, bits) and energy < TAKEN:
                move(ions, count, count, new, energy)
                _book(now, 1, energy)
        elif count:
            _offer(ions, now, ion, new, energy, beta, log_chances[layer] - back, bits)


@lean
def _scan(
    ions: Ions, plan: MovePlan, guide: Guide, now: Counters, random: Random, low: int, high: int, pause: float
) -> None:
    """Offer every site in turn to gain or lose its ion, which needs the field.

    A cold bulk has room for an ion rarely and briefly, and random trials nearly always miss the moment. Here
    Creutz's demon pays for each change and takes each gain, so that finding the next is one comparison a site.
    """
    field, beta = ions.field, plan.betas[now[RUNG]]
    first, now[STRETCH] = now[STRETCH], 0
    for stretch in range(first, -(-len(field) // _STRETCH_SITES)):
        if stretch > first and work_done(plan, now) >= pause:  # in a large, hot cell one scan takes seconds
            now[STRETCH] = stretch
            return
        site, end = stretch * _STRETCH_SITES, min((stretch + 1) * _STRETCH_SITES, len(field))
        demon = -math.log(1 - uniform(random))
        while True:
            gain, loss = _gain_and_loss(guide, now, low, high)
            cheap = np.int32(math.ceil(min(max((gain + demon) / beta, -TAKEN), TAKEN)))
            dear = np.int32(OWN + math.floor(min(max(-(loss + demon) / beta, -TAKEN), TAKEN)))
            site = first_outside(field, site, end, cheap, dear)
            if site == end:
                break
            count, empty = now[COUNT], field[site] < TAKEN
            ion, change = (count, np.int64(field[site])) if empty else (0, np.int64(OWN - field[site]))
            while not empty and ions.sites[ion] != site:
                ion += 1
            move(ions, count, ion, site if empty else np.int64(NOWHERE), np.int64(0))
            _book(now, 1 if empty else -1, change)
            demon += (gain if empty else loss) - beta * change
            site += 1


@lean
def sweep(
    ions: Ions, plan: MovePlan, guide: Guide, sums: Floats, now: Counters, random: Random, low: int, high: int,
    pause: float,
) -> bool:  # fmt: skip
    """The plan's moves, with `low` ≤ M ≤ `high`. A cell with no field adds its probes to any `sums`.

    False if it broke off, once the work done had reached `pause`. The next call then goes on from there.
    """
    if len(ions.field):
        if not now[STRETCH]:
            _hop_in_field(ions, plan, now, random)
        _scan(ions, plan, guide, now, random, low, high, pause)
        if now[STRETCH]:
            return False
    else:
        _hop_by_sums(ions, plan, now, random)
    _exchange(ions, plan, guide, sums[:0] if len(ions.field) else sums, now, random, low, high)
    now[SWEEPS] += 1
    return True


@inline
def climb(plan: MovePlan, guide: Guide, energy: float, now: Counters, random: Random) -> None:
    """Try the rung above or below."""
    bits, rung, state = random_bits(random), now[RUNG], now[COUNT] - guide.first
    other = rung + 2 * below(bits, 2) - 1
    if 0 <= other < len(plan.betas):
        cost = (plan.betas[other] - plan.betas[rung]) * energy
        if accepted(cost + guide.bias[rung, state] - guide.bias[other, state], bits):
            now[RUNG] = other


@lean
def force(ions: Ions, now: Counters, random: Random, wanted: int) -> None:
    """Bring the number of ions to `wanted`: each new one to the best of some random sites, the worst placed out."""
    while now[COUNT] != wanted:
        count, best, lowest = now[COUNT], np.int64(0), np.int64(TAKEN)
        if count < wanted:
            for _ in range(FORCED_TRIALS):
                site = below(random_bits(random), len(ions.places))
                energy = energy_at(ions, count, site)
                if energy < lowest:
                    best, lowest = site, energy
            if lowest < TAKEN:
                move(ions, count, count, best, energy_at(ions, count, best))
                _book(now, 1, lowest)
        else:
            for ion in range(count):
                if -energy_of(ions, ion) < lowest:
                    best, lowest = np.int64(ion), -energy_of(ions, ion)
            move(ions, count, best, np.int64(NOWHERE), np.int64(0))
            _book(now, -1, lowest)
