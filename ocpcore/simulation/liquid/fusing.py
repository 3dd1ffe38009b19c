"""Parts of kernels that are too large for `jit.inline`, which would take long to compile them."""

from collections.abc import Callable
from typing import Any

from ocpcore.simulation.jit import kernel


def fused(function: Callable[..., Any]) -> Any:
    """A function that LLVM copies into the kernels that call it. Python must not call it.

    A true call counts references to every array. It also reaches one of two copies of the callee, whose sums
    round differently, according to whether the caller was just compiled or read from the disk.
    """
    compiled = kernel(function)
    compiled.targetoptions.update(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
    return compiled
