"""The compiled moves on the lattice. Energies are integers, in the quantum of the tables.

`field[site]` is the energy that one more ion would have there. Keeping it makes a trial O(1), and only an
accepted move pays for a pass over the cell. Unsigned indices spare the checks for negative ones, which would
keep loops from vectorising.
"""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import inline, kernel, random_bits, uniform
from ocpcore.simulation.lattice.tables import OWN, Integers
from ocpcore.units import Floats

Places = NDArray[np.int16]
Random = NDArray[np.uint64]
Index = Any  # a machine integer, signed or not

TAKEN = OWN // 2


@inline
def _below(bits: Index, bound: Index) -> Index:
    """An integer below the bound, from the low 32 bits."""
    return np.int64(((bits & np.uint64(0xFFFFFFFF)) * np.uint64(bound)) >> np.uint64(32))


@inline
def _accepted(cost: float, random: Random) -> bool:
    """Metropolis, for a cost in k_BT. The cubic is below the exponential, and rejects most trials cheaply."""
    chance = uniform(random)
    return chance * (1 + cost * (1 + cost * (0.5 + cost / 6))) < 1 and (cost < 0 or chance < math.exp(-cost))


@inline
def _wrapped(value: Index, side: int) -> Index:
    return value + side * ((value < 0) - (value >= side))


