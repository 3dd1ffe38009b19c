"""Installed outside the checkout, from a wheel and from git, the command serves the same dashboard."""

import subprocess
import sys

import pytest

from ocpdash.views.registry import PAGES
from tests.support.harness import chromium, serving
from tests.support.paths import ROOT

TITLES = {page.name: page.title for page in PAGES}
pytestmark = pytest.mark.install
SCRIPTS, PACKAGES = ("Scripts", "Lib/site-packages") if sys.platform == "win32" else ("bin", "lib/*/site-packages")


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_serves_every_page(environment, source, tmp_path):
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True, capture_output=True)
        (package,) = tmp_path.glob("*.whl")
    pip = [environment / SCRIPTS / "python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "uninstall", "--yes", "ocp-explorer"], check=True, cwd=tmp_path)
    subprocess.run(
        [*pip, "install", "--no-compile", "-c", ROOT / "requirements.txt", package], check=True, cwd=tmp_path
    )
    (packages,) = environment.glob(PACKAGES)
    assert not {"pages", "app.py", "tests"} & {item.name for item in packages.iterdir()}

    command = [environment / SCRIPTS / "ocp-explorer", "--no-browser", "--port"]
    with serving(command, cwd=tmp_path) as server, chromium() as browser:
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        for name in reversed(TITLES):  # a deep link comes first, while the server is cold
            page.goto(server.url + name * (name != "explore"))
            page.locator(".ocp-title" if name in ("runs", "teacher") else ".plot .xtitle").first.wait_for(
                timeout=60_000
            )
            assert page.title() == f"{TITLES[name]} · OCP Explorer"
            assert page.get_by_test_id("stException").count() == 0
        page.get_by_role("button", name="Run Monte Carlo").click()
        page.locator(".legendtext", has_text="Monte Carlo").first.wait_for(timeout=90_000)
    assert all(url.startswith((server.url, "blob:", "data:")) for url in requests)
