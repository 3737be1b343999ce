"""How often the bootstrap's 95% intervals hold the truth, and how long it takes on the sample.

The truth is the result for a synthetic population. Each sample is drawn from it at random.
"""

import logging
import time
from dataclasses import replace

import numpy as np
import pandas as pd

import kpension as kp
from kpension.panel.register import Histories
from kpension.panel.streaming.partitions import Partitions
from kpension.panel.synthetic.sample import calibrated_timing, synthetic_register

POPULATION, COHORTS = 2_000_000, (1955, 1965, 1975, 1985)
PEOPLE, SAMPLES, DRAWS = 8000, 100, 200
CELL = ["scenario", "measure", "birth_year", "quintile"]


def main() -> None:
    logging.getLogger("kpension").setLevel(logging.ERROR)
    scenarios = kp.load_scenario("choi2021"), kp.load_scenario("flat_benefit_rate_12")
    sample, start = kp.sample_careers(), time.perf_counter()
    kp.bootstrap(sample, *scenarios)
    print(f"200 draws of two scenarios on the sample: {time.perf_counter() - start:.0f} s")

    register = synthetic_register(POPULATION, 1, calibrated_timing())
    everyone = Histories.joined(
        [part.take(np.flatnonzero(np.isin(part.birth_year, COHORTS))) for part in register.parts]
    )

    def careers_of(people: Histories) -> kp.Careers:
        return kp.fit_careers(replace(register, parts=Partitions([people]))).careers

    truth = kp.bootstrap(careers_of(everyone), *scenarios, draws=2).set_index(CELL)
    random, held = np.random.default_rng(0), []
    for seed in range(SAMPLES):
        careers = careers_of(everyone.take(random.integers(len(everyone), size=PEOPLE)))
        found = kp.bootstrap(careers, *scenarios, draws=DRAWS, seed=seed).set_index(CELL)
        moves = truth["change"].abs() > 1e-9
        change = truth["change"].between(found["change_low"], found["change_high"])
        level = truth["estimate"].between(found["low"], found["high"])
        held.append(pd.DataFrame({"cells": level, "changes": change.astype(float).where(moves)}))
    print(f"Coverage over {SAMPLES} samples of {PEOPLE:,} people:")
    print(pd.concat(held).groupby("measure", sort=False).mean().round(3).to_string())


if __name__ == "__main__":
    main()
