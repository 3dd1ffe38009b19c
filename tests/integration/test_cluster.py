"""A real Dask cluster on this machine."""

import itertools
import os
import signal
import socket
from contextlib import suppress

import pytest

from ocpcore import InputError, Store, simulate
from ocpcore.runs.scheduling import cluster as clustering
from tests.support.toy import ENDLESS, Toy, until

pytestmark = pytest.mark.long
distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


def test_a_cluster_gives_the_same_numbers_though_a_worker_is_killed(cluster, small, numbers, tmp_path):
    def doom():
        """The first worker to begin a third slice is killed with it in hand, and leaves its number in a file."""
        from ocpcore.runs.scheduling import cluster as remote

        perform, count = remote.perform_slice, itertools.count(1)

        def perform_or_die(*given):
            piece = perform(*given)
            if next(count) == 3:
                with suppress(FileExistsError), (tmp_path / "killed").open("x", buffering=1) as note:
                    print(os.getpid(), file=note)
                    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
            return piece

        remote.perform_slice = perform_or_die

    with distributed.Client(cluster, set_as_default=False) as client:
        client.run(doom)
        before = {*client.run(os.getpid).values()}
        there = simulate(small, precision=0.02, scheduler=cluster.scheduler_address)
        assert before - {*client.run(os.getpid).values()} == {int((tmp_path / "killed").read_text())}
    assert numbers(there) == numbers(simulate(small, precision=0.02, workers=1))


def test_a_worker_with_another_sampler_is_refused(cluster, small, monkeypatch):
    monkeypatch.setattr(type(small), "revision", 99)
    with pytest.raises(InputError, match=r"this is .* with sampler revision 99"):
        simulate(small, scheduler=cluster.scheduler_address)


def test_losing_the_scheduler_keeps_what_was_sampled(cluster, small):
    """The last test of this cluster, which it closes."""

    def close(_, result):
        if result.moves:
            cluster.close()

    with pytest.raises(InputError) as caught:
        simulate(small, precision=1e-4, scheduler=cluster.scheduler_address, progress=close, store=Store())
    assert caught.value.option == "scheduler" and len(Store().entries()) == 1


def test_an_address_with_no_scheduler_is_named(small):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler"):
            simulate(small, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


def in_this_process(port, workers):
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    return distributed.LocalCluster(
        n_workers=workers, threads_per_worker=1, processes=False, scheduler_port=port, **options
    )


def test_a_standing_request_waits_for_the_cluster_says_why_and_resumes(hurried, new_pool, monkeypatch):
    monkeypatch.setattr(clustering, "LOOK_EVERY", 0.05)
    with in_this_process(0, 0) as first:
        pool = new_pool(scheduler=first.scheduler_address)
        port = first.scheduler.port

        def status():
            return pool.watch("ann", Toy(), 1, ENDLESS)

        pool.start("ann", Toy(), 1, ENDLESS, standing=True)
        assert "has no workers" in status().waiting
        first.scale(1)
        until(lambda: status().run.rounds > 1)
    until(lambda: "No Dask scheduler answers" in status().waiting)
    rounds = status().run.rounds
    assert status().going and len(pool.store.standing_requests()) == 1
    with in_this_process(port, 1):
        until(lambda: status().run.rounds > rounds + 1)
        assert not (status().waiting or status().problem)
        pool.close()


def test_the_command_line_says_that_a_cluster_has_no_workers(small, caplog, monkeypatch):
    monkeypatch.setattr("ocpcore.runs.scheduling.driver._GRACE", 0)
    with in_this_process(0, 0) as empty:
        result = simulate(small, scheduler=empty.scheduler_address, max_seconds=0.2)
    assert "has no workers" in caplog.text and "has no workers" in result.warnings[-1]
