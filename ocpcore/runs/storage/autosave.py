"""Keeping one run and the store in step, without letting a faulty store end the run."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ocpcore.errors import InputError
from ocpcore.runs.round import Piece, Round
from ocpcore.runs.run import Run
from ocpcore.runs.storage.store import Changes, Store, StoreBusy, StoreError
from ocpcore.simulation.base import Row

SAVE_EVERY = 1.5  # seconds
PATIENCE = 20.0  # seconds to wait for a locked store, before going on without it
WORTH_SAVING = 0.5  # CPU seconds in a round that is not yet complete
DELETED = "It was deleted from the store in the meantime."

_log = logging.getLogger(__name__)


class Autosave:
    """Holds the longest `run` that is known, and its next `round`. What the store refuses is tried again.

    `trouble` says why the run is not being saved, if it is not. `deleted` is when the store's copy was deleted, if
    it has been since it was read; nothing more is written then, until `start_anew`.
    """

    def __init__(self, run: Run, store: Store | None) -> None:
        self.key, self.run, self.round = run.key, run, Round(run)
        self.trouble, self.deleted, self.locked = "", 0.0, False
        self._blank, self._store, self._made = run, store, time.monotonic()
        # Nothing waits for the store while it holds the first lock.
        self._state, self._writing = threading.Lock(), threading.RLock()
        self._owners: set[str] = set()
        self._standing: dict[str, Row | None] = {}
        self._claims = self._saved_claims = 0  # counts of changes to those two
        self._loaded, self._saved_rounds, self._saved_at = store is None, -1, self._made
        self._saved_pieces: dict[int, Piece] = {}
        self._deletion: float | None = None  # the last before the run was read
        self.load()

    @property
    def waiting(self) -> bool:
        """The store may have a longer run, and is likely to give it in a moment."""
        return not self._loaded and self.locked and time.monotonic() - self._made < PATIENCE

    @property
    def unsaved(self) -> bool:
        return self._changes() is not None

    def claim(self, owner: str) -> None:
        with self._state:
            self._claims += owner not in self._owners
            self._owners.add(owner)

    def stand(self, owner: str, request: Row | None) -> None:
        """Note an owner's request that the run go on unwatched, or with None its end."""
        with self._state:
            self._claims += 1
            self._standing[owner] = request

    def advance(self, past: Round, following: Round, sound: bool = True) -> bool:
        """Go on from a round, unless another has taken its place. Only a `sound` run is shown and saved."""
        with self._state:
            if past is not self.round:
                return False
            self.round, self.run = following, following.run if sound else self.run
            return True

    def note_deletion(self, when: float) -> None:
        """Take in when the store last deleted a run of this key."""
        with self._state:
            if self._deletion is not None and when > self._deletion:
                self.deleted, self.trouble = when, f"This run is not being saved. {DELETED}"

    def start_anew(self) -> None:
        """Forget the deleted run and its owners."""
        with self._state:
            self.run, self.round = self._blank, Round(self._blank)
            self._deletion, self.deleted, self.trouble = self.deleted, 0.0, ""
            self._owners, self._standing, self._saved_claims = set(), {}, self._claims
            self._saved_rounds, self._saved_pieces = -1, {}

    def load(self) -> None:
        """Take the stored run, if it is further on."""
        if not self._store:
            return
        with self._writing, self._noting_faults():
            stored, deletion = self._store.resume(self.key)
            self.note_deletion(deletion)
            with self._state:
                if self.deleted:
                    return
                self._loaded, self._deletion, self.trouble = True, deletion, ""
                if stored and (stored.run.rounds, stored.seconds) > (self.round.run.rounds, self.round.seconds):
                    self.run, self.round, self._saved_pieces = stored.run, stored, stored.pieces
                self._saved_rounds = stored.run.rounds if stored else -1

    def check_room(self) -> None:
        if self._store and self._loaded and self._saved_rounds < 0:
            with self._noting_faults():
                self._store.check_room()

    def save(self, now: bool = False) -> None:
        """Save what is new, every few seconds or now."""
        if not self._store or not (now or self.waiting or time.monotonic() - self._saved_at > SAVE_EVERY):
            return
        with self._writing:
            self._saved_at = time.monotonic()
            # What could not be read must not be written over. A read also tells whether a fault is over.
            if not self._loaded or (self.trouble and not (self.deleted or self.unsaved)):
                self.load()
            if self._loaded and (found := self._changes()):
                with self._noting_faults():
                    self._write(self._store, *found)

    def flush(self, until: float) -> None:
        """Save now, and go on trying a locked store until this time."""
        while self.unsaved:
            self.save(now=True)
            if not self.locked or time.monotonic() > until:
                return

    def give_up(self, owner: str) -> bool:
        """Delete one claim to the run. True if it was the last."""
        assert self._store
        with self._writing:
            self.save(now=True)  # the claims of others must count
            if self.locked and self.unsaved:
                raise StoreBusy(self.trouble)
            gone = self._store.delete(self.key, owner)
            with self._state:
                self._owners.discard(owner)
            return gone

    def _changes(self) -> tuple[Changes, int] | None:
        with self._state:
            run, under_way, claims = self.run, self.round, self._claims
            worth = under_way.run is run and under_way.seconds >= WORTH_SAVING
            pieces = under_way.pieces if worth else {}
            pieces = {walker: one for walker, one in pieces.items() if one is not self._saved_pieces.get(walker)}
            listed = bool(run.rounds or pieces or self._saved_rounds >= 0 or any(self._standing.values()))
            longer = listed and run.rounds > self._saved_rounds
            claimed = claims != self._saved_claims and (listed or self._standing)
            if self.deleted or not (self._store and self._owners and (longer or pieces or claimed)):
                return None
            owners, standing = tuple(self._owners), dict(self._standing)
            return Changes(run, longer, pieces, owners, standing, self._deletion or 0.0), claims

    def _write(self, store: Store, changes: Changes, claims: int) -> None:
        self.note_deletion(store.keep(changes))
        with self._state:
            if not self.deleted and changes.deletion == self._deletion:
                self._saved_pieces = ({} if changes.longer else self._saved_pieces) | changes.pieces
                self._saved_rounds = changes.run.rounds if changes.longer else self._saved_rounds
                self._saved_claims, self.trouble = claims, ""

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
            self.locked = False
        except StoreError as error:
            self.trouble, self.locked = f"This run is not being saved. {error}", isinstance(error, StoreBusy)
        except InputError:  # a limit, for the caller to report
            raise
        except Exception:
            if not self.trouble:
                _log.exception("Run %s could not be saved", self.key)
            self.trouble, self.locked = "This run is not being saved, through a fault that is in the log.", False
