"""Building Korea's people and taking a snapshot, beside building the study's sample."""

import sys

from measuring import fastest, measured, verdict

import kpension as kp

_FIRST_CALL = """
import time
import kpension as kp
start = time.perf_counter()
kp.{name}()
print(time.perf_counter() - start)
"""


def first_call(name: str) -> tuple[float, float]:
    """Seconds in a new process, where the call also loads pandas and the law; and peak MiB."""
    runs = [measured(sys.executable, "-c", _FIRST_CALL.format(name=name)) for _ in range(3)]
    return min(float(run.output) for run in runs), runs[0].peak_mib


def main() -> None:
    print(
        "sample_careers(), first call: {:.2f} s, {:,.0f} MiB".format(*first_call("sample_careers"))
    )
    seconds, peak_mib = first_call("korean_careers")
    verdict(f"korean_careers(), first call, {peak_mib:,.0f} MiB", seconds, "s", "at most", 3)
    seconds, people = fastest(lambda: kp.korean_careers(seed=1))
    verdict("korean_careers(), with another seed", seconds, "s", "at most", 3)
    seconds, _ = fastest(lambda: kp.snapshot(people, "current", 2050))
    print(f"A snapshot: {seconds:.2f} s")


if __name__ == "__main__":
    main()
