"""Compiled helpers that turn random bits into choices."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocpcore.simulation.jit import inline
from ocpcore.simulation.lattice.kernels.energies import Index

Random = NDArray[np.uint64]

# The largest cost that can be accepted, by the leading byte of the random number.
_AFFORDABLE = -np.log(np.maximum(np.arange(256) / 256, 2.0**-33))


@inline
def below(bits: Index, bound: Index) -> Index:
    """An integer below the bound, from the low 32 bits."""
    return np.int64(((bits & np.uint64(0xFFFFFFFF)) * np.uint64(bound)) >> np.uint64(32))


@inline
def accepted(cost: float, bits: Index) -> Any:
    """Metropolis, for a cost in k_BT, from the high 32 bits. The table rejects most trials without a logarithm."""
    return cost < _AFFORDABLE[bits >> np.uint64(56)] and (
        cost <= 0 or (np.int64(bits >> np.uint64(32)) + 0.5) * 2.0**-32 < math.exp(-cost)
    )


@inline
def wrapped(value: Index, side: int) -> Index:
    return value + side * ((value < 0) - (value >= side))


@inline
def fermi(x: np.float32) -> np.float32:
    """1/(1 + 2^x) to 3 parts in 10⁶, in operations that vectorise, which the library's exponential does not."""
    x = min(max(x, np.float32(-100)), np.float32(100))
    whole = np.int32(x + np.float32(127.5))
    f = x - np.float32(np.int32(whole - 127))
    series = np.float32(0.05550411) + f * (np.float32(0.00967) + f * np.float32(0.00134))
    series = np.float32(1) + f * (np.float32(0.69314718) + f * (np.float32(0.24022207) + f * series))
    return np.float32(1) / (np.float32(1) + series * np.int32(whole << 23).view(np.float32))
