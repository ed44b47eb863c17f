import os

import joblib
import pytest
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal
from threadpoolctl import threadpool_info

from flame import flame_path, models, study

GRID = {"d": [20, 80], "m": [1, 4]}


@pytest.fixture
def experiment():
    def run(rng, d, m):  # a closure, as in a notebook: workers cannot import it
        path = flame_path(*models.spherical(d).sample(rng, 10, 10 * m), [0, 1])
        blas = [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]
        yield from (dict(beta=b, threads=max(blas), pid=os.getpid()) for b in path.intercepts)

    return run


def assert_same_elsewhere(found, serial):
    assert os.getpid() not in set(found.pid)
    assert_frame_equal(found.drop(columns="pid"), serial.drop(columns="pid"), check_exact=True)


def test_results_do_not_depend_on_the_workers(experiment):
    serial = study.run(experiment, GRID, 3, seed=5, n_jobs=1)
    assert list(serial) == ["d", "m", "repetition", "beta", "threads", "pid"]
    assert len(serial) == 24
    assert serial.beta.is_unique
    assert (serial.threads == 1).all()
    assert_same_elsewhere(study.run(experiment, GRID, 3, seed=5, n_jobs=2), serial)


def test_dask_cluster_gives_the_serial_result(experiment):
    options = dict(host="127.0.0.1", dashboard_address="127.0.0.1:0", threads_per_worker=1)
    with (
        LocalCluster(n_workers=2, **options) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        found = study.run(experiment, GRID, 3, seed=5)
    assert_same_elsewhere(found, study.run(experiment, GRID, 3, seed=5, n_jobs=1))


def test_more_repetitions_keep_the_first_and_another_seed_does_not():
    def draws(repetitions, seed):
        return study.run(lambda rng: {"x": rng.random()}, None, repetitions, seed, n_jobs=1).x

    assert list(draws(4, 0)[:2]) == list(draws(2, 0))
    assert not set(draws(4, 0)) & set(draws(4, 1))
