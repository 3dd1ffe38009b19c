"""Starting, stopping and restarting the real server."""

import os

import pytest

from tests.support.harness import BIN, SERVE, serving
from tests.support.paths import ROOT

SMALL = "?density=0.05&temperature=2500&cell=8x8x6&precision=0.0001"


def test_streamlit_run_opens_a_deep_link_when_cold(visit):
    command = [BIN / "streamlit", "run", "app.py", "--server.headless", "true", "--server.port"]
    with serving(command, cwd=ROOT) as server:
        tab = visit("temperature?density=0.02", server.url)
        assert "Crystal, eq. 51" in tab.traces("regimes")
        tab.go("Explore")
        tab.shows("× Helmholtz")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM")
def test_a_run_survives_sigterm_under_a_sub_path(visit):
    with serving(SERVE, "lab/ocp/", OCP_BASE_PATH="/lab/ocp") as server:
        tab = visit(f"lab/ocp/{SMALL}&keep_going=1", server.url)
        tab.button("Run Monte Carlo").click()
        tab.wait_for_trace("voltage", "Monte Carlo")
        tab.page.close()
        server.process.terminate()
        assert server.process.wait(30) == 0
    tab = visit(SMALL)  # on another server, with the same data folder
    tab.wait_for_trace("voltage", "Monte Carlo")
    tab.shows("1 other visitor(s) are running it")
