"""A run: a simulation, a seed and everything sampled so far."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ocpcore.errors import InputError
from ocpcore.simulation.base import Chunk, Estimate, Row, Simulation
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.slices import Slice
from ocpcore.system import System, as_sampled, system_of
from ocpcore.version import __version__

# For each ion, in reduced units: far above rounding, far below k_BT.
DRIFT_LIMIT = 1e-4
NOT_MIXED = "The run has not mixed yet, so its error bars may be too small. Let it go on."
NOT_MIXED_THEN = "The run had not mixed, so its error bars may be too small."
EARLIER = (
    "This run was made by an earlier revision of the sampler. It is kept as it was, and cannot go on; "
    "running the same settings starts a new one."
)
# Released keys hold all of these. Any other parameter enters a key only away from its default, so add none.
_IN_EVERY_KEY = {
    "density", "gamma", "temperature", "area_ratio", "epsilon", "diameter", "valence", "cell", "sums", "method",
    "target", "size_ratio", "packing", "molarity", "side", "excess", "charging", "probe",
}  # fmt: skip


def _for_key(owner: System | Simulation, values: Row) -> Row:
    changed = {item.name for item in fields(owner) if getattr(owner, item.name) != item.default}
    return {name: value for name, value in values.items() if name in _IN_EVERY_KEY or name in changed}


@dataclass(frozen=True)
class Result:
    """What a simulation has found, as in the command line's JSON. Its tables are lists of dicts, one for each row.

    `curve` has `voltage_V`, `capacitance_uF_cm2` and `error_uF_cm2`. `zero_voltage` has the
    `capacitance_over_helmholtz` at 0 V and its `error`, or is None until they are known. `charge_states` are the
    data before smoothing, and `details` has the density profiles; docs/command-line.md gives their units.

    `converged` says that the run has mixed and that its `relative_error` has reached the precision. `warnings` are
    the reasons to doubt it. `energy_drift` is the largest rounding error in the energy per ion, in reduced units.
    `parameters`, `seed`, `version` and `sampler_revision` say what was run and by which program. `moves` and
    `sampling_cpu_seconds` are the trial moves and the time of all workers together.
    """

    parameters: Row
    seed: int
    version: str
    converged: bool
    warnings: list[str]
    moves: int
    sampling_cpu_seconds: float
    energy_drift: float
    relative_error: float | None
    zero_voltage: Row | None
    curve: list[Row]
    charge_states: list[Row]
    details: Row
    sampler_revision: int = 1

    @property
    def system(self) -> System:
        """The system that was simulated."""
        return system_of(self.parameters)

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain values, fit for JSON."""
        return asdict(self)


@dataclass(frozen=True)
class Task:
    """One walker's chunk, ready to send to a thread or a cluster."""

    simulation: Simulation
    seed: int
    walker: int
    step: int
    state: Arrays
    guide: Arrays

    def chunk(self, part: Slice) -> Chunk:
        rng = np.random.default_rng([self.seed, self.walker, self.step])
        return self.simulation.advance(self.walker, self.step, self.state, self.guide, rng, part)


