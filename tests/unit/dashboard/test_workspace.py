"""Work that a faulty disk refused is saved once the disk is mended."""

import errno
import os
from pathlib import Path

import pytest

from ocpcore.measurements.saved_work.work import Upload, Work
from ocpcore.measurements.saved_work.work_store import WorkStore
from ocpdash.ui.data import workspace
from tests.support.toy import until


def upload(name):
    return Upload([(name, b"U (V),C (uF/cm2)\n0,1\n1,2")])


def kept():
    return sorted(one.title for one in WorkStore().load("ann").uploads)


def failing(code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(workspace, "RETRY_SECONDS", 0.01)


@pytest.mark.parametrize(
    ("place", "name", "code"),
    [(os, "fsync", errno.ENOSPC), (Path, "mkdir", errno.EROFS), (Path, "open", errno.EIO)],
    ids=["full", "read-only", "unreadable"],
)
def test_it_is_saved_though_the_visitor_has_left(place, name, code):
    WorkStore().save("ann", Work([upload("old")]))
    with pytest.MonkeyPatch.context() as fault:
        fault.setattr(place, name, failing(code))
        own = workspace.Workspace("ann")
        with own.changing() as work:
            work.uploads.append(upload("new"))
        assert os.strerror(code) in own.trouble
        del own, work
    until(lambda: kept() == ["new", "old"])


def test_a_deletion_is_tried_once_more_as_the_server_stops(monkeypatch):
    monkeypatch.setattr(workspace, "RETRY_SECONDS", 1000)
    WorkStore().save("ann", Work([upload("old")]))
    own = workspace.Workspace("ann")
    with pytest.MonkeyPatch.context() as fault:
        fault.setattr(Path, "unlink", failing(errno.EROFS))
        own.clear()
    assert kept() and own.trouble
    workspace._save_at_exit()
    assert not (kept() or own.trouble)


def test_work_past_the_host_s_limit_is_not_held_on_to(monkeypatch):
    monkeypatch.setenv("OCP_MAX_DATA_MB", "0")
    own = workspace.Workspace("ann")
    with own.changing() as work:
        work.uploads.append(upload("new"))
    assert "OCP_MAX_DATA_MB" in own.trouble and own not in workspace._held
