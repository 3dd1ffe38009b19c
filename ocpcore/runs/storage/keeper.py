"""Saving a run as it goes, without letting a faulty store end it."""

import time

from ocpcore.runs.run import Run
from ocpcore.runs.storage.store import Store, StoreError

SAVE_EVERY = 2.0  # seconds


class Keeper:
    """`run` is the stored run if there is one. `trouble` says why the run is not being saved, if it is not."""

    def __init__(self, run: Run, store: Store | None) -> None:
        self.run, self.trouble = run, ""
        self._store, self._saved_at = store, time.monotonic()
        try:
            self.run = (store and store.load(run.key)) or run
        except StoreError as error:
            # What could not be read must not be written over.
            self._store = None
            self._note(error)
        self._saved_rounds = self.run.rounds

    def _note(self, error: StoreError) -> None:
        self.trouble = f"This run is not being saved. {error}"

    def check_room(self) -> None:
        if self._store and not self.run.rounds:
            try:
                self._store.check_room()
            except StoreError as error:
                self._note(error)

    def save(self, *owners: str, now: bool = False) -> None:
        """Save what is new, every few seconds or now."""
        run = self.run
        if (
            self._store
            and run.rounds > self._saved_rounds
            and (now or time.monotonic() - self._saved_at > SAVE_EVERY)
        ):
            try:
                self._store.save(run, *owners)
                self._saved_rounds, self.trouble = run.rounds, ""
            except StoreError as error:
                self._note(error)
            self._saved_at = time.monotonic()
