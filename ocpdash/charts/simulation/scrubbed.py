"""A run's charge states along a slider. The browser has them all, and shows the one nearest to the thumb."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ocpcore.units import Floats
from ocpdash.charts.base.figure import Figure, Json, numbers


@dataclass(frozen=True)
class Stops:
    """`at` has, for each excess of cations, the value of the slider `setting` that stands for it."""

    setting: str
    at: Mapping[int, float]
    value: float

    @cached_property
    def _table(self) -> Floats:
        return np.array(list(self.at.items()), float).T

    def nearest(self, value: float) -> int:
        return int(self._table[0, np.abs(self._table[1] - value).argmin()])

    @property
    def shown(self) -> int:
        return self.nearest(self.value)

    def to_json(self) -> Json:
        return {"setting": self.setting, "at": list(self.at.values()), "value": self.value}

    def follow(
        self, figure: Figure, changes: Mapping[str, Mapping[str, Iterable[ArrayLike]]], remarks: Sequence[str] = ()
    ) -> Figure:
        """Have a chart follow the slider. `changes` has, for a curve's name, its x or y at every stop.

        `remarks` has the words, if any, that stand on the chart at each.
        """
        rows = {
            name: {axis: numbers(np.array(list(row))) for axis, row in axes.items()}
            for name, axes in changes.items()
        }
        own = {"curves": figure.curves, "changes": rows, "remarks": remarks}
        figure.layout["meta"] = {"scrubbed": self.to_json() | own}
        return figure
