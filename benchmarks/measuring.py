"""Running a command in its own process, for its time and peak memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import psutil

Outcome = TypeVar("Outcome")

MIB = 2**20
KPENSION = (sys.executable, "-m", "kpension")


class Measured(NamedTuple):
    seconds: float
    peak_mib: float
    output: str


def measured(*command: object) -> Measured:
    """Memory is the whole process's resident size, looked at every 5 ms."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen([str(word) for word in command], stdout=output)
        while process.poll() is None:
            try:
                peak = max(peak, process.memory_info().rss)
            except psutil.Error:
                break
            time.sleep(0.005)
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, process.args)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Measured(seconds, peak / MIB, output.read())


def fastest(work: Callable[[], Outcome], rounds: int = 3) -> tuple[float, Outcome]:
    """The best of a few rounds, since other work on the machine only ever adds time."""
    seconds = []
    for _ in range(rounds):
        start = time.perf_counter()
        outcome = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), outcome


def verdict(label: str, value: float, unit: str, bound: str, target: float) -> None:
    met = value >= target if bound == "at least" else value <= target
    print(f"{label}: {value:,.2f} {unit} ({bound} {target:,g}: {'met' if met else 'MISSED'})")