@dataclass(frozen=True)
class Run:
    """Immutable, so that one thread can read a run while another makes its next round.

    `revision` is that of the sampler that made it. A new run takes the present one.
    `record` is what has been seen of the ions, for pictures.
    """

    simulation: Simulation
    seed: int = 1
    rounds: int = 0
    states: tuple[Arrays, ...] = ()
    ledger: Ledger = field(default_factory=Ledger)
    cpu_seconds: float = 0.0
    drift: float = 0.0
    version: str = __version__
    revision: int = 0
    record: Arrays = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "revision", self.revision or self.simulation.revision)

    @property
    def earlier(self) -> bool:
        return self.revision < self.simulation.revision

    @cached_property
    def key(self) -> str:
        """Equal for runs that sample the same numbers."""
        simulation, system = self.simulation, as_sampled(self.simulation.system)
        sampled = _for_key(system, system.to_dict()), _for_key(simulation, simulation.settings())
        identity = [simulation.kind, *sampled, self.seed]
        if self.revision > 1:  # the first keys had none, and links hold them
            identity.append(self.revision)
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:16]

    def tasks(self) -> list[Task]:
        """Those of the next round, one for each walker."""
        if self.earlier:
            raise InputError(EARLIER)
        simulation = self.simulation
        guide = simulation.guide(self.ledger)
        return [
            Task(simulation, self.seed, walker, self.rounds, self.states[walker] if self.states else {}, guide)
            for walker in range(simulation.walkers)
        ]

    def extended(self, done: Sequence[tuple[Chunk, float]]) -> "Run":
        """With a round's chunks, each with its CPU seconds."""
        chunks, seconds = zip(*done, strict=True)
        sums = {name: np.stack([chunk.sums[name] for chunk in chunks]) for name in chunks[0].sums}
        return replace(
            self,
            rounds=self.rounds + 1,
            states=tuple(chunk.state for chunk in chunks),
            ledger=self.ledger.extended(sums, sum(chunk.moves for chunk in chunks), self.simulation.blocks),
            cpu_seconds=self.cpu_seconds + sum(seconds),
            drift=max(self.drift, *(chunk.drift for chunk in chunks)),
            record=self.simulation.recorded(self.record, [chunk.record for chunk in chunks], self.rounds),
        )

    def result(self, precision: float, system: System | None = None) -> Result:
        """The result so far, for the simulation's own system or another that the run serves."""
        simulation = self.simulation.with_system(system or self.simulation.system)
        estimate = simulation.as_of(self.revision).estimate(self.ledger) if self.rounds else Estimate()
        warnings = [EARLIER] * self.earlier + estimate.warnings
        if not estimate.mixed:
            warnings += [NOT_MIXED_THEN] if self.earlier else filter(None, [NOT_MIXED, simulation.hindrance()])
        if self.drift > DRIFT_LIMIT:
            warnings.append(f"The running energy is {self.drift:.1e} an ion from a fresh sum: distrust this run.")
        return Result(
            parameters={"kind": simulation.kind, **simulation.system.to_dict(), **simulation.settings()},
            seed=self.seed,
            version=self.version,
            converged=bool(estimate.mixed and estimate.uncertainty <= precision),
            warnings=warnings,
            moves=sum(self.ledger.moves),
            sampling_cpu_seconds=self.cpu_seconds,
            energy_drift=self.drift,
            relative_error=estimate.uncertainty if np.isfinite(estimate.uncertainty) else None,
            zero_voltage=estimate.zero_voltage,
            curve=estimate.curve,
            charge_states=estimate.charge_states,
            details=estimate.details,
            sampler_revision=self.revision,
        )


def _share_done(result: Result, precision: float) -> float:
    """The error falls as the root of the time, and the run must also mix."""
    sharp = (precision / max(result.relative_error, precision)) ** 2 if result.relative_error else 0.0
    return float(min(sharp, result.details.get("mixing_progress", 1.0)))


def completion(result: Result, precision: float) -> float:
    """The share of a run that is done."""
    return 1.0 if result.converged else min(_share_done(result, precision), 0.98)


def cpu_seconds_left(result: Result, precision: float) -> float | None:
    """An estimate, or None while there is nothing to go by."""
    if result.converged:
        return 0.0
    share = _share_done(result, precision)
    return result.sampling_cpu_seconds * (1 / share - 1) if 0 < share < 1 else None


def duration(seconds: float) -> str:
    """A rough time, in words."""
    units = (("days", 86_400), ("hours", 3600), ("min", 60), ("s", 1))
    unit, amount = next(
        (unit, seconds / length) for unit, length in units if seconds >= 1.5 * length or length == 1
    )
    return f"{5 * round(amount / 5) if amount > 10 else max(round(amount), 1):,} {unit}"
