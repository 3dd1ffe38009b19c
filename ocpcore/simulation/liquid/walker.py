"""One walker at one charge: it fills the cell, thermalises while it tunes its moves, and then measures."""

import numpy as np

from ocpcore.simulation.base import Chunk
from ocpcore.simulation.jit import random_state
from ocpcore.simulation.ledger import Arrays
from ocpcore.simulation.liquid import configuration, filling, moves, probes, tuning
from ocpcore.simulation.liquid.cell import LiquidCell
from ocpcore.simulation.liquid.pairs import FELT

PROFILE_BINS = 100
# A sweep is one step for each ion, with the hops that go with them.
WARM_UP_SWEEPS = 200
_SWEEPS_IN_A_SAMPLE = 2
_TUNING_SAMPLES = 20
# An audit of the energy costs about two sweeps.
_SWEEPS_BETWEEN_AUDITS = 64
# Looking at one neighbour while filling is not vectorised, and takes as long as this many pair terms.
_PAIRS_IN_A_VISIT = 5


def advance(
    cell: LiquidCell,
    excess: int,
    temperature: float,
    sums: str,
    probe: str,
    steps: int,
    turn: int,
    state: Arrays,
    rng: np.random.Generator,
) -> Chunk:
    """About `steps` steps and their hops. Large cells audit their energy in some chunks only, chosen by `turn`."""
    counts = cell.counts(excess)
    count, radii = sum(counts), np.repeat(cell.diameters / (2 * cell.depth), counts)
    measured: Arrays = {
        "samples": np.zeros(()),
        "potential": np.zeros(()),
        "profile": np.zeros((2, PROFILE_BINS), np.float32),
        "evaluations": np.zeros(()),
    }
    state = state or {
        "positions": filling.scatter(radii, rng),
        "moves": np.zeros((), np.int64),
        **tuning.first(cell.depth),
    }
    positions, starting = state["positions"], state["moves"] == 0
    if starting:
        positions = positions.copy()
        if not filling.separate(positions, radii, steps * count // _PAIRS_IN_A_VISIT):
            return Chunk(state | {"positions": positions}, measured, 0, 0.0)
    liquid = configuration.build(positions, np.repeat(cell.charges, counts), radii, counts[0], sums)
    if starting:
        energy = configuration.refresh(liquid)
    else:
        energy, liquid.ions[FELT, :count] = float(state["energy"]), state["felt"]

    warming = state["moves"] < WARM_UP_SWEEPS * count
    samples = max(1, round(steps / (_SWEEPS_IN_A_SAMPLE * count)))
    interval = steps // samples
    if warming:
        samples = min(samples, _TUNING_SAMPLES)
    hops, groups = np.ceil(interval * state["hops"]).astype(np.int64), np.rint(state["groups"]).astype(np.int64)
    heights, tally = np.empty((samples, count), np.float32), np.zeros((2, 2, 4), np.int64)
    running = energy + moves.sample(
        liquid, temperature * cell.depth, state["steps"], interval, hops, groups, heights, tally, random_state(rng)
    )
    audited = turn % -(-_SWEEPS_BETWEEN_AUDITS * count // (samples * interval)) == 0
    energy = configuration.refresh(liquid) if audited else running

    measured["evaluations"] += tally[..., moves.EVALUATED].sum()
    if warming:
        state = state | tuning.improved(state, tally, counts)
    else:
        readings = np.zeros(2)
        probes.record(heights, counts[0], probes.response(probe), readings, measured["profile"])
        measured["samples"] += samples
        # The metal is at zero.
        measured["potential"] -= cell.charges @ readings / cell.depth
    state = state | {
        "positions": liquid.ions[:3, :count].T.copy(),
        "felt": liquid.ions[FELT, :count].copy(),
        "energy": np.array(energy),
        "moves": np.array(state["moves"] + samples * interval),
    }
    return Chunk(
        state, measured, samples * (interval + int(hops.sum())), abs(running - energy) / (count * cell.depth)
    )