@inline
def _plane(side: int, depth: int, x: Index, y: Index, z: Index, other_x: Index) -> Index:
    """Where the table holds the potential of an ion at x, y, z over the plane `other_x`."""
    across = min(abs(other_x - x), side - abs(other_x - x))
    return np.uint64(((z * (side // 2 + 1) + across) * 2 * side + side - y) * depth)


@inline
def _hop_energy(
    table: Integers, field: Integers, places: Places, side: int, depth: int, old: Index, new: Index
) -> Index:
    plane = _plane(side, depth, places[old, 0], places[old, 1], places[old, 2], places[new, 0])
    return field[new] - table[plane + np.uint64(places[new, 1] * depth + places[new, 2])] - (field[old] - OWN)


@kernel
def _move(table: Integers, field: Integers, places: Places, side: int, depth: int, old: Index, new: Index) -> None:
    """Update the field for an ion that leaves `old` and takes `new`. Either may be −1, for none."""
    run = np.uint64(side * depth)
    x0, y0, z0 = places[old, 0], places[old, 1], places[old, 2]
    x1, y1, z1 = places[new, 0], places[new, 1], places[new, 2]
    for x in range(side):
        start = np.uint64(x) * run
        gone, come = _plane(side, depth, x0, y0, z0, x), _plane(side, depth, x1, y1, z1, x)
        if old < 0:
            for k in range(run):
                field[start + k] += table[come + k]
        elif new < 0:
            for k in range(run):
                field[start + k] -= table[gone + k]
        else:
            for k in range(run):
                field[start + k] += table[come + k] - table[gone + k]


@kernel
def place(table: Integers, field: Integers, places: Places, side: int, depth: int, sites: Integers) -> None:
    for site in sites:
        _move(table, field, places, side, depth, np.int64(-1), np.int64(site))


@inline
def _nearby(places: Places, side: int, depth: int, site: Index, reach: int, bits: Index) -> Index:
    """A random site in a cube around this one. Beyond a wall it is this site itself, which is taken."""
    width, digits = np.uint64(2 * reach + 1), np.uint64(0x1FFFFF)
    x = places[site, 0] + np.int64(((bits & digits) * width) >> np.uint64(21)) - reach
    y = places[site, 1] + np.int64((((bits >> np.uint64(21)) & digits) * width) >> np.uint64(21)) - reach
    z = places[site, 2] + np.int64((((bits >> np.uint64(42)) & digits) * width) >> np.uint64(21)) - reach
    return (_wrapped(x, side) * side + _wrapped(y, side)) * depth + z if 0 <= z < depth else site


@inline
def _fermi(x: np.float32) -> np.float32:
    """1/(1 + 2^x) to 3 parts in 10⁶, in operations that vectorise, which the library's exponential does not."""
    x = min(max(x, np.float32(-100)), np.float32(100))
    whole = np.int32(x + np.float32(127.5))
    f = x - np.float32(np.int32(whole - 127))
    series = np.float32(0.05550411) + f * (np.float32(0.00967) + f * np.float32(0.00134))
    series = np.float32(1) + f * (np.float32(0.69314718) + f * (np.float32(0.24022207) + f * series))
    return np.float32(1) / (np.float32(1) + series * np.int32(whole << 23).view(np.float32))


@kernel
def _insertion_sum(field: Integers, weights: NDArray[np.float32], level: np.float32, rate: np.float32) -> float:
    total = np.float32(0)
    for site in range(len(weights)):
        term = weights[site] * _fermi((np.float32(field[site]) - level) * rate)
        total += term if field[site] < TAKEN else np.float32(0)
    return float(total)


@kernel
def wander(
    table: Integers, field: Integers, places: Places, side: int, depth: int, beta: float, random: Random,
    sites: Integers, count: int, low: int, high: int, bias: Floats, shares: Floats, samples: int, interval: int,
    levels: Floats, weights: NDArray[np.float32], before: float, sums: Floats,
    neutral: int, layers: Floats, picture: Integers,
) -> tuple[int, int]:  # fmt: skip
    """Let the number of ions wander from `low` to `high`. An insertion into M ions costs its energy less `bias[M]`.

    `shares` are the cumulative chances of an insertion in the first layer, one anywhere, a deletion and a hop to
    anywhere; the rest are hops to a neighbour. After every `interval` trials `sums[M]` gains a visit, Bennett's
    weights around `levels` of all possible insertions and deletions, and the energy, which starts at `before`.
    At M = `neutral`, `layers` counts the ions and `picture` keeps them. Returns the count and the energy change.
    """
    surface, cell, none = side * side, len(field), np.int64(-1)
    anywhere = (shares[1] - shares[0]) / cell / (shares[2] - shares[1])
    log_chances = math.log(anywhere + shares[0] / surface / (shares[2] - shares[1])), math.log(anywhere)
    log_counts = np.log(np.arange(1.0, high + 2))
    rate = np.float32(beta / math.log(2))
    energy: Index = 0
    while count < low:  # fill up, at the most welcoming sites
        new: Index = np.argmin(field)
        energy, sites[count], count = energy + field[new], new, count + 1
        _move(table, field, places, side, depth, none, new)
    for _ in range(samples):
        for _ in range(interval):
            bits = random_bits(random)
            kind = np.int64(bits >> np.uint64(32)) * 2.0**-32
            if kind < shares[1]:
                new = _below(bits, surface) * depth if kind < shares[0] else _below(bits, cell)
                odds = log_chances[1 if places[new, 2] else 0] + log_counts[count]
                if (
                    count < high
                    and field[new] < TAKEN
                    and _accepted(beta * (field[new] - bias[count]) + odds, random)
                ):
                    energy, sites[count], count = energy + field[new], new, count + 1
                    _move(table, field, places, side, depth, none, new)
                continue
            if count == 0:
                continue
            ion = _below(bits, count)
            old = np.int64(sites[ion])
            if kind < shares[2]:
                odds = log_chances[1 if places[old, 2] else 0] + log_counts[count - 1]
                if count > low and _accepted(beta * (bias[count - 1] - (field[old] - OWN)) - odds, random):
                    energy, sites[ion], count = energy - (field[old] - OWN), sites[count - 1], count - 1
                    _move(table, field, places, side, depth, old, none)
                continue
            bits = random_bits(random)
            new = _below(bits, cell) if kind < shares[3] else _nearby(places, side, depth, old, 1, bits)
            if field[new] < TAKEN:
                change = _hop_energy(table, field, places, side, depth, old, new)
                if _accepted(beta * change, random):
                    energy, sites[ion] = energy + change, new
                    _move(table, field, places, side, depth, old, new)
        sums[count, 0] += 1
        sums[count, 1] += _insertion_sum(field, weights, np.float32(levels[count]), rate)
        level = np.float32(levels[max(count - 1, 0)])
        for site in sites[:count]:
            sums[count, 2] += weights[site] * _fermi((level - np.float32(field[site] - OWN)) * rate)
        sums[count, 3] += before + energy
        if count == neutral:
            for ion in range(count):
                layers[places[sites[ion], 2]] += 1
                picture[ion] = sites[ion]
    return count, energy


@kernel
def hop(
    table: Integers, field: Integers, places: Places, side: int, depth: int, beta: float, random: Random,
    sites: Integers, trials: int, probes: Integers, level: float, sums: Floats, layers: Floats,
) -> tuple[int, int]:  # fmt: skip
    """The paper's protocol at a fixed number of ions: hops within ±1 site, and one in a hundred within ±5.

    After every trial `sums` gains whether each probe site is taken, and the Boltzmann factor of an insertion
    there, from `level`. `layers` counts the ions, unless it is empty. All of these change
    only when a hop is accepted, so they are added then. Returns the energy change and the hops accepted.
    """
    energy: Index = 0
    accepted = since = 0
    for trial in range(trials + 1):
        old: Index = 0
        new = change = ion = old
        if trial < trials:
            if len(sites) == 0:
                continue
            ion = _below(random_bits(random), len(sites))
            old = np.int64(sites[ion])
            new = _nearby(places, side, depth, old, min(5, side) if trial % 100 == 99 else 1, random_bits(random))
            if field[new] >= TAKEN:
                continue
            change = _hop_energy(table, field, places, side, depth, old, new)
            if not _accepted(beta * change, random):
                continue
        for k, site in enumerate(probes):
            if field[site] >= TAKEN:
                sums[0, k] += trial - since
            else:
                sums[1, k] += (trial - since) * math.exp(min(beta * (level - field[site]), 600.0))
        for site in sites[: len(sites) if len(layers) else 0]:
            layers[places[site, 2]] += trial - since
        since = trial
        if trial < trials:
            energy, accepted, sites[ion] = energy + change, accepted + 1, new
            _move(table, field, places, side, depth, old, new)
    return energy, accepted


@kernel
def fresh_energy(pair: Floats, single: Floats, places: Places, sites: Integers) -> float:
    """The energy summed from the unrounded tables."""
    side, total = pair.shape[1], 0.0
    for i, one in enumerate(sites):
        x, y, z = places[one, 0], places[one, 1], places[one, 2]
        total += single[z]
        for two in sites[:i]:
            total += pair[z, _wrapped(places[two, 0] - x, side), _wrapped(places[two, 1] - y, side), places[two, 2]]
    return total


@cache
def compile_all() -> None:
    """Call every kernel once, with no ions and no trials."""
    none, places, row, rows = np.zeros(0, np.int32), np.zeros((1, 3), np.int16), np.arange(1.0, 5), np.zeros((2, 4))
    cell, random = (none, np.zeros(1, np.int32), places, 1, 1), np.zeros(1, np.uint64)
    place(*cell, none)
    fresh_energy(np.zeros((1, 1, 1, 1)), row, places, none)
    wander(*cell, 1.0, random, none, 0, 0, 0, row, row, 0, 0, row, np.zeros(1, np.float32), 0.0, rows, 0, row, none)
    hop(*cell, 1.0, random, none, 0, none, 0.0, rows, row)
