"""How often the 95% intervals held in back-tests, beside those of the indices' shocks alone.

It takes a folder with the files named below, and runs for several minutes. Every second year is an
origin once fifteen are known, and a fit sees only the years up to its origin.
"""

import logging
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import get_args

import pandas as pd
from measuring import fastest, verdict

import kpension as kp
from kpension.mortality.estimation import Model

USUAL = "shared/data/mortality"
# Each population's file, and its first and last year.
POPULATIONS = {
    "Korea from 1983": ("korea_life_table_1970_2023.csv", (1983, 2023)),
    "Korea from 1970": ("korea_life_table_1970_2023.csv", (1970, 2023)),
    "England and Wales": ("england_wales_male_deaths_exposures_1961_2011.csv", (1961, 2011)),
    "France": ("france_rates_exposures_1970_2006.csv", (1970, 2006)),
    "Japan": ("japan_rates_exposures_1970_2019.csv", (1970, 2019)),
    "United States": ("usa_rates_exposures_1970_2020.csv", (1970, 2020)),
}
AGES = {"0-99": (0, 99), "55-99": (55, 99)}
LOWEST, HIGHEST = 0.80, 0.99


def backtests(folder: Path) -> Iterator[pd.DataFrame]:
    for population, (file, (first, last)) in POPULATIONS.items():
        data = kp.read_mortality(folder / file)
        for ages, uncertainty in product(AGES, ("full", "indices")):
            rows = kp.backtest_mortality(
                data,
                get_args(Model),
                ages=AGES[ages],
                years=(first, last),
                origins=range(first + 14, last, 2),
                uncertainty=uncertainty,
                rank_by=None,
            )
            yield rows.assign(population=population, ages=ages, uncertainty=uncertainty)


def print_scores(title: str, rows: pd.DataFrame) -> None:
    scores = list(rows.filter(regex="coverage|interval"))
    means = rows.groupby(["population", "uncertainty"], sort=False)[scores].mean()
    print(f"\n{title}, over all models, both sexes and both spans of age")
    print(
        means.rename(columns=lambda name: name.replace("life_expectancy", "e")).round(2).to_string()
    )

    default = rows.query("uncertainty == 'full'")
    coverage = default.groupby(["population", "ages", "sex", "model"], sort=False)[
        "coverage"
    ].mean()
    print(coverage.unstack(sort=False).round(3).to_string())
    print(f"Under {LOWEST:.0%}: {(coverage < LOWEST).sum()} of {len(coverage)}.", end=" ")
    print(f"Over {HIGHEST:.0%}: {(coverage > HIGHEST).sum()}.")
    by_model = 100 * default.groupby(["population", "model"])["coverage"].mean()
    verdict("Lowest of any country and model", by_model.min(), "%", "at least", 100 * LOWEST)
    verdict("Highest of any country and model", by_model.max(), "%", "at most", 100 * HIGHEST)


def main() -> None:
    sexes = ("male", "female")
    seconds, _ = fastest(lambda: [kp.korean_death_rates(sex, paths=1000) for sex in sexes])
    verdict("1,000 built-in paths for each sex", seconds, "s", "at most", 2)

    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / USUAL
    if not folder.is_dir():
        print(f"Skipped, since {folder} is not there.", __doc__)
        return
    logging.getLogger("kpension").setLevel(logging.ERROR)
    rows = pd.concat(backtests(folder)).query("jump_off == 'observed'")
    print_scores("Ten years ahead", rows.query("year - origin == 10"))
    print_scores("One to ten years ahead", rows)


if __name__ == "__main__":
    main()
