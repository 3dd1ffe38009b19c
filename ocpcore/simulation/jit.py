"""The compiler settings that kernels share, and the helpers that they inline."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray


def fingerprint(folder: Path) -> str:
    """A hash of all the source in a folder and below it."""
    sources = (path.read_bytes() for path in sorted(folder.rglob("*.py")))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:12]


# Numba notices an edit to a kernel's own file, but not to a helper or a constant that it takes from another.
# Kernels take those from this package only, so its whole source names the folder.
_CACHE = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("ocp-explorer")) / fingerprint(
    Path(__file__).parent
)
# Reordering sums lets loops vectorise. Infinities keep their meaning.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz", "arcp", "nnan"}}


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a serial function that releases the GIL, and keep the code on disk where that is possible."""
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)
    try:
        return numba.njit(cache=True, **_OPTIONS, **options)(function)
    except RuntimeError:  # no folder is writable
        return numba.njit(**_OPTIONS, **options)(function)
    finally:
        numba.config.CACHE_DIR = previous


def lean(function: Callable[..., Any]) -> Any:
    """A kernel that makes no arrays. It counts no references either, which would cost more than a trial move."""
    return kernel(function, _nrt=False)


def fused(function: Callable[..., Any]) -> Any:
    """A lean helper, too large for `inline`, that LLVM copies into its callers. Python must not call it.

    A true call passes every array. It also reaches one of two copies of the callee, whose sums may round
    differently, according to whether the caller was just compiled or read from the disk.
    """
    return kernel(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inline(function: Callable[..., Any]) -> Any:
    """A small helper that is compiled into its callers."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def random_state(rng: np.random.Generator) -> NDArray[np.uint64]:
    """The state for `random_bits` and `uniform`, drawn from a NumPy generator."""
    return rng.integers(0, 2**64, size=1, dtype=np.uint64)


@inline
def random_bits(state: NDArray[np.uint64]) -> np.uint64:
    """64 random bits (SplitMix64). A NumPy generator costs a function call each time; this inlines."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def uniform(state: NDArray[np.uint64]) -> float:
    """A random number in [0, 1)."""
    return float(np.int64(random_bits(state) >> np.uint64(11))) * 2.0**-53
