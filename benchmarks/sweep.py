"""Sweeps of 1,000 reforms on the sample's 240,000 careers, against one run for each."""

import sys
import time

import numpy as np
from measuring import fastest, measured, verdict

import kpension as kp

RANGES = {
    "contribution_rate": (0.09, 0.18),
    "target_replacement": (0.3, 0.5),
    "earnings_weight": (0, 2),
    "discount_rate": (0.03, 0.05),
}


def timed_sweep(keys: list[str]) -> float:
    """No two reforms share a value of any parameter."""
    careers, base = kp.sample_careers(), kp.load_scenario("choi2021")
    random = np.random.default_rng(0)
    reforms = [{key: random.uniform(*RANGES[key]) for key in keys} for _ in range(1000)]
    start = time.perf_counter()
    assert len(kp.sweep(careers, base, reforms, start=2020)) == 1000 * 116 * 5
    return time.perf_counter() - start


def main() -> None:
    careers, base = kp.sample_careers(), kp.load_scenario("choi2021")
    single, _ = fastest(lambda: kp.simulate(careers, base, members=False))
    print(f"1,000 calls of simulate, which include the IRR, would take {1000 * single:.0f} s")
    for keys, target in (list(RANGES)[:2], 3), (list(RANGES), 30):
        run = measured(sys.executable, __file__, *keys)
        words = f"1,000 reforms of {', '.join(keys)}, in {run.peak_mib:,.0f} MiB"
        verdict(words, float(run.output), "s", "at most", target)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(timed_sweep(sys.argv[1:]))
    else:
        main()
