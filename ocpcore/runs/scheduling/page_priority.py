"""Samplers stand aside while a page is drawn.

A low priority is not enough: between its kernels a sampler runs Python, and holds the interpreter's lock.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

MOST_SECONDS = 0.15  # that a sampler waits in one go: a few repaints, and not a fit


class PagePriority:
    def __init__(self) -> None:
        self._clear = threading.Condition()
        self._pages = 0

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._clear:
            self._pages += 1
        try:
            yield
        finally:
            with self._clear:
                self._pages -= 1
                self._clear.notify_all()

    def give(self, earned: float) -> float:
        """Wait for the pages, and return what is left of the seconds `earned`.

        A sampler earns them by working, so however busy the pages are it keeps half its time.
        """
        earned, started = min(earned, MOST_SECONDS), time.perf_counter()
        with self._clear:
            self._clear.wait_for(lambda: not self._pages, earned)
        return earned - (time.perf_counter() - started)
