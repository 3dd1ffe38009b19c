"""The routes that give a run's ions to a browser."""

import asyncio
import gzip
import json
from contextlib import closing

import numpy as np
import pytest
from starlette.requests import Request

from ocpcore import Store
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.storage.store import HOST
from ocpdash.web import ions
from tests.support.paths import RELEASED_RUNS
from tests.support.plain_rounds import advanced


@pytest.fixture
def get():
    with closing(Pool(Store(), 1)) as pool:
        route = ions.Ions(lambda: pool)

        def answer(key, query=""):
            scope = {"type": "http", "headers": [], "path_params": {"key": key}, "query_string": query.encode()}
            response = asyncio.run(route.serve(Request(scope)))
            return json.loads(response.body) if response.status_code == 200 else response.status_code

        yield answer


def test_a_stored_run_gives_every_charge_and_films_that_start_from_them(get, small):
    run = advanced(advanced(Run(small)))
    Store().save(run, HOST)
    stills, film = get(run.key)["stills"], get(run.key, "excess=-3")
    assert [int(excess) + 19 for excess in stills] == run.record["ions"].tolist()
    assert all(len(centres) == 3 * (19 + int(excess)) for excess, (centres,) in stills.items())
    assert [film["start"]] == stills["-3"] and len(film["frames"]) == 300
    centres = np.reshape(film["start"], (-1, 3))
    for frame in film["frames"]:
        moves = np.reshape(frame, (-1, 4))
        centres[moves[:, 0].astype(int)] = moves[:, 1:]
        assert len(np.unique(centres, axis=0)) == 16 and (centres % 1 == 0.5).all()
    assert (centres.max(axis=0) < [8, 8, 6]).all() and centres.ravel().tolist() != film["start"]
    assert [get(run.key, query) for query in ("excess=500", "excess=0.5", "excess=x")] == [404, 400, 400]
    assert (get("0" * 16), get("nonsense")) == (404, 400)


def test_neither_an_import_nor_an_earlier_samplers_run_is_served(get):
    imported = Store().import_run((RELEASED_RUNS / "format-3.ocprun").read_bytes(), "ann")
    earlier = Store().import_run((RELEASED_RUNS / "format-1.ocprun").read_bytes(), HOST)
    assert [get(key, query) for key in (imported, earlier) for query in ("", "excess=0")] == [404] * 4


def test_films_take_their_share_of_a_core_and_so_many_bytes(monkeypatch):
    """By a clock of its own, on which each takes half a second, and one is asked for every tenth."""
    clock = {"wall": 100.0, "cpu": 0.0}
    stopped = type("Clock", (), {"monotonic": lambda: clock["wall"], "thread_time": lambda: clock["cpu"]})
    monkeypatch.setattr(ions, "time", stopped)
    monkeypatch.setattr(ions, "KEPT_BYTES", 300)
    rationed, made = ions.Rationed(), []

    def make():
        clock["cpu"] += 0.5
        return {"made": clock["cpu"]}

    async def crowd():
        for key in range(600):
            clock["wall"] += 0.1
            try:
                await rationed.get(key, make)
                made.append(key)
            except ions.Overdrawn:
                assert json.loads(gzip.decompress(await rationed.get(made[-1], make))) == {"made": clock["cpu"]}

    asyncio.run(crowd())
    assert clock["cpu"] == pytest.approx(60 * ions.SHARE + ions.BURST, abs=0.5)
    assert 200 < sum(map(len, rationed._kept.values())) <= 300
