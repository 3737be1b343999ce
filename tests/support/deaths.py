"""Made-up mortality whose true parameters are known."""

import numpy as np
import pandas as pd

AGES, YEARS = np.arange(60, 100), np.arange(1990, 2020)
LEVEL = -5 + 0.1 * (AGES - 60)
LOADING = (110 - AGES) / (110 - AGES).sum()
INDEX = -0.9 * (YEARS - YEARS.mean()) + 0.4 * np.tile([1, -1], len(YEARS) // 2)


def rate_rows(sex="male", shift=0.0):
    """Exactly Lee-Carter."""
    rates = np.exp(LEVEL + shift + np.outer(INDEX, LOADING))
    table = pd.DataFrame(rates, pd.Index(YEARS, name="year"), pd.Index(AGES, name="age"))
    return table.stack().rename("mx").reset_index().assign(sex=sex)


def count_rows(seed=0, exposure=50_000):
    rows = pd.concat([rate_rows(), rate_rows("female", -0.6)], ignore_index=True)
    deaths = np.random.default_rng(seed).poisson(rows.pop("mx") * exposure)
    return rows.assign(deaths=deaths, exposure=exposure)


def pensioner_rows(seed, people, level, slope, whole_entry=False):
    """Late entry, and censoring after up to fifteen years. Deaths invert the Gompertz hazard."""
    random = np.random.default_rng(seed)
    entry = random.uniform(60, 85, people)
    entry = np.floor(entry) if whole_entry else entry
    grown = np.exp(slope * (entry - 60)) + slope / level * random.exponential(size=people)
    death, last_seen = 60 + np.log(grown) / slope, entry + random.uniform(0, 15, people)
    exits = {"exit_age": np.minimum(death, last_seen), "died": (death <= last_seen).astype(int)}
    return pd.DataFrame({"entry_age": entry, **exits})
