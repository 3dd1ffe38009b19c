"""One browser and one server serve all of a process's tests, and each test finds both as if they were new."""

import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.support.harness import chromium, shared_server
from tests.support.tab import PATIENCE_MS, Tab, Windows

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except FileNotFoundError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="package")
def windows(browser):
    return Windows(browser)


@pytest.fixture(scope="package")
def running_server(tmp_path_factory):
    with shared_server(tmp_path_factory.mktemp("unused")) as server:
        yield server


@pytest.fixture
def server(running_server):
    """It has the test's own data folder, as `Store()` has. To change that or a setting, `renew` it again."""
    running_server.renew(OCP_DATA_DIR=os.environ["OCP_DATA_DIR"])
    yield running_server
    running_server.renew()  # or the test's runs would take the next one's cores


@pytest.fixture
def visit(windows, request):
    """Opens a page as a new visitor. Afterwards, no page may have shown an exception or called another host.

    `prepare` gets the empty page first. If it holds scripts back, the page is never `drawn`: say so.
    """

    def open_page(path="", url=None, prepare=None, drawn=True, **options):
        url = url or request.getfixturevalue("server").url
        tab = Tab(windows.open(prepare, **options))
        tab.page.goto(url + path)
        tab.page.locator(".ocp-title, .ocp-error").first.wait_for()
        if drawn:
            tab.drawn()
        return tab

    yield open_page
    assert not windows.close_all()
