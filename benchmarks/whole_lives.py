"""Reforms of `current`, beside lives from 60 and the cohort model."""

import time
from itertools import count

import numpy as np
from measuring import fastest, verdict

import kpension as kp

_STEPS = count(1)


def new_changes() -> dict[str, float]:
    """Each time another reform, so that nothing is kept from the round before."""
    step = next(_STEPS)
    return {"contribution_rate": 0.14 + step / 1000, "target_replacement": 0.45 + step / 1000}


def lifetimes_and_fund(base: str) -> None:
    reform = kp.load_scenario(base).reform("reform", **new_changes())
    kp.simulate(kp.korean_careers(), reform, members=False)
    kp.project_fund(reform)


def with_financing_and_without_irr(base: str) -> None:
    changes = new_changes()
    reform = kp.load_scenario(base).reform("reform", **changes)
    kp.sweep(kp.korean_careers(), base, [changes])
    kp.project_fund(reform)
    kp.financed(reform)


def a_thousand(rates: int, replacements: int) -> float:
    """Lifetimes and depletion years. Each replacement rate takes its own pass over the people."""
    grid = {
        "contribution_rate": np.linspace(0.09, 0.18, rates),
        "target_replacement": np.linspace(0.35, 0.5, replacements) + next(_STEPS) / 1e4,
    }
    start = time.perf_counter()
    cells = kp.sweep(kp.korean_careers(), "current", grid)
    funds = kp.sweep_fund("current", grid)
    assert cells["scenario"].nunique() == len(funds["depletion_year"]) == 1000
    return time.perf_counter() - start


def main() -> None:
    kp.korean_careers()
    for job, words, target in (
        (lifetimes_and_fund, "One reform's lifetimes and fund", 2),
        (with_financing_and_without_irr, "With its financing, and without the IRR", 0.5),
    ):
        baseline, _ = fastest(lambda job=job: job("law2026"))
        print(f"Lives from 60 and the cohort model: {baseline:.2f} s")
        seconds, _ = fastest(lambda job=job: job("current"))
        verdict(words, seconds, "s", "at most", target)

    one_reform, _ = fastest(lambda: lifetimes_and_fund("current"))
    print(f"1,000 reforms one at a time would take {1000 * one_reform:,.0f} s")
    for rates, replacements in (200, 5), (40, 25):
        words = f"{rates} contribution rates by {replacements} replacement rates"
        verdict(words, a_thousand(rates, replacements), "s", "at most", 30)


if __name__ == "__main__":
    main()
