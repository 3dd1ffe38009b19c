"""The two Monte Carlo moves, steps and hops. Lengths are in units of the cell's depth.

The noise in the bulk potential is the Johnson noise of the liquid, so the moves aim to carry charge quickly.
The far wall gets its full share of them: the layers that form there draw ions from the metal.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import fused, inline, kernel, uniform
from ocpcore.simulation.liquid.configuration import Configuration, attempt, move, site_energies
from ocpcore.simulation.liquid.contacts import overlaps
from ocpcore.simulation.liquid.ewald import SIDE, Singles
from ocpcore.simulation.liquid.pairs import Single, X, Y, Z
from ocpcore.units import Floats

Counts = NDArray[np.int64]
Random = NDArray[np.uint64]

# A tally is over (move, species, stage).
STEP, HOP = range(2)
TRIED, EVALUATED, RANKED, ACCEPTED = range(4)

# Ions cling to the metal in a layer this many radii thick, which hops would seldom hit unless they aimed at it.
_SKIN = 0.2
_SKIN_EFFORT = 8.0
# A group is ranked once for this many trials a member.
_TRIALS_A_MEMBER = 4


@inline
def _wrapped(place: float) -> Single:
    return Single(place - SIDE * np.floor(place / SIDE))


@fused
def _step(
    state: Configuration, temperature: float, steps: Floats, trials: int, tally: Counts, random: Random
) -> float:
    """Shift ions by up to their species' step along each axis, and return the change in energy."""
    ions, near, radii, total = state.ions, state.near, state.radii, 0.0
    for _ in range(trials):
        i = int(uniform(random) * state.size)
        species = int(i >= state.cations)
        x = _wrapped(ions[X, i] + steps[species] * (2 * uniform(random) - 1))
        y = _wrapped(ions[Y, i] + steps[species] * (2 * uniform(random) - 1))
        z = Single(ions[Z, i] + steps[species] * (2 * uniform(random) - 1))
        tally[STEP, species, TRIED] += 1
        if z < radii[species] or z > 1 - radii[species]:
            continue
        if overlaps(near, ions, radii, species, x, y, z, i):
            continue
        tally[STEP, species, EVALUATED] += 1
        work, felt = attempt(state, i, x, y, z)
        if work <= 0 or uniform(random) < math.exp(-work / temperature):
            tally[STEP, species, ACCEPTED] += 1
            total += work
            move(state, i, x, y, z, felt)
    return total


@inline
def _hop_height(radius: float, share: float) -> Single:
    """The height below which a `share` of the hops land."""
    extra = _SKIN * radius * (_SKIN_EFFORT - 1)
    mass = share * (1 - 2 * radius + extra)
    return Single(radius + max(mass / _SKIN_EFFORT, mass - extra))


@inline
def _log_hop_effort(radius: float, z: float) -> float:
    """The logarithm of the density of `_hop_height`, up to a constant."""
    return math.log(_SKIN_EFFORT) if z < (1 + _SKIN) * radius else 0.0


@fused
def _rank(state: Configuration, first: int, temperature: float, scores: Singles, ladder: Floats) -> float:
    """Fill in a group's log weights and the running sum of its weights, and return the log of their total."""
    site_energies(state, first, scores)
    radius, top, total = state.radii[int(first >= state.cations)], -np.inf, 0.0
    for k in range(len(scores)):
        scores[k] = scores[k] / temperature + _log_hop_effort(radius, state.ions[Z, first + k])
        top = max(top, scores[k])
    for k in range(len(scores)):
        total += math.exp(scores[k] - top)
        ladder[k] = total
    return top + math.log(total)


@inline
def _pick(ladders: Floats, row: int, members: int, share: float) -> int:
    rung, low, high = share * ladders[row, members - 1], 0, members - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if ladders[row, middle] <= rung else (low, middle)
    return low


@fused
def _hop(
    state: Configuration,
    first: int,
    members: int,
    temperature: float,
    trials: int,
    scores: Singles,
    ladders: Floats,
    tally: Counts,
    random: Random,
) -> float:
    """Offer random cavities to a group of like ions, and return the change in energy.

    Most ions are bound too well to leave, so one is picked by the weight exp(+its energy/T) times the density of
    hops at its height. That cancels the Boltzmann factor: the hop is accepted with the group's total weight
    before it over the total after. The ion's own new weight is part of the latter, and alone rules most hops out.
    """
    ions, near, radii, species = state.ions, state.near, state.radii, int(first >= state.cations)
    radius, total, now, level, ranked = radii[species], 0.0, 0, 0.0, False
    tally[HOP, species, TRIED] += trials
    for _ in range(trials):
        x, y = Single(SIDE * uniform(random)), Single(SIDE * uniform(random))
        z = _hop_height(radius, uniform(random))
        if overlaps(near, ions, radii, species, x, y, z, -1):
            continue
        if not ranked:
            level, ranked = _rank(state, first, temperature, scores[now, :members], ladders[now]), True
            tally[HOP, species, RANKED] += 1
        k = _pick(ladders, now, members, uniform(random))
        i = first + k
        old_x, old_y, old_z = ions[X, i], ions[Y, i], ions[Z, i]
        tally[HOP, species, EVALUATED] += 1
        work, felt = attempt(state, i, x, y, z)
        score = scores[now, k] + work / temperature + _log_hop_effort(radius, z) - _log_hop_effort(radius, old_z)
        ceiling = level - math.log(1 - uniform(random))
        if score > ceiling:
            continue
        move(state, i, x, y, z, felt)
        new_level = _rank(state, first, temperature, scores[1 - now, :members], ladders[1 - now])
        tally[HOP, species, RANKED] += 1
        if new_level <= ceiling:
            tally[HOP, species, ACCEPTED] += 1
            total, level, now = total + work, new_level, 1 - now
        else:
            move(state, i, old_x, old_y, old_z, attempt(state, i, old_x, old_y, old_z)[1])
    return total


@kernel
def sample(
    state: Configuration,
    temperature: float,
    steps: Floats,
    interval: int,
    hops: Counts,
    groups: Counts,
    heights: Singles,
    tally: Counts,
    random: Random,
) -> float:
    """Move the ions, and return the change in energy.

    Each row of `heights` gets every ion's z after `interval` more steps and each species' number of `hops`.
    A species hops in groups of at most `groups` ions.
    """
    widest, total = max(groups[0], groups[1]), 0.0
    scores, ladders = np.empty((2, widest), Single), np.empty((2, widest))
    for row in range(len(heights)):
        total += _step(state, temperature, steps, interval, tally, random)
        for species in range(2):
            start, count = (state.cations, state.size - state.cations) if species else (0, state.cations)
            parts, bout = -(-count // groups[species]), _TRIALS_A_MEMBER * groups[species]
            for done in range(0, hops[species], bout):
                part, trials = int(uniform(random) * parts), min(bout, hops[species] - done)
                first, last = start + part * count // parts, start + (part + 1) * count // parts
                total += _hop(state, first, last - first, temperature, trials, scores, ladders, tally, random)
        for i in range(state.size):
            heights[row, i] = state.ions[Z, i]
    return total
