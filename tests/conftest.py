import os

import pandas as pd
import pytest
from hypothesis import Phase, settings
from hypothesis.internal.conjecture import providers

from ocpcore import Lattice, System
from tests.support.paths import REFERENCE

pytest_plugins = ["tests.support.measurements", "tests.support.pages", "tests.support.pools"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")
# Hypothesis also draws the numbers written in whatever modules are loaded, so examples would vary with the order.
assert callable(providers._get_local_constants)
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test sees the user's runs or settings."""
    for name in [name for name in os.environ if name.startswith("OCP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("OCP_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture(scope="session")
def reference():
    """Reads a table of independently computed values."""
    return lambda name: pd.read_csv(REFERENCE / name)


@pytest.fixture
def small():
    """A lattice that converges in a moment."""
    return Lattice(System(density=0.05, temperature=2500), "8x8x6")


@pytest.fixture
def numbers():
    """A result without the one field that depends on the clock."""
    return lambda result: result.to_dict() | {"sampling_cpu_seconds": None}
