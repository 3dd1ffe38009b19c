"""Each visitor's work on the server's disk, as one `.ocpdata` file that is only ever replaced whole."""

import os
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from ocpcore import limits
from ocpcore.data_folder import data_folder
from ocpcore.errors import InputError
from ocpcore.measurements.saved_work import work_file
from ocpcore.measurements.saved_work.work import Work

_DAY = 24 * 3600
_writing = threading.Lock()  # so that two visitors cannot both take the last of the room


class DiskError(InputError):
    """The disk is full, read-only or out of reach, which may pass."""


class WorkStore:
    """The folder `measurements` in `OCP_DATA_DIR`, or in the user's data folder."""

    def __init__(self) -> None:
        self.folder = data_folder() / "measurements"

    def _path(self, visitor: str) -> Path:
        if not visitor.isalnum():
            raise ValueError("a visitor's name is a hash")
        return self.folder / f"{visitor}{work_file.SUFFIX}"

    def load(self, visitor: str) -> Work:
        """A visit keeps the file from expiring."""
        self.expire()
        try:
            with self._path(visitor).open("rb") as stream:
                work = work_file.read(stream, limited=False)
        except (FileNotFoundError, NotADirectoryError):
            return Work()
        except OSError as error:
            raise DiskError(f"It cannot be opened: {error.strerror}.") from None
        with suppress(OSError):
            os.utime(self._path(visitor))
        return work

    def save(self, visitor: str, work: Work) -> None:
        """If this fails, the file stays as it was."""
        if not work.uploads:
            return self.delete(visitor)
        path = self._path(visitor)
        try:
            with _writing:
                self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                handle, name = tempfile.mkstemp(".part", dir=self.folder)
                try:
                    with os.fdopen(handle, "wb") as stream:
                        work_file.write(work, stream, compress=False)
                        stream.flush()
                        os.fsync(handle)
                    self._check_room(Path(name), path)
                    Path(name).replace(path)
                finally:
                    Path(name).unlink(missing_ok=True)
        except OSError as error:
            raise DiskError(f"The server's data folder cannot be written: {error.strerror}.") from None
        return None

    def _check_room(self, new: Path, old: Path) -> None:
        """In a full store, a file may still shrink."""
        sizes = self._sizes()
        if sizes[new] > sizes.get(old, 0):
            limits.DATA_MB.check(round((sum(sizes.values()) - sizes.get(old, 0)) / 1e6, 6), request="Keeping it")

    def _sizes(self) -> dict[Path, int]:
        sizes = {}
        for path in self.folder.iterdir():
            with suppress(FileNotFoundError):  # its visitor has just deleted it
                sizes[path] = path.stat().st_size
        return sizes

    def delete(self, visitor: str) -> None:
        try:
            self._path(visitor).unlink()
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            raise DiskError(f"The server's copy cannot be deleted: {error.strerror}.") from None

    def expire(self) -> None:
        """Delete the work of visitors who have not come back, and what a crash left half written."""
        now = time.time()
        for pattern, seconds in (f"*{work_file.SUFFIX}", limits.DATA_DAYS.value * _DAY), ("*.part", 3600):
            for path in self.folder.glob(pattern):
                with suppress(OSError):
                    if now - path.stat().st_mtime > seconds:
                        path.unlink()
