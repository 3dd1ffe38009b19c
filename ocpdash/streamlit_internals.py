"""All that the server takes from Streamlit beyond its public interface. A new version may change any of it.

`static/streamlit/internals.js` is the same for the browser. A test names each thing that has gone.
"""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit
from streamlit import config, runtime
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.pages_manager import PagesManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SafeSessionState
from streamlit.runtime.uploaded_file_manager import UploadedFile

FRONT_END = Path(streamlit.__file__).parent / "static"
FIRST_SCRIPT = b'<script type="module"'  # in its index.html
LATE_SCRIPTS = ("BidiComponent", "Html")
_take_input = SafeSessionState.on_script_will_rerun


def _take_true_input(self: SafeSessionState, sent: WidgetStates | None, **named: Any) -> None:
    # Else a second click or key ends the first one's callback where it next touches the session, and for good.
    interrupt, vars(self)["_yield_callback"] = self._yield_callback, lambda: None
    try:
        # A browser that lags still sends the value of a widget that has gone, which would count as a change to it.
        if sent and self.filtered_state:
            sent = WidgetStates(widgets=[one for one in sent.widgets if one.trigger_value or one.id in self])
        _take_input(self, sent, **named)
    finally:
        vars(self)["_yield_callback"] = interrupt


def protect_quick_input() -> None:
    """Input that comes before the last one has been answered must not undo it."""
    SafeSessionState.on_script_will_rerun = _take_true_input  # type: ignore[method-assign,assignment]


def set_options(options: dict[str, Any]) -> None:
    """`st.set_option` refuses those of the server, though it has yet to start."""
    for name, value in options.items():
        config.set_option(name, value)


@cache
def late_scripts() -> list[str]:
    """Streamlit asks for these only once it has a page to draw, and the first chart would wait for them."""
    return [f"static/js/{path.name}" for stem in LATE_SCRIPTS for path in FRONT_END.glob(f"static/js/{stem}.*.js")]


def came_by_history() -> bool:
    """Whether Back or Forward has caused this run of the script."""
    return bool((context := get_script_run_ctx()) and context.is_history_navigation)


def take_upload(file: UploadedFile) -> bytes:
    """The content, of which Streamlit then keeps no copy."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]
    with file:  # the widget's old value outlives its key
        return file.getvalue()


@dataclass(frozen=True)
class Tab:
    """One page in one tab of a browser. Calling it says whether it is still open, in front or not.

    That is known from its connection. Polls prove nothing: a browser slows or stops a hidden tab's timers.
    """

    session: str
    page: str
    pages: PagesManager = field(compare=False)

    def __call__(self) -> bool:
        connected = runtime.exists() and runtime.get_instance().is_active_session(self.session)
        return connected and self.pages.current_page_script_hash == self.page


def tab() -> Tab | None:
    context = get_script_run_ctx()
    return Tab(context.session_id, context.page_script_hash, context.pages_manager) if context else None
