"""A sweep of 1,000 reforms on the sample's 240,000 careers, against one run for each."""

import sys
import time

import numpy as np
from measuring import fastest, measured, verdict

import kpension as kp


def timed_sweep(count: int) -> float:
    """No two reforms share a value of any parameter."""
    careers, base = kp.sample_careers(), kp.load_scenario("choi2021")
    random = np.random.default_rng(0)
    reforms = [
        {
            "contribution_rate": random.uniform(0.09, 0.18),
            "target_replacement": random.uniform(0.3, 0.5),
            "earnings_weight": random.uniform(0, 2),
            "discount_rate": random.uniform(0.03, 0.05),
        }
        for _ in range(count)
    ]
    start = time.perf_counter()
    assert len(kp.sweep(careers, base, reforms, start=2020)) == count * 116 * 5
    return time.perf_counter() - start


def main() -> None:
    careers, base = kp.sample_careers(), kp.load_scenario("choi2021")
    single, _ = fastest(lambda: kp.simulate(careers, base, members=False))
    print(f"1,000 calls of simulate, which include the IRR, would take {1000 * single:.0f} s")
    runs = {count: measured(sys.executable, __file__, count) for count in (100, 1000)}
    for count, run in runs.items():
        print(f"{count:,} reforms: {float(run.output):.1f} s, {run.peak_mib:,.0f} MiB")
    verdict("1,000 reforms", float(runs[1000].output), "s", "at most", 30)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(timed_sweep(int(sys.argv[1])))
    else:
        main()
