"""The command line's contract."""

import io
import json
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

from ocpcore import Store, System, voltage_curve
from ocpdash.cli import main

SMALL = "--density 0.05 --temperature 2500 --cell 8x8x6"


@pytest.fixture
def cli(capsys):
    def run(line, *more):
        with pytest.raises(SystemExit) as end:
            main([*line.split(), *map(str, more)])
        return end.value.code, *capsys.readouterr()

    return run


def table(outcome):
    assert outcome[0] == 0, outcome[2]
    return pd.read_csv(io.StringIO(outcome[1]))


def document(outcome):
    assert outcome[0] == 0, outcome[2]
    return json.loads(outcome[1])


def test_curves(cli):
    glass = table(cli("curve voltage --preset glass --at=-0.5,0,1"))
    assert list(glass)[:3] == ["voltage_V", "capacitance_uF_cm2", "capacitance_over_helmholtz"]
    assert glass.capacitance_uF_cm2.tolist() == pytest.approx([78.22, 79.45, 36.87], rel=0.02)
    overridden = table(
        cli("curve temperature --preset glass --density 0.01 --gamma 1 --epsilon 5 --area-ratio inf --at=0,600")
    )
    assert list(overridden)[:3] == ["temperature_K", "capacitance_uF_cm2", "capacitance_over_helmholtz"]
    assert overridden.capacitance_uF_cm2.tolist() == pytest.approx([211.4, 86.28], rel=0.02)
    with_field = table(cli("curve voltage --temperature 0 --dipole-field --at=0"))
    assert with_field.capacitance_uF_cm2[0] == pytest.approx(1.32 * 100.4, rel=0.01)


def test_the_default_grid_resolves_the_peak(cli):
    cold = table(cli("curve voltage --temperature 0 --model zero-temperature"))
    assert cold.capacitance_over_helmholtz.max() == pytest.approx(2**0.5 * 4.534, rel=0.01)


def test_simulate_lattice_prints_the_contract_and_uses_the_store(cli):
    first = document(cli(f"simulate lattice {SMALL} --area-ratio inf --seed 4"))
    keys = {
        "parameters",
        "seed",
        "version",
        "converged",
        "warnings",
        "moves",
        "sampling_cpu_seconds",
        "energy_drift",
    }
    assert keys <= set(first) and first["converged"] and first["seed"] == 4
    assert set(first["zero_voltage"]) == {"capacitance_over_helmholtz", "error"}
    assert set(first["curve"][0]) == {"voltage_V", "capacitance_uF_cm2", "error_uF_cm2"}
    assert set(first["charge_states"][0]) == {"ions", "chemical_potential", "error"}
    assert document(cli(f"simulate lattice {SMALL} --area-ratio inf --seed 4")) == first
    fresh = document(cli(f"simulate lattice {SMALL} --area-ratio inf --seed 4 --fresh --workers 1"))
    assert fresh["curve"] == first["curve"] and fresh["sampling_cpu_seconds"] != first["sampling_cpu_seconds"]


def test_simulate_liquid(cli):
    found = document(
        cli("simulate liquid --preset lacl3-0.5m --packing 0.1 --side 8 --excess=-2,0,2 --precision 0.5")
    )
    assert [state["excess_cations"] for state in found["charge_states"]] == [-2, 0, 2]
    assert {"potential", "error"} <= set(found["charge_states"][0])
    assert (found["parameters"]["valence"], found["parameters"]["molarity"]) == (3, None)


@pytest.mark.long
def test_a_study(cli):
    found = document(cli("study pinned-ion --temperature 600 --precision 0.5"))
    assert found["converged"] and found["range"]["value"] > found["range"]["error"] > 0


def test_sweep_and_runs(cli, tmp_path):
    assert (
        cli(
            f"sweep lattice {SMALL} --vary gamma=1,2 --vary sums=ewald,minimum-image --output", tmp_path / "out.csv"
        )[0]
        == 0
    )
    assert len(pd.read_csv(tmp_path / "out.csv").groupby(["gamma", "sums"])) == 4
    key = table(cli("runs list")).key[0]
    assert cli(f"runs export {key}", tmp_path / "one.ocprun")[0] == 0
    assert cli(f"runs export {key}", tmp_path / "one.ocprun")[0] == 2  # it never overwrites
    assert cli(f"runs delete {key}")[0] == 0 and len(Store().entries()) == 3
    assert cli("runs import", tmp_path / "one.ocprun")[1].strip() == key


@pytest.mark.long
def test_fit_reads_what_curve_writes(cli, tmp_path):
    voltage_curve(System(density=0.02, gamma=2)).to_csv(tmp_path / "synthetic.csv", index=False)
    found = document(cli("fit", tmp_path / "synthetic.csv"))
    assert [found["parameters"][name]["value"] for name in ("density", "gamma")] == pytest.approx(
        [0.02, 2], rel=1e-3
    )
    assert found["rms_uF_cm2"] < 0.01 < found["comparison"]["rms_uF_cm2"] and found["warnings"] == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("curve voltage --density nan", ["--density", "nan", "0.9"]),
        ("curve voltage --temperature -5", ["--temperature", "-5", "from 0"]),
        ("curve voltage --model best", ["--model", "best", "minimized"]),
        ("curve voltage --at=1,x", ["--at", "'x'"]),
        ("curve voltage --preset cheese", ["--preset", "glass"]),
        ("simulate lattice --temperature 0", ["--temperature", "0 K"]),
        ("simulate lattice --cell 5000x5000x900", ["--cell", "5000x5000x900", "64"]),
        ("simulate lattice --workers 0", ["--workers", "from 1"]),
        ("simulate lattice --seed -1", ["--seed", "-1"]),
        ("simulate liquid --side 4000", ["--side", "4000", "64"]),
        ("simulate liquid --packing 3", ["--packing", "3"]),
        ("simulate liquid --packing 0.5 --molarity 1", ["--molarity", "not both"]),
        ("sweep lattice --vary colour=1", ["--vary", "colour"]),
        ("sweep lattice", ["--vary"]),
        ("fit no-such-file.csv", ["no-such-file.csv"]),
        ("--port 99999", ["--port", "65535"]),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(cli, line, words):
    status, out, err = cli(line)
    assert (status, out) == (2, "") and all(word in err for word in words), err


def test_a_port_in_use_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        status, _, err = cli("serve --no-browser --port", ours.getsockname()[1])
    assert status == 2 and "--port" in err and "in use" in err


@pytest.mark.skipif(sys.platform == "win32", reason="there Ctrl-C cannot be sent to one process")
def test_ctrl_c_prints_the_result_so_far():
    command = [
        Path(sys.executable).with_name("ocp-explorer"),
        *f"simulate lattice {SMALL} --precision 0.0001".split(),
    ]
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    give_up = time.monotonic() + 90
    while not any(entry.summary["zero_voltage"] for entry in Store().entries()) and time.monotonic() < give_up:
        time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=30)
    assert process.returncode == 130 and "Traceback" not in err
    assert json.loads(out)["curve"] and not json.loads(out)["converged"]
