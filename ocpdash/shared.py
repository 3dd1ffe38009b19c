"""What all visitors of one server share, and who is who."""

import hashlib
import os
import secrets
import threading
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

import streamlit as st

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
