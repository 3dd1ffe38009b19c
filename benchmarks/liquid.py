"""Speed of the liquid's Monte Carlo, beside Faunus: python -m benchmarks.liquid"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from benchmarks.harness import report
from ocpcore.runs.run import Run
from ocpcore.simulation.liquid import LIQUID_PRESETS, Liquid
from ocpcore.simulation.liquid.walker import WARM_UP_SWEEPS
from tests.support.plain_rounds import advanced, perform

LIQUID = LIQUID_PRESETS["liquid-2"].liquid
NEUTRAL = replace(LIQUID, excess=(0,))
TIMES_FAUNUS = {"minimum-image": 10, "ewald": 4}
FAUNUS_SWEEPS = 1000

# The same ions in the same cell, in Å, but as soft spheres with no images and no long-range sum.
FAUNUS_INPUT = """\
atoms:
  - {{name: P, charge: 1.0, sigma: {cation}, mass: 1.0, epsilon: 5.0}}
  - {{name: M, charge: -1.0, sigma: {anion}, mass: 1.0, epsilon: 5.0}}
molecules:
  - {{name: p, atoms: [P], atomic: true}}
  - {{name: m, atoms: [M], atomic: true}}
system:
  cell: !Slit {cell}
  medium: {{permittivity: !Fixed {epsilon}, temperature: {temperature}}}
  energy:
    - !Nonbonded
      default:
        - !Coulomb {{cutoff: 400.0}}
        - !WCA {{mixing: LB}}
  blocks:
    - {{molecule: p, N: {pairs}, insert: !RandomAtomPos {{}}}}
    - {{molecule: m, N: {pairs}, insert: !RandomAtomPos {{}}}}
propagate:
  seed: !Fixed 1
  criterion: Metropolis
  steps: {sweeps}
  collections:
    - !Stochastic
      cycles: {ions}
      moves:
        - !TranslateAtom {{molecule: p, dp: 1.0, weight: 1}}
        - !TranslateAtom {{molecule: m, dp: 1.0, weight: 1}}
analysis: []
"""


def faunus_rate() -> float | None:
    """Trial moves a second by Faunus's own clock, which leaves out its start. None if it is not installed."""
    program = shutil.which("faunus") or shutil.which("faunus", path=Path(sys.executable).parent)
    if program is None:
        return None
    system, cell = LIQUID.system, LIQUID.cell
    text = FAUNUS_INPUT.format(
        cation=system.diameter,
        anion=system.diameter * cell.size_ratio,
        cell=json.dumps([system.diameter * length for length in (cell.side, cell.side, cell.depth)]),
        epsilon=system.epsilon,
        temperature=system.temperature,
        pairs=cell.cations,
        ions=2 * cell.cations,
        sweeps=FAUNUS_SWEEPS,
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "slit.yaml").write_text(text)
        subprocess.run([program, "run", "-i", "slit.yaml"], cwd=folder, check=True, capture_output=True)
        output = Path(folder, "output.yaml").read_text()
    seconds = float(output.split("elapsed_seconds:")[1].split()[0])
    return FAUNUS_SWEEPS * 2 * cell.cations / seconds


def thermalised(liquid: Liquid) -> Run:
    run = advanced(Run(liquid))
    while min(state["moves"] for state in run.states) < WARM_UP_SWEEPS * sum(liquid.cell.counts(0)):
        run = advanced(run)
    return run


def rates(start: Run, rounds: int = 6) -> tuple[float, float]:
    """Trial moves and full energy evaluations for each CPU second, with measuring and auditing."""

    def evaluations(run: Run) -> float:
        return float(sum(block["evaluations"].sum() for block in run.ledger.blocks))

    run = start
    for _ in range(rounds):
        run = advanced(run)
    seconds = run.cpu_seconds - start.cpu_seconds
    moves = sum(run.ledger.moves) - sum(start.ledger.moves)
    return moves / seconds, (evaluations(run) - evaluations(start)) / seconds


def round_megabytes(run: Run) -> float:
    """The most memory that a round holds at once."""
    tracemalloc.start()
    advanced(run)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def on_threads(run: Run, pool: ThreadPoolExecutor) -> Run:
    return run.extended(list(pool.map(perform, run.tasks())))


def curve_seconds(pool: ThreadPoolExecutor, seed: int) -> tuple[float, float]:
    """Seconds on the clock until the first points, and until the whole curve is known to 5%."""
    started, first, run = time.perf_counter(), 0.0, Run(LIQUID, seed)
    while True:
        run = on_threads(run, pool)
        result, seconds = run.result(0.05), time.perf_counter() - started
        if result.curve and not first:
            first = seconds
        if result.converged:
            return first, seconds


def report_moves() -> None:
    peer = faunus_rate()
    found = f"{peer:,.0f}" if peer else "skipped: faunus is not installed"
    report("Faunus, 444 soft spheres without images: trial moves a second", found)
    for sums, times in TIMES_FAUNUS.items():
        measured = rates(thermalised(replace(NEUTRAL, sums=sums)))
        for work, rate, target in zip(
            ("trial moves", "full energy evaluations"), measured, (f"{times} times Faunus", ""), strict=True
        ):
            beside = f" ({rate / peer:.0f} times Faunus)" if peer else ""
            report(f"Liquid, 444 ions, {sums}: {work} a second", f"{rate:,.0f}{beside}", target)


def report_growth() -> None:
    for side in (LIQUID.side, LIQUID.side * 10 ** (1 / 3)):
        liquid = replace(NEUTRAL, side=side)
        run = thermalised(liquid)
        report(
            f"Liquid, {sum(liquid.cell.counts(0)):,} ions, ewald: a trial move; a round's peak memory",
            f"{1e6 / rates(run)[0]:.2f} µs; {round_megabytes(run):.1f} MB",
        )


def report_curve() -> None:
    with ThreadPoolExecutor(2) as pool:
        first, whole = zip(*(curve_seconds(pool, seed) for seed in (1, 2, 3)), strict=True)
        run, gains = advanced(Run(LIQUID)), []
        for _ in range(25):
            started = time.perf_counter()
            advanced(run)
            between = time.perf_counter()
            run = on_threads(run, pool)
            gains.append((between - started) / (time.perf_counter() - between))
    report("Liquid, A/a = 2, two cores: first points", f"{statistics.median(first):.1f} s", "3 s")
    spread = f"{statistics.median(whole):.0f} s ({min(whole):.0f} to {max(whole):.0f} s over three seeds)"
    report("Liquid, A/a = 2, two cores: whole curve to 5%", spread, "10 s")
    report("Liquid, two threads over one", f"{statistics.median(gains):.2f} times", "1.8 times")


def main() -> None:
    Liquid.compile()
    report_moves()
    report_growth()
    report_curve()


if __name__ == "__main__":
    main()
