"""Takes dropped files out of Streamlit's hands, which would hold every one until the visitor leaves."""

import ctypes
import gc
import sys

import streamlit as st

from ocpdash.streamlit_internals import take_upload


def take_files(key: str) -> list[tuple[str, bytes]]:
    """The names and contents of the files in the uploader `key`, for its `on_change` callback.

    Streamlit keeps no copy afterwards, so draw the uploader under a new key from then on.
    """
    held = st.session_state.get(key)
    files = held if isinstance(held, list) else [held]
    return [(file.name, take_upload(file)) for file in files if file and not file.closed]


def give_back() -> None:
    """Return freed memory to the system. glibc would keep that of each script thread for reuse."""
    gc.collect()  # the globals of past runs of a page refer to each other, and to its data
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
