"""How far a fit has come."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass
class Progress:
    """`share` rises from 0 to 1. `pause` is called before each curve of the model, and may wait or raise."""

    pause: Callable[[], None] = lambda: None
    share: float = 0.0

    def over(self, items: Sequence[Item], until: float) -> Iterator[Item]:
        """The items of one stage, which bring the share evenly to `until`."""
        start = self.share
        for done, item in enumerate(items, 1):
            yield item
            self.share = start + (until - start) * done / len(items)
