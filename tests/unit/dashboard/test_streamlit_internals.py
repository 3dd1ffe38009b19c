"""Streamlit's private names that the dashboard relies on. After an upgrade, a failure names what has gone."""

import inspect
import pkgutil
import re
import tomllib
from functools import cache
from pathlib import Path

import pytest
import streamlit

from tests.support.paths import ROOT

FRONT_END = Path(streamlit.__file__).parent / "static"
STATIC = ROOT / "ocpdash" / "static"
SCRIPT, MODULE = STATIC / "streamlit" / "internals.js", ROOT / "ocpdash" / "streamlit_internals.py"
IN_THE_SERVER = {
    "config": "set_option",
    "runtime:Runtime": "is_active_session",
    "runtime.pages_manager:PagesManager": "current_page_script_hash",
    "runtime.scriptrunner:ScriptRunContext": (
        "is_history_navigation page_script_hash pages_manager session_id uploaded_file_mgr"
    ),
    "runtime.state:SafeSessionState": "_yield_callback filtered_state on_script_will_rerun",
    "runtime.memory_uploaded_file_manager:MemoryUploadedFileManager": "remove_file",
    "runtime.uploaded_file_manager:UploadedFile": "file_id",
}


def browser_names(*paths):
    return {
        name for path in paths for name in re.findall(r"\bst[A-Z]\w+|data-test-[\w-]+", path.read_text("utf-8"))
    }


@cache
def streamlits_own_names():
    scripts = b"".join(path.read_bytes() for path in FRONT_END.glob("static/js/*.js"))
    return {name.decode() for name in re.findall(rb"st[A-Z]\w+|data-test-[\w-]+|notRunning|CONNECTED", scripts)}


@pytest.mark.parametrize(
    ("owner", "name"), [(owner, name) for owner, names in IN_THE_SERVER.items() for name in names.split()]
)
def test_the_server_still_has(owner, name):
    source = inspect.getsource(pkgutil.resolve_name(f"streamlit.{owner}"))
    assert re.search(rf"def {name}\(|^ +(self\.)?{name}(:| =)", source, re.MULTILINE)
    assert name in MODULE.read_text("utf-8")


@pytest.mark.parametrize(
    "name", [*sorted(browser_names(SCRIPT, *STATIC.rglob("*.css"))), "notRunning", "CONNECTED"]
)
def test_the_page_still_has(name):
    assert name in streamlits_own_names()


def test_the_page_still_has_its_first_script_and_its_late_ones():
    from ocpdash import streamlit_internals as ours

    assert ours.FIRST_SCRIPT in (FRONT_END / "index.html").read_bytes()
    assert tuple(Path(path).name.partition(".")[0] for path in ours.late_scripts()) == ours.LATE_SCRIPTS


def test_no_other_module_or_script_uses_a_private_name():
    assert not browser_names(*{*STATIC.rglob("*.js")} - {SCRIPT})
    for path in {*(ROOT / "ocpdash").rglob("*.py"), *(ROOT / "pages").glob("*.py")} - {MODULE}:
        assert not re.search(
            r"(from|import) streamlit\.|from streamlit |\bst\.(_|runtime)", path.read_text("utf-8")
        )


def test_a_wheels_user_gets_the_minor_version_that_is_tested():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    major, minor = map(int, streamlit.__version__.split(".")[:2])
    assert f"streamlit>={major}.{minor},<{major}.{minor + 1}" in needs
