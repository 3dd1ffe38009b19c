"""A cache of what is worked out once for each cell, bounded in bytes.

A class's runs take turns many times a second, so all their tables must stay at hand. But a cell's take anything
from a few kB to 70 MB, and no count of cells is right for both.
"""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from functools import wraps
from typing import Any, TypeVar, cast

MOST_ITEMS = 48
Maker = TypeVar("Maker", bound=Callable[..., Any])


def cached_by_size(most_bytes: float, size: Callable[[Any], float]) -> Callable[[Maker], Maker]:
    """Like `lru_cache`. Threads that ask for the same thing at once wait for one of them to make it."""

    def decorate(make: Maker) -> Maker:
        items: dict[Hashable, Future[Any]] = {}  # the most recently used are last
        sizes: dict[Hashable, float] = {}
        lock = threading.Lock()

        @wraps(make)
        def fetch(*key: Hashable) -> Any:
            with lock:
                known = items.pop(key, None)
                item = items[key] = known or Future()
            if known:
                return item.result()
            try:
                item.set_result(make(*key))
            except BaseException as error:
                with lock:
                    del items[key]
                item.set_exception(error)
                raise
            with lock:
                sizes[key] = size(item.result())
                for old in [other for other in items if other in sizes and other != key]:
                    if len(sizes) > MOST_ITEMS or sum(sizes.values()) > most_bytes:
                        del items[old], sizes[old]
            return item.result()

        return cast(Maker, fetch)

    return decorate
