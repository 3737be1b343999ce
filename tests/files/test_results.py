import hashlib
import json
import os
import signal
import stat
import sys
from pathlib import Path

import pytest

from kpension.files.errors import InputError
from kpension.files.guard import guarding, note_inputs
from kpension.files.results import claim, new_result
from tests.support.reports import files_below

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and signals")


def write(folder, files, command="run"):
    with new_result(folder) as staging:
        for name, data in files.items():
            (staging / name).parent.mkdir(exist_ok=True)
            (staging / name).write_bytes(data)
        hashes = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        manifest = {"command": command, "versions": {"kpension": "0.1.0"}, "files": hashes}
        (staging / "manifest.json").write_text(json.dumps(manifest))


def results(folder):
    return {name: data for name, data in files_below(folder).items() if name != "manifest.json"}


def test_files_appear_only_when_all_are_written(tmp_path):
    write(tmp_path, {"a.csv": b"old"})
    with new_result(tmp_path) as staging:
        (staging / "a.csv").write_bytes(b"new")
        assert (tmp_path / "a.csv").read_bytes() == b"old"
    assert results(tmp_path) == {"a.csv": b"new"}


def test_a_failure_leaves_nothing_behind(tmp_path):
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with pytest.raises(KeyboardInterrupt), new_result(folder) as staging:
            (staging / "a.csv").write_text("half")
            raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


def test_one_file_that_cannot_be_replaced_keeps_them_all(tmp_path):
    write(tmp_path, {"a.csv": b"old"})
    (tmp_path / "b.csv").mkdir()
    with pytest.raises(InputError, match="cannot be replaced"):
        write(tmp_path, {"a.csv": b"new", "b.csv": b"new"})
    assert results(tmp_path) == {"a.csv": b"old"}


def test_whatever_the_manifest_lists_goes_whichever_command_wrote_it(tmp_path):
    write(tmp_path, {"members.parquet": b"people", "tables/t.csv": b"cells"}, "report")
    (tmp_path / "mine.csv").write_bytes(b"mine")
    write(tmp_path, {"fund.csv": b"fund"}, "fund")
    assert results(tmp_path) == {"fund.csv": b"fund", "mine.csv": b"mine"}
    assert not (tmp_path / "tables").exists()


def test_a_changed_or_foreign_file_is_kept(tmp_path, caplog):
    write(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    for name in ("a.csv", "b.csv", "c.csv", "c.kept-1.csv"):
        (tmp_path / name).write_bytes(name.encode())
    write(tmp_path, {"b.csv": b"new", "c.csv": b"new"})
    assert results(tmp_path) == {
        "a.csv": b"a.csv",
        "b.csv": b"new",
        "b.kept-1.csv": b"b.csv",
        "c.csv": b"new",
        "c.kept-1.csv": b"c.kept-1.csv",
        "c.kept-2.csv": b"c.csv",
    }
    assert len(caplog.messages) == 3


def test_another_programs_manifest_is_neither_obeyed_nor_lost(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"mine")
    foreign = {"command": "make", "files": {"a.csv": hashlib.sha256(b"mine").hexdigest()}}
    (tmp_path / "manifest.json").write_text(json.dumps(foreign))
    write(tmp_path, {"b.csv": b"new"})
    assert (tmp_path / "a.csv").read_bytes() == b"mine"
    assert json.loads((tmp_path / "manifest.kept-1.json").read_text()) == foreign


def test_a_manifest_cannot_remove_a_file_outside_its_folder(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"mine")
    write(tmp_path / "out", {})
    path = tmp_path / "out/manifest.json"
    listed = {"../a.csv": hashlib.sha256(b"mine").hexdigest()}
    path.write_text(json.dumps(json.loads(path.read_text()) | {"files": listed}))
    write(tmp_path / "out", {})
    assert (tmp_path / "a.csv").exists()


# Three old files leave, and three new ones arrive.
@pytest.mark.parametrize("failing_move", range(6))
@pytest.mark.parametrize("failure", [KeyboardInterrupt, PermissionError])
def test_a_failure_during_the_moves_restores_the_earlier_result(
    failing_move, failure, tmp_path, monkeypatch
):
    write(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    before, moves, replace = files_below(tmp_path), iter(range(99)), Path.replace

    def failing(source, target):
        if next(moves) == failing_move:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises(failure):
        write(tmp_path, {"b.csv": b"new", "c.csv": b"new"})
    assert files_below(tmp_path) == before
    assert not list(tmp_path.glob(".*"))


def test_ctrl_c_waits_until_all_files_have_moved(tmp_path, monkeypatch):
    write(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    replace, handler = Path.replace, signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupted(source, target):
        signal.raise_signal(signal.SIGINT)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    try:
        with pytest.raises(KeyboardInterrupt):
            write(tmp_path, {"b.csv": b"new", "c.csv": b"new"})
    finally:
        signal.signal(signal.SIGINT, handler)
    assert results(tmp_path) == {"b.csv": b"new", "c.csv": b"new"}


@posix
def test_colleagues_can_read_the_staging_folder_as_they_can_its_parent(tmp_path):
    (tmp_path / "plain").mkdir()
    with new_result(tmp_path) as staging:
        modes = {stat.S_IMODE(path.stat().st_mode) for path in (staging, tmp_path / "plain")}
    assert len(modes) == 1


@posix
@pytest.mark.parametrize("way", ["symlink", "hard link", "linked folder", "letter case"])
@pytest.mark.parametrize("input_first", [True, False])
def test_an_output_that_is_an_input_by_another_name_is_refused(way, input_first, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    real = out / ("CELLS.csv" if way == "letter case" else "cells.csv")
    real.write_bytes(b"register")
    (tmp_path / "symlink").symlink_to(real)
    os.link(real, tmp_path / "hard link")
    (tmp_path / "folder").symlink_to(out)
    other_names = {"linked folder": tmp_path / "folder/cells.csv", "letter case": real}
    steps = [
        lambda: note_inputs([other_names.get(way, tmp_path / way)]),
        lambda: claim(out, "run", ["cells.csv"]),
    ]
    with guarding(), pytest.raises(InputError, match="also the output"):
        for step in steps if input_first else steps[::-1]:
            step()


def test_an_input_survives_an_output_that_nobody_declared(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"register")
    with guarding(), pytest.raises(InputError, match="also the output"):
        note_inputs([tmp_path / "a.csv"])
        write(tmp_path, {"a.csv": b"new"})
    assert files_below(tmp_path) == {"a.csv": b"register"}
