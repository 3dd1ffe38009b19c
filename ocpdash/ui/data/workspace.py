"""A visitor's work while they are here: one copy for all their tabs, saved at every change."""

import atexit
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st
from cachetools import LRUCache

from ocpcore import InputError
from ocpcore.measurements.saved_work.work import Work
from ocpcore.measurements.saved_work.work_store import DiskError, WorkStore
from ocpdash import shared

RETRY_SECONDS = 3.0
_MOST_HELD_BYTES = 500_000_000


class Workspace:
    """`trouble` says why the work is not being kept, if it is not."""

    def __init__(self, visitor: str | None) -> None:
        self._visitor, self._lock, self._loaded = visitor, threading.RLock(), False
        self.work, self.trouble = Work(), ""
        self._timer: threading.Timer | None = None
        if visitor is None:
            self.trouble = "This browser sends no cookie, so your data last only until the tab is reloaded."
            return
        try:
            self.work, self._loaded = WorkStore().load(visitor), True
        except InputError as error:
            with self._lock:
                self._note(error)

    @contextmanager
    def changing(self) -> Iterator[Work]:
        with self._lock:
            yield self.work
            self.save()

    def save(self) -> None:
        """While the disk is at fault, this is tried again every few seconds, even after the visitor has left."""
        if not self._visitor:
            return
        with self._lock:
            with _holding:
                _held.pop(self, None)
            if self._timer:
                self._timer.cancel()
                self._timer = None
            try:
                if not self._loaded:  # what could not be read must not be written over
                    stored = WorkStore().load(self._visitor)
                    self.work.take_in(stored)
                    self.work.settings, self._loaded = self.work.settings or stored.settings, True
                WorkStore().save(self._visitor, self.work)
                self.trouble = ""
            except InputError as error:
                self._note(error)

    def _note(self, error: InputError) -> None:
        if self._loaded:
            self.trouble = f"Your latest changes are not kept, so save a copy. {error.reason}"
        else:
            self.trouble = (
                f"The server cannot open the data that it kept for you. {error.reason} "
                "The file is left as it is, and nothing new is kept until it opens or you delete it."
            )
        if isinstance(error, DiskError):
            self.trouble += " The server keeps trying."
            with _holding:
                _held[self] = min(self.work.size + 10**6, _MOST_HELD_BYTES)
            self._timer = threading.Timer(RETRY_SECONDS, _retry, [weakref.ref(self)])
            self._timer.daemon = True
            with suppress(RuntimeError):  # no thread starts once Python is shutting down
                self._timer.start()

    def clear(self) -> None:
        with self.changing() as work:
            for upload in work.uploads:
                work.remove(upload)
            work.settings, self._loaded = {}, True


# A workspace lasts while a session holds it, or while it waits for the disk and there is memory for it.
_workspaces = weakref.WeakValueDictionary[str, Workspace]()
_held = LRUCache[Workspace, int](_MOST_HELD_BYTES, getsizeof=int)
_finding, _holding = threading.Lock(), threading.Lock()


def _retry(waiting: "weakref.ref[Workspace]") -> None:
    if own := waiting():
        own.save()


@atexit.register
def _save_at_exit() -> None:
    with _holding:
        waiting = list(_held)
    for own in waiting:
        own.save()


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
