"""Who may connect, and how the server starts."""

import http.client
import os
import socket
import sys
from http.cookies import SimpleCookie

import pytest
from starlette.requests import HTTPConnection
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from ocpcore.backup import restore
from ocpdash import gate
from tests.support.harness import serving
from tests.support.paths import ROOT
from tests.support.toy import until

# The real command, but what would leave this machine, or open a browser, only leaves a note.
MOCKED = """
import sys, webbrowser
from pathlib import Path
from streamlit import net_util
from ocpdash.cli import main

folder, port = sys.argv[1:]

def noting(name):
    def note(*arguments):
        Path(folder, name).write_text(" ".join(arguments), "utf-8")
    return note

net_util.get_external_ip = net_util.get_internal_ip = net_util._make_blocking_http_get = noting("outside")
webbrowser.open = noting("browser")
main(["--base-path", "lab", "--port", port])
"""
STREAMLIT_RUN = """
from streamlit.web import cli
cli.main(["run", "app.py", "--server.headless", "true", "--server.port", port])
"""


@pytest.fixture(scope="module")
def notes(tmp_path_factory):
    return tmp_path_factory.mktemp("notes")


@pytest.fixture(scope="module")
def mocked(notes):
    with serving([sys.executable, "-c", MOCKED, notes], "lab/", OCP_DATA_DIR=notes, BROWSER=os.devnull) as server:
        yield server


def greet(server, origin, path="_stcore/stream", host=None, **headers):
    """Whatever `host` says, the connection is to our own server."""
    line = socket.create_connection(("127.0.0.1", server.port), timeout=30)
    address = f"ws://{host or f'127.0.0.1:{server.port}'}/lab/{path}"
    with connect(address, sock=line, origin=origin, proxy=None, additional_headers=headers) as opened:
        return opened.response.status_code


@pytest.mark.parametrize(
    "origin",
    ["http://other.invalid", "null", "http://127.0.0.1.invalid", "http://localhost@other.invalid", "http://["],
)
def test_an_unknown_origin_is_refused_with_no_outside_call(mocked, notes, origin):
    for path in ("_stcore/stream", "ocp-frames"):
        with pytest.raises(InvalidStatus, match="403"):
            greet(mocked, origin, path)
    assert not (notes / "outside").exists()


def test_our_own_pages_and_programs_connect(mocked, notes):
    assert [greet(mocked, origin) for origin in (mocked.url[:-1], "https://localhost", None)] == [101] * 3
    assert greet(mocked, mocked.url[:-1], "ocp-frames") == 101
    assert not (notes / "outside").exists()


def test_the_browser_is_opened_where_the_manual_says(mocked, notes):
    until(lambda: (notes / "browser").exists() and (notes / "browser").read_text("utf-8"))
    assert (notes / "browser").read_text("utf-8") == f"{mocked.url}lab"
    assert "http://127.0.0.1:8501" in (ROOT / "README.md").read_text("utf-8")


def test_localhost_leads_to_the_same_visitor_unless_it_has_its_own_or_a_proxy_stands_between(mocked):
    def answer(**more):
        connection = http.client.HTTPConnection("127.0.0.1", mocked.port, timeout=30)
        headers = {"Host": f"localhost:{mocked.port}", "Accept": "text/html"} | more
        connection.request("GET", "/lab/runs?units=reduced", headers=headers)
        response = connection.getresponse()
        return response.status, response.getheader("Location")

    assert answer() == (307, f"{mocked.url}lab/runs?units=reduced")
    for more in ({"Cookie": "ocp_visitor=1"}, {"X-Forwarded-For": "127.0.0.1"}, {"Host": "localhost"}):
        assert answer(**more) == (200, None)


def visit(server, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(method, "/lab/data?units=reduced", headers={"Accept": "text/html"} | named)
    response = connection.getresponse()
    return response, SimpleCookie(response.getheader("Set-Cookie", "")).get("ocp_visitor")


def test_a_newcomer_s_cookie_is_for_the_sub_path_and_each_visit_renews_it(mocked):
    _, first = visit(mocked)
    response, again = visit(mocked, Cookie=f"other=1; ocp_visitor={first.value}")
    assert again.value == first.value != visit(mocked)[1].value
    assert (again["path"], again["max-age"], again["httponly"], again["secure"]) == ("/lab", "34560000", True, "")
    assert "private" in response.getheader("Cache-Control")
    assert not visit(mocked, Cookie='ocp_visitor="a\\073 Domain=x"')[1]


def test_the_cookie_of_the_sub_path_counts_before_one_for_the_whole_site(mocked):
    assert visit(mocked, Cookie="ocp_visitor=ours; ocp_visitor=theirs")[1].value == "ours"
    seen = []

    async def session(scope, *_):
        seen.append(HTTPConnection(scope).cookies)

    scope = {"type": "websocket", "headers": [(b"cookie", b"ocp_visitor=ours; a=1; ocp_visitor=theirs")]}
    with pytest.raises(StopIteration):  # it never waits, so it needs no event loop
        gate.VisitorCookie(session)(scope, None, None).send(None)
    assert seen == [{"ocp_visitor": "ours", "a": "1"}]


def test_another_site_s_form_or_frame_never_replaces_the_cookie(mocked):
    response, cookie = visit(mocked, "POST")
    assert (response.status, response.getheader("Location"), cookie) == (303, "?units=reduced", None)
    assert not visit(mocked, Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="iframe")[1]
    assert visit(mocked, Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document")[1]


def test_the_cookie_is_secure_only_over_https(mocked):
    assert visit(mocked, X_Forwarded_Proto="https, http")[1]["secure"]
    assert visit(mocked, Forwarded='for=a;proto="https"')[1]["secure"]
    assert not visit(mocked, X_Forwarded_Proto="http", Forwarded="proto=http, proto=https")[1]["secure"]


def test_no_back_up_is_restored_under_a_running_server(mocked, notes, monkeypatch, refusal):
    monkeypatch.setenv("OCP_DATA_DIR", str(notes))
    assert "Stop it first" in refusal(restore, ROOT / "README.md").reason


def test_another_site_s_name_that_leads_here_is_refused(mocked, notes):
    for path in ("_stcore/stream", "ocp-frames"):
        with pytest.raises(InvalidStatus, match="403"):
            greet(mocked, "http://other.invalid:8501", path, host="other.invalid:8501")
    for own in ("127.0.0.2:8501", "[::1]:8501", socket.gethostname().lower()):
        assert greet(mocked, f"http://{own}", host=own) == 101
    assert greet(mocked, "https://lab.invalid", host="lab.invalid") == 101
    assert greet(mocked, "http://lab.invalid", host="lab.invalid", Forwarded="proto=http") == 101
    assert not (notes / "outside").exists()


def test_streamlit_run_keeps_to_the_sub_path_and_the_listed_names(tmp_path):
    script = MOCKED.partition("main([")[0] + STREAMLIT_RUN
    settings = {"OCP_BASE_PATH": "/lab/", "OCP_PUBLIC_HOST": "lab.invalid, https://Second.invalid"}
    with serving([sys.executable, "-c", script, tmp_path], "lab/", ROOT, **settings) as server:
        assert visit(server)[1]["path"] == "/lab"
        # A proxy may pass on the name without its port, or not at all.
        assert greet(server, "https://lab.invalid:8443", host="lab.invalid") == 101
        assert greet(server, "https://second.invalid") == 101
        with pytest.raises(InvalidStatus, match="403"):
            greet(server, "https://other.invalid", host="other.invalid")
    assert not (tmp_path / "outside").exists()
