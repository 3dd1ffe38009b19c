"""The cell and what it holds: how many ions of each kind, whether they fit, and which charges to sample."""

import math
from dataclasses import dataclass

import numpy as np

from ocpcore.errors import InputError
from ocpcore.limits import IONS
from ocpcore.units import Floats

# Hard spheres freeze near this volume fraction. It is far enough from jamming (0.64) to be filled quickly.
DENSEST = 0.5
FEWEST_CATIONS = 4
STATES_EACH_SIDE = 10
# The program's own states stop where the charge, as one layer of ions, would cover this much of the metal.
_WIDEST_COVERAGE = 1 / 3


@dataclass(frozen=True)
class LiquidCell:
    """L × L × L/2 in units of a, with `cations` cations when it is neutral."""

    side: float
    size_ratio: float
    valence: int
    cations: int
    charging: str

    @property
    def depth(self) -> float:
        return self.side / 2

    @property
    def area(self) -> float:
        return self.side**2

    @property
    def diameters(self) -> Floats:
        """Of a cation and an anion."""
        return np.array([1.0, self.size_ratio])

    @property
    def charges(self) -> Floats:
        """Of a cation and an anion, in units of Ze."""
        return np.array([1.0, -1 / self.valence])

    def counts(self, excess: int) -> tuple[int, int]:
        """The cations and anions that leave a charge of `excess` cations in the liquid."""
        added = {"cations": excess, "anions": 0, "both": math.trunc(excess / 2)}[self.charging]
        return self.cations + added, self.valence * (self.cations + added - excess)

    def crowding(self, excess: int) -> float:
        """The volume fraction, not counting the quarter of a diameter that goes to waste at each wall."""
        room = self.area * (self.depth - self.diameters / 2)
        return float(np.dot(self.counts(excess), math.pi / 6 * self.diameters**3 / room))

    def check(self, option: str, request: str) -> None:
        """Refuse a cell that cannot hold its ions. `option` is the one that set their number."""
        widest = max(1.0, self.size_ratio)
        if self.side < 4 * widest:
            raise InputError(
                f"A cell of side {self.side:g} is too small for ions of diameter {widest:g}: it must be two "
                f"ions deep, so give {4 * widest:g} or more.",
                "side",
            )
        # One ion either way, since a capacitance needs that much.
        crowding = max(self.crowding(-1), self.crowding(1))
        if crowding > DENSEST and self.cations >= FEWEST_CATIONS:
            raise InputError(
                f"{request} cannot be filled: the ions would take up {crowding:.1%} of the room between the "
                f"walls, and a liquid of hard spheres ends at {DENSEST:.0%}. Give less.",
                option,
            )
        if self.cations < FEWEST_CATIONS:
            raise InputError(
                f"A cell of side {self.side:g} is too small: it would hold {self.cations} cations, and needs "
                f"{FEWEST_CATIONS} or more. Give a larger side or a larger {option}.",
                "side",
            )
        IONS.check(sum(self.counts(0)), "side", f"A cell of side {self.side:g}")

    def check_states(self, states: tuple[int, ...], option: str) -> None:
        """Refuse charge states that take more ions than there are, or add more than fit."""
        for excess in states:
            request = f"An excess of {excess} cations in a cell of side {self.side:g}"
            if min(self.counts(excess)) < 1:
                raise InputError(
                    f"{request} would leave no {'cations' if excess < 0 else 'anions'}: the neutral cell has "
                    f"{self.cations} cations and {self.cations * self.valence} anions.",
                    option,
                )
            IONS.check(sum(self.counts(excess)), option, request)
            if self.crowding(excess) > DENSEST:
                raise InputError(
                    f"{request} does not fit: the ions would take up {self.crowding(excess):.1%} of the room "
                    f"between the walls, and at most {DENSEST:.0%} can be filled.",
                    option,
                )

    def curve_states(self) -> tuple[int, ...]:
        """Evenly spaced states about neutrality, over a range that leaves the bulk much as it is."""
        footprint = math.pi / 4 * max(1.0, self.valence * self.size_ratio**2)
        # The paper also stops at half the cations.
        reach = max(1, int(min(self.cations / 2, _WIDEST_COVERAGE * self.area / footprint)))
        while max(self.crowding(-reach), self.crowding(reach)) > DENSEST:
            reach -= 1
        spacing = max(1, reach // STATES_EACH_SIDE)
        last = spacing * min(reach // spacing, STATES_EACH_SIDE + 4)
        return tuple(range(-last, last + 1, spacing))
