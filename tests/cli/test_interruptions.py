"""A real process is stopped while it writes, and the earlier result must survive."""

import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest

from kpension.report import folders
from tests.release.survey import STORED

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

KPENSION = [sys.executable, "-m", "kpension"]


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "cells.csv"
    path.write_bytes(b"earlier")
    return path


def visible(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name[0] != "."}


def heed_signals():
    """A shell starts background jobs with Ctrl-C ignored, and nohup ignores a hang-up."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_stopped_run_leaves_the_earlier_result(stop, earlier, tmp_path):
    scenarios = [f"rate_{rate}" for rate in range(10, 15)]
    with subprocess.Popen(
        [
            *KPENSION,
            "run",
            *scenarios,
            "--careers",
            STORED / "fit/careers.parquet",
            "--out",
            tmp_path,
        ],
        stderr=subprocess.PIPE,
        preexec_fn=heed_signals,
    ) as process:
        while process.poll() is None and not list(tmp_path.glob(".unfinished-*/members.parquet")):
            time.sleep(0.02)
        process.send_signal(getattr(signal, stop))
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode != 0
    assert visible(tmp_path) == {"cells.csv": b"earlier"}
    assert bool(list(tmp_path.glob(".*"))) == (stop == "SIGKILL")


def test_a_full_disk_leaves_the_earlier_result(earlier, tmp_path):
    import resource

    ran = subprocess.run(
        [*KPENSION, "run", "choi2021", "--out", tmp_path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20)),
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, ran.stderr.count("\n")) == (1, 1)
    assert str(tmp_path) in ran.stderr
    assert list(tmp_path.iterdir()) == [earlier]
    assert earlier.read_bytes() == b"earlier"


def test_a_hang_up_removes_the_scratch_files_that_list_people(tmp_path):
    script = """
import signal, sys
import kpension as kp
from kpension.files.signals import stop_as_on_ctrl_c
from kpension.panel.streaming.scratch import Scratch

stop_as_on_ctrl_c()
with kp.computing(scratch=sys.argv[1]), (scratch := Scratch()).new_file() as path:
    path.write_text("people")
    print("written", flush=True)
    signal.raise_signal(signal.SIGHUP)
"""
    ran = subprocess.run(
        [sys.executable, "-c", script, tmp_path], preexec_fn=heed_signals, capture_output=True
    )
    assert ran.stdout == b"written\n"
    assert list(tmp_path.iterdir()) == []


def test_a_stop_as_the_writer_starts_waits_for_its_table(tmp_path, monkeypatch):
    """Closing a Parquet file while a thread writes to it can kill the program before it tidies."""
    steps = []
    start = threading.Thread.start

    def start_and_stop(thread):
        start(thread)
        signal.raise_signal(signal.SIGTERM)

    @contextmanager
    def table_writer(_):
        try:
            yield lambda _: (time.sleep(0.05), steps.append("written"))
        finally:
            steps.append("closed")

    monkeypatch.setattr(threading.Thread, "start", start_and_stop)
    monkeypatch.setattr(folders, "table_writer", table_writer)
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), folders._writing_meanwhile(tmp_path) as keep:
            keep(None)
    finally:
        signal.signal(signal.SIGTERM, usual)
    assert steps == ["written", "closed"]
