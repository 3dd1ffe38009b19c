"""Takes dropped files out of Streamlit's hands, which would hold every one until the visitor leaves."""

import ctypes
import gc
import sys

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile


def take_files(key: str) -> list[tuple[str, bytes]]:
    """The names and contents of the files in the uploader `key`, for its `on_change` callback.

    Streamlit keeps no copy afterwards, so draw the uploader under a new key from then on.
    """
    held, context = st.session_state.get(key), get_script_run_ctx()
    files = []
    for file in held if isinstance(held, list) else [held]:
        if isinstance(file, UploadedFile) and not file.closed:
            files.append((file.name, file.getvalue()))
            if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
                remove(context.session_id, file.file_id)
            file.close()  # the widget's old value outlives its key
    return files


def give_back() -> None:
    """Return freed memory to the system. glibc would keep that of each script thread for reuse."""
    gc.collect()  # the globals of past runs of a page refer to each other, and to its data
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
