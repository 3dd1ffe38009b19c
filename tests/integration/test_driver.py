"""A seed gives the same numbers however a run is split, spread or interrupted."""

import json
import math
import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from ocpcore import InputError, Lattice, Liquid, Store, System, simulate, simulate_all, sweep
from ocpcore.runs.run import cpu_seconds_left, duration
from ocpcore.runs.scheduling.driver import INTERRUPTED
from ocpcore.runs.scheduling.workers import available_cores
from tests.support.paths import ROOT


@pytest.mark.parametrize(("density", "kelvin", "cell"), [(0.001, 600, "24x24x24"), (0.1, 300, "6x6x4")])
def test_dilute_and_cold_runs_are_the_same_on_any_workers_and_after_a_break(density, kelvin, cell, numbers):
    lattice = Lattice(System(density=density, temperature=kelvin), cell)
    simulate(lattice, precision=0.05, workers=3, store=Store(), progress=interrupt_at(0, 0))
    resumed = simulate(lattice, precision=0.05, workers=2, store=Store())
    assert numbers(resumed) == numbers(simulate(lattice, precision=0.05, workers=1))


@pytest.mark.long
def test_the_time_left_is_about_what_the_run_then_takes():
    """In moves, which stand for CPU time and do not depend on the machine. The run is the pages' default."""
    ratios = []
    for seed in range(1, 4):  # one forecast rests on an early error bar, squared, and can be off twofold
        seen = []
        last = simulate(Lattice(), precision=0.005, seed=seed, progress=lambda _, one, seen=seen: seen.append(one))
        early = next(result for result in seen if result.moves > last.moves / 4)
        early = replace(early, sampling_cpu_seconds=early.moves)
        ratios.append((early.moves + cpu_seconds_left(early, 0.005)) / last.moves)
    assert 0.67 < sorted(ratios)[1] < 1.5
    assert cpu_seconds_left(seen[0], 0.004) is None and cpu_seconds_left(last, 0.005) == 0
    assert [duration(seconds) for seconds in (0.2, 43, 200, 9000, 4e6)] == [
        "1 s",
        "45 s",
        "3 min",
        "2 hours",
        "45 days",
    ]


def test_one_worker_and_two_agree_and_seeds_differ(small, numbers):
    one, two = (simulate(small, precision=0.02, seed=7, workers=count) for count in (1, 2))
    assert one.converged and one.relative_error <= 0.02
    assert numbers(one) == numbers(two)
    assert simulate(small, precision=0.02, seed=8).zero_voltage != one.zero_voltage


def test_a_stored_run_shows_at_once_and_goes_on_to_a_finer_precision(small, numbers):
    coarse = simulate(small, precision=0.05, store=Store())
    assert simulate(small, precision=0.05, store=Store()) == coarse  # not even CPU time was added
    assert simulate(small.with_area_ratio(math.inf), precision=0.05, store=Store()).moves == coarse.moves
    finer = coarse.relative_error / 1.5
    fine = simulate(small, precision=finer, store=Store())
    assert fine.moves > coarse.moves
    assert numbers(fine) == numbers(simulate(small, precision=finer))


def interrupt_at(run, moves):
    def progress(index, result):
        if index == run and result.moves > moves:
            raise KeyboardInterrupt

    return progress


def test_a_liquid_resumes_exactly(numbers):
    liquid = Liquid(Liquid().system.replace(temperature=6000), side=10, target="zero-voltage")
    stopped = simulate(liquid, precision=0.2, store=Store(), progress=interrupt_at(0, 0))
    assert INTERRUPTED in stopped.warnings and not stopped.converged
    assert numbers(simulate(liquid, precision=0.2, store=Store())) == numbers(simulate(liquid, precision=0.2))


def test_an_interrupted_sweep_resumes_to_the_same_table(small):
    vary = {"temperature": [2000, 3000], "area_ratio": [1, math.inf]}
    part = sweep(small, vary, precision=0.02, store=Store(), progress=interrupt_at(2, 0))
    whole = sweep(small, vary, precision=0.02, store=Store())
    assert not part.converged.all() and whole.converged.all()
    assert whole.equals(sweep(small, vary, precision=0.02))
    assert len(whole.groupby(["temperature", "area_ratio"])) == 4 and len(Store().entries()) == 2


def test_a_sweep_is_checked_before_anything_runs(small):
    with pytest.raises(InputError, match="5000"):
        sweep(small, {"cell": ["8x8x6", "5000x5000x900"]}, store=Store())
    assert Store().entries() == []


def test_the_time_limit_is_reported(small):
    (result,) = simulate_all([small], precision=1e-4, max_seconds=0.05)
    assert not result.converged and any("time limit" in warning for warning in result.warnings)


@pytest.mark.long
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and SIGKILL")
def test_twenty_kills_lose_nothing(tmp_path):
    script = ROOT / "tests" / "support" / "kill_and_resume.py"
    done = subprocess.run([sys.executable, script, tmp_path], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    outcomes = json.loads(done.stdout)
    assert len(outcomes) == 20
    assert all(outcome["signal"] == signal.SIGKILL and outcome["same"] for outcome in outcomes)
    assert all(outcome["rounds"] - outcome["fatal"] in (0, 1) for outcome in outcomes)
    assert len({outcome["rounds"] for outcome in outcomes}) >= 3


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000\n"}, 1),
        ({"cpu.max": "50000 100000\n"}, 1),
        ({"cpu.max": "400000 100000\n"}, 4),
        ({"cpu.max": "max 100000\n"}, 16),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 16),
    ],
)
def test_a_containers_cpu_quota_bounds_the_workers(tmp_path, monkeypatch, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    assert available_cores(tmp_path) == cores
