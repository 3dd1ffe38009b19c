"""`compose.yaml`, read and not run."""

import re

import pytest

from tests.support.paths import ROOT

yaml = pytest.importorskip("yaml")  # it comes with Dask


@pytest.fixture(scope="module")
def services():
    return yaml.safe_load((ROOT / "compose.yaml").read_text("utf-8"))["services"]


def test_every_setting_that_the_program_reads_reaches_the_dashboard(services):
    sources = (path.read_text("utf-8") for name in ("ocpcore", "ocpdash") for path in (ROOT / name).rglob("*.py"))
    read = {name for source in sources for name in re.findall(r'"(OCP_[A-Z_]+)"', source)}
    assert set(services["dashboard"]["environment"]) == read - {"OCP_DATA_DIR"}  # the image sets that one


def test_no_two_services_build_one_tag(services):
    tags = [service.get("image", name) for name, service in services.items() if "build" in service]
    assert len(tags) == len(set(tags))


def test_every_service_has_a_memory_limit(services):
    assert [name for name, service in services.items() if "mem_limit" not in service] == []
