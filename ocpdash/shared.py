"""What all visitors of one server share, and who is who."""

import hashlib
import os
import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import TypeVar

import streamlit as st
from streamlit import runtime
from streamlit.runtime.pages_manager import PagesManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ocpcore import InputError, Store, limits
from ocpcore.runs.scheduling.pool import Pool

COOKIE = "ocp_visitor"
Drawn = TypeVar("Drawn")

_pool: Pool | None = None
_lock = threading.Lock()


def pool() -> Pool:
    global _pool
    with _lock:
        if _pool is None:
            limits.check_settings()
            try:
                workers, scheduler = (os.environ.get(name) or None for name in ("OCP_WORKERS", "OCP_SCHEDULER"))
                _pool = Pool(Store(), workers, scheduler)
            except InputError as error:
                raise InputError(f"OCP_{str(error.option).upper()}: {error.reason}") from None
        return _pool


def before_sampling(draw: Callable[[], Drawn]) -> Callable[[], Drawn]:
    """While this function draws a page or a part of one, the samplers give way to it."""

    @wraps(draw)
    def first() -> Drawn:
        with pool().drawing():
            return draw()

    return first


def visitor() -> str:
    """A hash of the browser's cookie: the store never holds the cookie itself. Without one, it names this tab."""
    if "visitor" not in st.session_state:
        token = st.context.cookies.get(COOKIE) or secrets.token_hex(16)
        st.session_state["visitor"] = hashlib.sha256(token.encode()).hexdigest()[:24]
    return str(st.session_state["visitor"])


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
