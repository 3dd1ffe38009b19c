"""One walker at one charge: it fills the cell, thermalises while it tunes its steps, and then measures."""

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.jit import random_state
from ocpcore.simulation.ledger import Arrays
from ocpcore.simulation.liquid import ewald, filling, kernel, probes
from ocpcore.simulation.liquid.cell import Cell

PROFILE_BINS = 100
WARM_UP_SWEEPS = 200
_TUNING_SWEEPS = 25
# The potential forgets its past as fast as charge diffuses. Long steps are best for that, though most fail:
# a failure is nearly always an overlap, which is cheap.
_ACCEPTANCE = 0.05
_FIRST_STEP = 0.8
_LONGEST_STEP = 0.5
# Hops across the cell seldom succeed, but each success carries a charge a long way.
_HOPS = 0.4
# An audit of the energy costs about one sweep.
_SWEEPS_BETWEEN_AUDITS = 16
# Looking at one neighbour while filling is not vectorised, and takes as long as this many pair terms.
_PAIRS_IN_A_VISIT = 4


def advance(
    cell: Cell,
    excess: int,
    temperature: float,
    sums: str,
    probe: str,
    moves: int,
    turn: int,
    state: Arrays,
    rng: np.random.Generator,
) -> Chunk:
    """About `moves` trial moves. Large cells audit their energy in some chunks only, chosen by `turn`."""
    counts = cell.counts(excess)
    count = sum(counts)
    radii = np.repeat(cell.diameters / (2 * cell.depth), counts)
    measured: Arrays = {
        "samples": np.zeros(()),
        "potential": np.zeros(()),
        "profile": np.zeros((2, PROFILE_BINS), np.float32),
        "evaluations": np.zeros(()),
    }
    state = state or {
        "positions": filling.scatter(radii, rng),
        "steps": np.full(2, min(_FIRST_STEP / cell.depth, _LONGEST_STEP)),
        "moves": np.zeros((), np.int64),
    }
    positions = state["positions"]
    if state["moves"] == 0:
        positions = positions.copy()
        if not filling.separate(positions, radii, moves * count // _PAIRS_IN_A_VISIT):
            return Chunk(state | {"positions": positions}, measured, 0, 0.0)

    warming = state["moves"] < WARM_UP_SWEEPS * count
    samples = max(1, round(moves / count))
    interval = moves // samples
    if warming:
        samples = min(samples, _TUNING_SWEEPS)
    moves = samples * interval
    ions = kernel.arrange(positions, np.repeat(cell.charges, counts), radii)
    heights, tally = np.empty((samples, count), np.float32), np.zeros((3, 3), np.int64)
    tables = ewald.tables(sums)
    audited = turn % -(-_SWEEPS_BETWEEN_AUDITS * count // moves) == 0
    before = kernel.energy(ions, count, *tables) if audited else 0.0
    work = kernel.sample(
        ions, counts[0], count, *tables, temperature * cell.depth, state["steps"], _HOPS, interval,
        heights, tally, random_state(rng),
    )  # fmt: skip
    drift = abs(before + work - kernel.energy(ions, count, *tables)) if audited else 0.0

    steps = state["steps"]
    measured["evaluations"] += tally[:, kernel.EVALUATED].sum()
    if warming:
        ratio = (tally[:2, kernel.ACCEPTED] + 1) / (_ACCEPTANCE * tally[:2, kernel.TRIED] + 1)
        steps = np.minimum(steps * np.sqrt(np.clip(ratio, 1 / 4, 4)), _LONGEST_STEP)
    else:
        readings = np.zeros(2)
        kernel.record(
            heights, counts[0], probes.response(probe),
            readings, measured["profile"],
        )  # fmt: skip
        measured["samples"] += samples
        # The metal is at zero.
        measured["potential"] -= cell.charges @ readings / cell.depth
    state = {
        "positions": ions[:3, :count].T.copy(),
        "steps": steps,
        "moves": np.array(state["moves"] + moves),
    }
    return Chunk(state, measured, moves, drift / (count * cell.depth))
