"""A Dask worker that dies costs a retry, or one line."""

import os

import pytest
from distributed import Client, LocalCluster

import kpension as kp
from kpension.panel.streaming.computing import on_workers


@pytest.fixture
def cluster():
    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        yield cluster


def test_workers_that_die(cluster, tmp_path):
    def doubled_after_one_death(number):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return 2 * number

    def refusing(_):
        raise FileNotFoundError("the work's own error")

    def done(work):
        return list(on_workers(work, [lambda: 1, lambda: 2, lambda: 3], "Working"))

    with kp.computing(dask=cluster.scheduler_address):
        assert done(doubled_after_one_death) == [2, 4, 6]
        assert (tmp_path / "died").exists()
        with pytest.raises(FileNotFoundError, match="own error"):
            done(refusing)
        # On a busy machine, the only worker may not be back in time for another try.
        with pytest.raises(ConnectionError, match=r"workers died 3 times|no workers left"):
            list(on_workers(lambda _: os._exit(1), [lambda: 1], "Working"))


def test_a_cluster_without_workers_or_a_scheduler_does_not_hang():
    options = {"n_workers": 0, "processes": False, "protocol": "tcp", "dashboard_address": None}
    with (
        LocalCluster(host="127.0.0.1", **options) as cluster,
        Client(cluster, timeout=1) as client,
        kp.computing(dask=client),
    ):
        with pytest.raises(ConnectionError, match="no workers left"):
            list(on_workers(abs, [lambda: 1], "Working"))
        client.close()
        with pytest.raises(ConnectionError, match="no longer answers"):
            list(on_workers(abs, [lambda: 1], "Working"))
