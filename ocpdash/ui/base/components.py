"""The bridge to the browser's code: each component is the default export of the like-named script in `static/`."""

import secrets
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from ocpdash import layout


@cache
def _component(name: str) -> Any:
    (path,) = (path for path in layout.assets() if path.endswith(f"/{name}.js"))
    # Relative to the page, so that it also works under a reverse proxy's sub-path.
    module = f"new URL('{layout.asset_path(path)}', document.baseURI)"
    script = f"const {{ default: render }} = await import({module});\nexport default render;"
    return st.components.v2.component(f"ocp_{name}", js=script, isolate_styles=False)


def mount(name: str, key: str, data: dict[str, Any], on_report: Callable[[Any], None] | None = None) -> None:
    """`on_report` hears what the component reports. It comes from the browser, so it must be checked.

    A report is state, which Streamlit sends again until it arrives, where a trigger could be lost to a poll.
    """

    def take() -> None:
        if report := last_report(key):
            st.session_state["heard"] = max(report["serial"], st.session_state.get("heard", 0))
            if on_report:
                on_report(report.get("value"))

    _component(name)(key=key, data=data, **({"on_report_change": take} if on_report else {}))


def last_report(key: str) -> dict[str, Any] | None:
    match st.session_state.get(key, {}).get("report"):
        # One from before a restart is sent again, and would undo what has been changed since.
        case {"serial": int(), "session": made_in} as report if made_in in ("", receipt()["session"]):
            return dict(report)
    return None


def acknowledge() -> None:
    """Note that the page is being drawn with every report so far."""
    st.session_state["seen"] = st.session_state.get("heard", 0)


def seen() -> int:
    """The serial of the last report that the page has taken in. A drag ends when its own comes back."""
    return int(st.session_state.get("seen", 0))


def receipt() -> dict[str, Any]:
    """For a component that waits for its reports. `session` changes when a restart has lost the serials."""
    return {"seen": seen(), "session": st.session_state.setdefault("session", secrets.token_hex(4))}
