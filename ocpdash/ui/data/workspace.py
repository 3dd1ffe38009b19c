"""A visitor's work while they are here: one copy for all their tabs, saved at every change."""

import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from ocpcore import InputError
from ocpcore.measurements.saved_work.work import Work
from ocpcore.measurements.saved_work.work_store import WorkStore
from ocpdash import shared


class Workspace:
    """`trouble` says why the work is not being kept, if it is not."""

    def __init__(self, visitor: str | None) -> None:
        self._visitor, self._lock, self._unreadable = visitor, threading.RLock(), False
        self.work, self.trouble = Work(), ""
        if visitor is None:
            self.trouble = "This browser sends no cookie, so your data last only until the tab is reloaded."
            return
        try:
            self.work = WorkStore().load(visitor)
        except InputError as error:
            self._unreadable = True
            self.trouble = (
                f"The server cannot open the data that it kept for you. {error.reason} "
                "The file is left as it is, and nothing new is kept until you delete it."
            )

    @contextmanager
    def changing(self) -> Iterator[Work]:
        with self._lock:
            yield self.work
            self.save()

    def save(self) -> None:
        if not self._visitor or self._unreadable:
            return
        with self._lock:
            try:
                WorkStore().save(self._visitor, self.work)
                self.trouble = ""
            except InputError as error:
                self.trouble = f"Your latest changes are not kept, so save a copy. {error.reason}"

    def clear(self) -> None:
        with self.changing() as work:
            for upload in work.uploads:
                work.remove(upload)
            work.settings, self._unreadable = {}, False


# A workspace lasts while a session holds it.
_workspaces = weakref.WeakValueDictionary[str, Workspace]()
_finding = threading.Lock()


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        visitor = shared.visitor()
        with _finding:
            found = _workspaces.get(visitor) or Workspace(
                visitor if st.context.cookies.get(shared.COOKIE) else None
            )
            st.session_state["workspace"] = _workspaces[visitor] = found
    held: Workspace = st.session_state["workspace"]
    return held
