"""The simulations that the model is fitted to, and those that it is judged on."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy  # its parts load on first use

from ocpcore.runs.run import Result
from ocpcore.runs.scheduling.driver import INTERRUPTED, simulate
from ocpcore.simulation.lattice import AUTO, CELL, Lattice
from ocpcore.system import System
from ocpcore.theory.calibrated_range import DENSITIES, GAMMAS, HOTTEST, coldest
from ocpcore.units import Floats

FORMAT = 1
FILE = Path(__file__).with_name("runs.json")
TRAINING, HELD_OUT = 512, 40


@dataclass(frozen=True)
class PlannedRun:
    system: System
    held_out: bool

    @property
    def precision(self) -> float:
        return 0.01 if self.held_out else 0.015


@dataclass(frozen=True)
class Curve:
    """A simulated curve, reduced. Its points are one ion apart, and the middle one is uncharged."""

    system: System
    cell: str
    held_out: bool
    voltage: Floats
    capacitance: Floats
    error: Floats

    @property
    def charge(self) -> Floats:
        return (np.arange(len(self.voltage)) - len(self.voltage) // 2) / CELL.lengths(self.cell)[0] ** 2

    def between_equal_electrodes(self) -> "Curve":
        """From one interface. The two sides' errors count as independent, except where they are the same point."""
        both = 1 / (1 / self.capacitance + 1 / self.capacitance[::-1])
        part = self.error / self.capacitance**2
        error = both**2 * np.where(self.charge == 0, 2 * part, np.hypot(part, part[::-1]))
        voltage = self.voltage - self.voltage[::-1]
        return Curve(self.system.replace(area_ratio=1), self.cell, self.held_out, voltage, both, error)


def _system(place: Floats) -> System:
    """From a point of the unit cube, evenly in the logarithms."""

    def between(low: float, high: float, share: float) -> float:
        return float(low * (high / low) ** share)

    density, gamma = between(*DENSITIES, place[0]), between(*GAMMAS, place[1])
    kelvin = between(float(coldest(density)), HOTTEST, place[2]) * System().units.kelvin
    density, gamma, kelvin = (float(f"{value:.4g}") for value in (density, gamma, kelvin))
    return System(density=density, gamma=gamma, temperature=kelvin, area_ratio=math.inf)


def requests() -> list[PlannedRun]:
    """The training settings fill the range, most densely at its edges. Those held out are drawn at random."""
    even = scipy.stats.qmc.Sobol(3, rng=1).random(TRAINING)
    training = (even + np.sin(math.pi / 2 * even) ** 2) / 2
    held_out = np.random.default_rng(1005_1693).random((HELD_OUT, 3))
    return [PlannedRun(_system(place), index >= TRAINING) for index, place in enumerate([*training, *held_out])]


def _row(request: PlannedRun, result: Result) -> dict[str, Any]:
    units, system = request.system.units, request.system
    if result.curve[len(result.curve) // 2]["voltage_V"] or not result.converged:
        raise RuntimeError(f"The run of {system} has no whole curve.")
    columns = {
        "voltage": ("voltage_V", units.volt, 5),
        "capacitance": ("capacitance_uF_cm2", units.uF_cm2, 4),
        "error": ("error_uF_cm2", units.uF_cm2, 2),
    }
    return {
        "setting": [system.density, system.gamma, system.temperature],
        "cell": result.parameters["cell"],
        "density": result.details["density"],
        "held_out": request.held_out,
        **{
            name: [float(f"{point[key] / unit:.{digits}g}") for point in result.curve]
            for name, (key, unit, digits) in columns.items()
        },
    }


def _rows(file: Path) -> list[dict[str, Any]]:
    """None, if the file is missing or is from another sampler."""
    document = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    same = (document.get("format_version"), document.get("sampler_revision")) == (FORMAT, Lattice.revision)
    return list(document["runs"]) if same else []


def _write(file: Path, rows: list[dict[str, Any]]) -> None:
    lines = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
    draft = file.with_suffix(".part")
    head = f'"format_version":{FORMAT},"sampler_revision":{Lattice.revision}'
    draft.write_text(f'{{{head},"runs":[\n{lines}\n]}}\n', encoding="utf-8")
    draft.replace(file)


def curves(file: Path = FILE) -> list[Curve]:
    """Each has the density that its cell's whole number of ions gave."""
    return [
        Curve(
            System(
                density=row["density"], gamma=row["setting"][1], temperature=row["setting"][2], area_ratio=math.inf
            ),
            row["cell"],
            row["held_out"],
            *(np.array(row[name]) for name in ("voltage", "capacitance", "error")),
        )
        for row in _rows(file)
    ]


def make(file: Path, progress: Callable[[int, Result], None], fresh: bool = False, **options: Any) -> bool:
    """Simulate what the file lacks, and write it after every run. False if that was interrupted."""
    known = {tuple(row["setting"]): row for row in ([] if fresh else _rows(file))}
    wanted = {(one.system.density, one.system.gamma, one.system.temperature): one for one in requests()}
    for index, (setting, request) in enumerate(wanted.items()):
        lattice = Lattice(request.system, AUTO)
        if known.get(setting, {}).get("cell") != lattice.shape:
            result = simulate(
                lattice,
                precision=request.precision,
                progress=lambda _, result, index=index: progress(index, result),
                **options,
            )
            if INTERRUPTED in result.warnings:
                return False
            known[setting] = _row(request, result)
            _write(file, [known[one] for one in wanted if one in known])
    return True
