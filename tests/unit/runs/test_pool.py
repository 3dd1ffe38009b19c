"""Many visitors, one pool."""

import pytest

from ocpcore import InputError, Store, simulate
from ocpcore.runs.run import Run
from ocpcore.runs.scheduling import job
from ocpcore.runs.scheduling.pool import Pool
from ocpcore.runs.storage import archive
from ocpcore.runs.storage.store import HOST
from tests.support.paths import RELEASED_RUNS
from tests.support.toy import ENDLESS, until


def test_thirty_visitors_share_one_run_and_one_stop_does_not_end_it(pool, small):
    key = Run(small).key
    for visitor in range(30):
        pool.start(str(visitor), small.with_area_ratio(1 + visitor), 1, ENDLESS)
    pool.stop("0", key)
    stopped = pool.watch("0", small, 1, ENDLESS)
    assert not stopped.going and stopped.others == 29
    until(lambda: pool.watch("1", small, 1, ENDLESS).run.rounds > stopped.run.rounds + 1)
    for visitor in range(30):
        pool.stop(str(visitor), key)
    until(lambda: [len(entry.owners) for entry in pool.store.entries()] == [30])
    assert pool.visitors == 0


def test_the_pool_gives_the_numbers_of_the_command_line(pool, small, numbers):
    pool.start("ann", small, 3, 0.01)
    until(lambda: not pool.going("ann"))
    assert numbers(pool.watch("bob", small, 3, 0.01).result) == numbers(simulate(small, precision=0.01, seed=3))


@pytest.mark.long
def test_many_runs_earn_a_visitor_no_more_time(pool, small):
    small.compile()
    seeds = {"greedy": range(8), "ann": [10], "bob": [11], "cy": [12]}
    for visitor, own in seeds.items():
        for seed in own:
            pool.start(visitor, small, seed, ENDLESS)
    rivals = set()

    def used(visitor):
        statuses = [pool.watch(visitor, small, seed, ENDLESS) for seed in seeds[visitor]]
        rivals.update(status.rivals for status in statuses)
        return sum(status.result.moves for status in statuses)

    until(lambda: min(map(used, seeds)) > 1e7)
    assert used("greedy") < 2.5 * used("ann")  # turns by run would give it eight times as much
    assert rivals == {3}


def test_an_unwatched_run_stops_unless_asked_to_go_on(pool, small, monkeypatch):
    monkeypatch.setattr(job, "UNWATCHED_SECONDS", 0.2)
    pool.start("ann", small, 1, ENDLESS)
    pool.start("bob", small, 2, ENDLESS, standing=True)
    until(lambda: not pool.going("ann"))
    rounds = pool.watch("eve", small, 2, ENDLESS).run.rounds
    until(lambda: pool.watch("eve", small, 2, ENDLESS).run.rounds > rounds + 1)
    assert pool.going("bob")


def test_a_restart_keeps_every_round_and_takes_up_standing_runs(pool, small):
    pool.start("ann", small, 1, ENDLESS, standing=True)
    pool.start("bob", small, 2, ENDLESS)
    until(lambda: all(pool.watch("bob", small, seed, ENDLESS).run.rounds for seed in (1, 2)))
    pool.close()
    rounds = [pool.watch("bob", small, seed, ENDLESS).run.rounds for seed in (1, 2)]
    restarted = Pool(Store(), workers=1)
    try:
        assert [restarted.watch("bob", small, seed, ENDLESS).run.rounds for seed in (1, 2)] == rounds
        restarted.warm_up()
        assert restarted.going("ann") and not restarted.going("bob")
    finally:
        restarted.close()


def test_a_standing_request_passes_from_an_earlier_samplers_run_to_a_new_one(pool):
    key = pool.store.import_run((RELEASED_RUNS / "format-1.ocprun").read_bytes(), HOST)
    old = pool.store.load(key)
    pool.store.claim(key, "ann", archive.describe(old.simulation) | {"seed": old.seed, "precision": ENDLESS})
    pool.warm_up()
    (new,) = pool.going("ann")
    assert new != key and [request[0] for request in pool.store.standing_requests()] == [new]
    pool.stop("ann", new)
    assert pool.store.standing_requests() == [] and pool.store.load(key).rounds == old.rounds


def test_limits_on_runs_and_time(pool, small, monkeypatch):
    monkeypatch.setenv("OCP_MAX_RUNS_PER_VISITOR", "1")
    pool.start("ann", small, 1, ENDLESS)
    with pytest.raises(InputError, match="OCP_MAX_RUNS_PER_VISITOR"):
        pool.start("ann", small, 2, ENDLESS)
    monkeypatch.setenv("OCP_MAX_SECONDS", "0.01")
    until(lambda: not pool.going("ann"))
    assert "OCP_MAX_SECONDS" in pool.watch("ann", small, 1, ENDLESS).problem


def test_a_deleted_run_is_gone_from_memory_too(pool, small):
    pool.start("ann", small, 1, ENDLESS)
    until(lambda: pool.store.entries())
    with pytest.raises(InputError, match="not yours"):
        pool.delete("eve", Run(small).key)
    assert pool.delete("ann", Run(small).key)
    pool.close()
    assert pool.store.entries() == [] and pool.watch("ann", small, 1, ENDLESS).run.rounds == 0
