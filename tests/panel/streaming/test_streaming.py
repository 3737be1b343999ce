import gc
import io
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.files import selection
from kpension.panel.streaming import buckets, partitions, progress, runs
from tests.support.made_up import career_rows, register_rows, saved

BY_PERSON = register_rows(people=400)
ROWS = BY_PERSON.sample(frac=1, random_state=1)
# Each ten people's rows are mixed, and the tens are in no order of id.
NEARLY_BY_PERSON = ROWS.sort_values("person_id", key=lambda ids: ids // 10 * 7 % 41, kind="stable")


@pytest.fixture
def as_if_huge(monkeypatch):
    """Small enough limits that these few people go through every file on the way."""
    monkeypatch.setattr(selection, "BATCH_CELLS", 3000)
    monkeypatch.setattr(buckets, "ROWS_IN_MEMORY", 1500)
    monkeypatch.setattr(buckets, "ROWS_IN_A_GROUP", 500)
    monkeypatch.setattr(runs, "ROWS_LOOKED_AT", 800)
    monkeypatch.setattr(partitions, "PEOPLE_IN_MEMORY", 50)
    monkeypatch.setattr(partitions, "_MERGED_PEOPLE", 100)


@pytest.fixture
def without_buckets(monkeypatch):
    monkeypatch.delattr(buckets.Buckets, "add")


def outcome(source=ROWS, model="fixed_effects", base="choi2021", extend_from=1982):
    fit = kp.fit_careers(kp.read_register(source), model=model)
    result = kp.simulate(fit.careers, kp.load_scenario(base), extend_from=extend_from)
    members = result.members.astype({"person_id": int})
    return (
        fit.coefficients,
        result.cells,
        members.sort_values(["person_id", "birth_year"], ignore_index=True),
    )


def assert_same(first, second, **tolerance):
    for left, right in zip(first, second, strict=True):
        pd.testing.assert_frame_equal(left, right, **(tolerance or {"check_exact": True}))


@pytest.fixture(scope="module")
def in_memory():
    return outcome()


@pytest.mark.parametrize("name", ["register.parquet", "register.csv"])
def test_streaming_from_disk_gives_what_memory_does(name, in_memory, as_if_huge, tmp_path):
    assert_same(outcome(saved(ROWS, tmp_path / name)), in_memory, rtol=1e-9)


@pytest.mark.parametrize("name", ["register.parquet", "register.csv"])
def test_rows_that_stand_together_need_no_buckets(
    name, in_memory, as_if_huge, without_buckets, tmp_path
):
    assert_same(outcome(saved(NEARLY_BY_PERSON, tmp_path / name)), in_memory, rtol=1e-9)


@pytest.mark.parametrize("rows", [ROWS, NEARLY_BY_PERSON], ids=["in buckets", "in runs"])
def test_workers_and_batch_size_change_no_digit(rows, as_if_huge, monkeypatch):
    before = outcome(rows)
    for workers, cells, held in [(1, 600, 400), (3, 9000, 10**6)]:
        monkeypatch.setattr(selection, "BATCH_CELLS", cells)
        monkeypatch.setattr(buckets, "ROWS_IN_MEMORY", held)
        with kp.computing(workers=workers):
            assert_same(outcome(rows), before)


@pytest.mark.parametrize("rows", [ROWS, BY_PERSON], ids=["mixed", "by person"])
def test_a_clash_is_found_however_far_apart_its_rows_are(rows, as_if_huge):
    with pytest.raises(
        kp.InputError, match=rf"row {len(rows) + 1}: .* duplicate year.*\(see row 1\)"
    ):
        kp.read_register(pd.concat([rows, rows[:1]]))


def as_read(source):
    """The years of those who were kept, in one order, and the account of the rest."""
    register = kp.read_register(source)
    years = register.to_frame().sort_values(["person_id", "year"]).to_dict("list")
    return years, register.window, register.provenance


def with_last_id(rows, last_id):
    return rows.assign(person_id=rows["person_id"].replace(400, last_id))


@pytest.mark.parametrize(
    "rows",
    [
        pd.concat([BY_PERSON[1:], BY_PERSON[:1]]),
        pd.concat([BY_PERSON[1:1000], BY_PERSON[:1], BY_PERSON[1000:]]).astype({"person_id": str}),
        BY_PERSON.sort_values(["year", "person_id"]),
        pd.concat([BY_PERSON, BY_PERSON[-1:].assign(person_id=401, birth_year=1980, year=2017)]),
        with_last_id(BY_PERSON, "A400"),
        with_last_id(BY_PERSON, 7503011234567),
    ],
    ids=[
        "a first row comes last",
        "a row strays by one run",
        "in order of year",
        "the last row widens the window",
        "only the last id is text",
        "only the last id is a resident number",
    ],
)
def test_what_comes_late_in_a_table_counts_for_all_of_it(rows, request, tmp_path):
    path = saved(rows, tmp_path / "register.csv")
    at_once = as_read(path)
    request.getfixturevalue("as_if_huge")
    assert as_read(path) == at_once


def test_temporary_files_go_when_the_register_does(as_if_huge, tmp_path):
    with kp.computing(scratch=tmp_path):
        register = kp.read_register(ROWS)
    assert len(list(tmp_path.iterdir())) == 1
    del register
    gc.collect()
    assert not list(tmp_path.iterdir())


def on_every_engine():
    """Lives from 60 through buckets; and through runs, whole lives and the dynamic model."""
    few = BY_PERSON[BY_PERSON["person_id"] <= 120]
    return (*outcome(), *outcome(few, "dynamic", "current", extend_from=None))


def test_a_dask_cluster_gives_the_same_digits(as_if_huge, command):
    from distributed import Client, LocalCluster, get_task_stream

    local = on_every_engine()
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        with get_task_stream(client) as tasks, kp.computing(dask=client):
            assert_same(on_every_engine(), local)
        assert len({task["worker"] for task in tasks.data}) == 2

        careers, base = kp.read_careers(career_rows()), kp.load_scenario("choi2021")
        grid = {"contribution_rate": np.linspace(0.1, 0.2, 30), "formula": lambda members: 0.3}
        with kp.computing(dask=client):
            swept = kp.sweep(careers, base, grid), kp.bootstrap(careers, base, draws=10)
        assert_same(swept, (kp.sweep(careers, base, grid), kp.bootstrap(careers, base, draws=10)))

        ROWS.to_parquet("register.parquet")
        job = "run", "choi2021", "--register", "register.parquet", "--extend-from", 1982
        assert command(*job, "--out", "out", "--dask", cluster.scheduler_address)[0] == 0
    assert Path("out/cells.csv").read_text() == local[1].to_csv(index=False, lineterminator="\n")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(terminal, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    kp.read_register(ROWS)
    assert ("Reading" in screen.getvalue()) == terminal
