"""One ion held on an emptied surface, and the potential that the bulk leaves around it (section V)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # its parts load on first use

from ocpcore.errors import InputError
from ocpcore.simulation.base import Chunk, Estimate
from ocpcore.simulation.estimators import leave_one_out, standard_error
from ocpcore.simulation.lattice.model.tables import OWN, TAKEN
from ocpcore.simulation.lattice.simulation import OnLattice
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.theory.closed_forms import bound_density
from ocpcore.units import Floats

SAMPLES, TRIALS = 100, 1000
# Nearer, an ion and its image are no point dipole. Farther, the paper's neighbours no longer reach.
NEAREST, FARTHEST = 2.0, 6.0


@dataclass(frozen=True)
class PinnedIon(OnLattice):
    """The cell lacks n0·S ions, as the anode does at V_c, and one of the rest sits still at x = y = 0, z = a/2."""

    kind = "pinned-ion"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._cell.side < 2 * FARTHEST + 4 or self._mobile < 2:
            raise InputError(
                f"'{self.cell}' is too small for this study: its side must be {2 * FARTHEST + 4:g} or more, and it "
                "must be deep enough to keep some ions once its surface is emptied.",
                "cell",
            )

    @property
    def walkers(self) -> int:
        return 16

    @property
    def _mobile(self) -> int:
        return self._cell.neutral - round(bound_density(self._cell.system) * self._cell.area) - 1

    @cached_property
    def _rings(self) -> tuple[Floats, np.ndarray]:
        """The distances from the ion, and the ring of each surface site. All from L/2 on are the last ring."""
        side = self._cell.side
        along = np.minimum(np.arange(side), side - np.arange(side))
        return np.unique(
            np.minimum(np.hypot(along[:, None], along), side / 2).ravel().round(9), return_inverse=True
        )

    def advance(
        self, walker: int, step: int, state: Arrays, guide: Arrays, rng: np.random.Generator, part: Slice
    ) -> Chunk:
        from ocpcore.simulation.lattice.kernels.walker import Walker

        cell = self._cell
        if state:
            sites = state["sites"]
        else:
            sites = np.append(0, 1 + rng.choice(cell.sites - 1, self._mobile, replace=False)).astype(np.int32)
        one, surface = Walker(cell, sites, rng, part=part), part.keep("surface", np.zeros(cell.area))
        for _ in part.steps("samples", SAMPLES, 1):
            one.hop(TRIALS, pinned=1)
            field = one.ions.field[:: cell.depth]
            surface += field - OWN * (field >= TAKEN)
        ring = self._rings[1]
        potential = np.bincount(ring, surface) / np.bincount(ring) * one.quantum / SAMPLES
        return Chunk(
            {"sites": one.ions.sites},
            {"rings": potential, "chunks": np.ones(1)},
            SAMPLES * TRIALS,
            one.drift(len(sites)),
        )

    def estimate(self, ledger: Ledger) -> Estimate:
        rows = leave_one_out(ledger.kept["rings"].sum(axis=0)) / leave_one_out(ledger.kept["chunks"].sum(axis=0))
        distance, rows = self._rings[0][1:-1], rows[:, 1:-1] - rows[:, -1:]
        fitted = (distance >= NEAREST) & (distance <= FARTHEST)
        ranges = np.array([_screening_range(distance[fitted], row[fitted]) for row in rows])
        value, error = float(ranges[0]), float(standard_error(ranges))
        profile = [
            {"distance": float(r), "potential": float(phi), "error": float(sigma)}
            for r, phi, sigma in zip(distance, rows[0], standard_error(rows), strict=True)
        ]
        return Estimate(
            error / value,
            mixed=len(ledger.blocks) >= 8,
            warnings=self.cautions(),
            details={"range": {"value": value, "error": error}, "potential": profile, "ions": self._mobile + 1},
        )


def _screening_range(distance: Floats, potential: Floats) -> float:
    """The r_s of φ = exp(−r/r_s)/2r³, by least squares on 2r³φ."""

    def misfit(log_range: float) -> float:
        return float(np.sum((2 * distance**3 * potential - np.exp(-distance / math.exp(log_range))) ** 2))

    return math.exp(
        scipy.optimize.minimize_scalar(misfit, bounds=(-2, 6), method="bounded", options={"xatol": 1e-7}).x
    )
