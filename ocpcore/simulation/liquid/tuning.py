"""How a walker shares its effort among the moves. It learns that from counts of moves while it warms up."""

import numpy as np

from ocpcore.simulation.ledger import Arrays
from ocpcore.simulation.liquid.moves import ACCEPTED, EVALUATED, HOP, RANKED, STEP, TRIED, Counts

# The potential forgets its past as fast as charge diffuses. Long steps are best for that, though most fail:
# a failure is nearly always an overlap, which is cheap.
_STEP_ACCEPTANCE = 0.05
_FIRST_STEP = 0.8
_LONGEST_STEP = 0.5
# Of the hops that find a cavity. A larger group offers a looser ion, but takes longer to rank.
_HOP_ACCEPTANCE = 0.15
_FIRST_GROUP = 32.0
_LARGEST_GROUP = 128
# What each species' hops may cost beside all the steps. Hops need steps to open cavities and to close old ones.
_HOP_BUDGET = 0.3
_FIRST_HOPS = 0.1
_MOST_HOPS = 2
# Costs in pair terms: of a trial, of an energy beyond its pairs, and of ranking one ion.
_TRIAL, _OVERHEAD, _RANKING = 70, 400, 50


def first(depth: float) -> Arrays:
    """For each species: the length of its `steps`, its `hops` for each step of any ion, and its `groups`' size."""
    return {
        "steps": np.full(2, min(_FIRST_STEP / depth, _LONGEST_STEP)),
        "hops": np.full(2, _FIRST_HOPS),
        "groups": np.full(2, _FIRST_GROUP),
    }


def improved(state: Arrays, tally: Counts, counts: tuple[int, int]) -> Arrays:
    """The same after a chunk with this tally."""
    steps, hops = tally[STEP].T, tally[HOP].T
    cost = _TRIAL * tally[..., TRIED] + (sum(counts) + _OVERHEAD) * (tally[..., EVALUATED] + tally[..., ACCEPTED])
    hop_cost = cost[HOP] + _RANKING * state["groups"] * hops[RANKED]
    longer = (steps[ACCEPTED] + 1) / (_STEP_ACCEPTANCE * steps[TRIED] + 1)
    more = (_HOP_BUDGET * cost[STEP].sum() + 1) / (hop_cost + 1)
    larger = (_HOP_ACCEPTANCE * hops[EVALUATED] + 1) / (hops[ACCEPTED] + 1)
    return {
        "steps": np.minimum(state["steps"] * np.sqrt(np.clip(longer, 1 / 4, 4)), _LONGEST_STEP),
        "hops": np.minimum(state["hops"] * np.clip(more, 1 / 2, 2), _MOST_HOPS),
        "groups": np.clip(state["groups"] * np.clip(larger, 1 / 2, 2), 1, np.minimum(counts, _LARGEST_GROUP)),
    }
