import pytest

from ocpcore import Store
from ocpcore.runs.scheduling import job, workers
from ocpcore.runs.scheduling import pool as pooling
from ocpcore.runs.storage import archive, autosave
from tests.support.toy import Toy


@pytest.fixture
def hurried(monkeypatch):
    """Toys can be stored, every step is a slice, and what takes a server seconds takes a moment."""
    monkeypatch.setattr(archive, "KINDS", {"toy": Toy})
    monkeypatch.setattr(Toy, "faults", {})
    monkeypatch.setattr(Toy, "estimated", {})
    monkeypatch.setattr(workers, "SLICE_SECONDS", 0)
    monkeypatch.setattr(pooling, "TICK_SECONDS", 0.01)
    monkeypatch.setattr(autosave, "SAVE_EVERY", 0.02)
    monkeypatch.setattr(autosave, "WORTH_SAVING", 0)
    monkeypatch.setattr(job, "RETRY_SECONDS", (0.02, 0.05))


@pytest.fixture
def new_pool():
    """Makes pools on the test's store, and closes them after it."""
    pools = []

    def make(**options):
        pools.append(pooling.Pool(Store(), **{"workers": 2} | options))
        return pools[-1]

    yield make
    for pool in pools:
        pool.close()


@pytest.fixture
def pool(new_pool):
    return new_pool()
