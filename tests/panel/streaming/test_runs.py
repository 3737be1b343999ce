import numpy as np
import pyarrow as pa
import pytest

from kpension.panel.streaming import runs

# Each three people mix their nine rows, so a run can end only after every ninth row.
PEOPLE = (np.arange(0, 60, 3)[:, None] + [2, 0, 1, 1, 2, 0, 0, 1, 2]).ravel()


@pytest.mark.parametrize(
    "ids",
    [
        PEOPLE,
        -PEOPLE,
        PEOPLE + PEOPLE // 9,
        PEOPLE * 10**9,
        np.iinfo(np.int64).max - PEOPLE,
        PEOPLE.astype(str),
    ],
    ids=["serial", "falling", "with gaps", "far apart", "the largest", "text"],
)
def test_runs_end_between_people_whatever_their_ids(ids, monkeypatch):
    monkeypatch.setattr(runs, "ROWS_LOOKED_AT", 48)
    cut = [run["id"] for run in runs.runs([pa.record_batch({"id": ids})])]
    assert [len(run) for run in cut] == [45] * 4
    assert [person for run in cut for person in run.to_pylist()] == ids.tolist()
    # An id without rows would become a person.
    assert [len(run.chunk(0).dictionary) for run in cut[:-1]] == [15] * 3
