"""A cache of what is worked out once for each cell, bounded in bytes.

A class's runs take turns many times a second, so all their tables must stay at hand. But a cell's take anything
from a few kB to 70 MB, and no count of cells is right for both.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from cachetools import LRUCache, cached

MOST_ITEMS = 48
Maker = TypeVar("Maker", bound=Callable[..., Any])


def cached_by_size(most_bytes: float, size: Callable[[Any], float]) -> Callable[[Maker], Maker]:
    """Like `lru_cache`. Threads that ask for the same thing at once wait for one of them to make it."""
    # No item counts as less than its share, which bounds their number, or as more than all, so that the last stays.
    kept = LRUCache[Any, Any](most_bytes, lambda made: min(max(size(made), most_bytes // MOST_ITEMS), most_bytes))
    return cast(Callable[[Maker], Maker], cached(kept, condition=threading.Condition()))
