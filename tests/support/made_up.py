"""Small random registers and careers, made without the product's own generator."""

import numpy as np
import pandas as pd


def register_rows(seed=0, people=120, years=(2000, 2015)):
    """A row for every year at ages 18-59. Everyone pays at least once, some only once."""
    random = np.random.default_rng(seed)
    rows = []
    for person in range(1, people + 1):
        born = int(random.choice([1948, 1956, 1963, 1975, 1982, 1990]))
        sex = str(random.choice(["male", "female"]))
        level, keenness = random.lognormal(14.3, 0.4), random.choice([0.0, 0.5, 0.8, 0.95])
        span = [year for year in range(years[0], years[1] + 1) if 18 <= year - born <= 59]
        sure = random.choice(span)
        for year in span:
            pays = year == sure or random.random() < keenness
            months = int(random.choice([12, 12, 12, random.integers(1, 12)])) * pays
            income = round(level * 1.04 ** (year - 2008) * random.lognormal(0, 0.2), -3) * pays
            rows.append((person, born, sex, year, months, int(income)))
    columns = ["person_id", "birth_year", "sex", "year", "months_paid", "monthly_income"]
    return pd.DataFrame(rows, columns=columns)


def career_rows(seed=0, people=60, cohorts=(1945, 1962, 1975, 2001)):
    random = np.random.default_rng(seed)
    rows = []
    for person in range(1, people + 1):
        born, sex = int(random.choice(cohorts)), str(random.choice(["male", "female"]))
        level, keenness = random.lognormal(0, 0.5), random.uniform(0.4, 1)
        for age in range(max(18, 1988 - born), 60):
            if random.random() < keenness:
                density = min(random.uniform(0.2, 2), 1)
                rows.append((person, born, sex, age, density, level * random.lognormal(0, 0.2)))
    columns = ["person_id", "birth_year", "sex", "age", "density", "relative_income"]
    return pd.DataFrame(rows, columns=columns)


def steady_career(person, born, income, ages=range(20, 60), sex="male", **extra):
    career = {"age": ages, "density": 1.0, "relative_income": income}
    return pd.DataFrame({"person_id": person, "birth_year": born, "sex": sex, **career, **extra})


def detailed_career(person, born, income=1.0, paid=range(20, 60), sex="male", **columns):
    """A row for each age from 18 to 64. A dict gives a column's values by age, and else 0."""
    ages = pd.Series(range(18, 65))
    rows = steady_career(person, born, income, ages, sex).assign(density=1.0 * ages.isin(paid))
    for name, values in columns.items():
        if isinstance(values, dict):
            usual = rows.get(name, None if name == "member_type" else 0)
            values = ages.map(values).where(ages.isin(values), usual)
        rows[name] = values
    return rows


def repeated_by_weight(rows):
    """Each person as many times as their weight, under new ids."""
    copies = [
        rows[rows["weight"] > copy].assign(person_id=lambda r, n=copy: r["person_id"] + 10_000 * n)
        for copy in range(int(rows["weight"].max()))
    ]
    return pd.concat(copies).drop(columns="weight")


def saved(rows, path):
    if path.suffix == ".parquet":
        rows.to_parquet(path, index=False)
    else:
        rows.to_csv(path, index=False)
    return path
