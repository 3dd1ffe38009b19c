"""A Dask scheduler on which OCP Explorer is not installed."""

import subprocess
import sys

import pytest

from ocpcore import simulate

pytest.importorskip("distributed")

CLUSTER = """
import sys
sys.modules["ocpcore"] = None
from distributed import LocalCluster
options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp", "silence_logs": 50}
with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


def test_the_missing_package_is_named(small, refusal):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", CLUSTER], text=True, **pipes) as cluster:
        error = refusal(simulate, small, scheduler=cluster.stdout.readline().strip())
    assert error.option == "scheduler" and "Install OCP Explorer" in error.reason
