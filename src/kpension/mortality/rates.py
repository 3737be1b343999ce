"""One population's death rates by year and age, and the life tables that follow from them."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Level, Within, Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import joined, message
from kpension.mortality import selection
from kpension.mortality.life_tables import (
    LAST_AGE,
    between_steps,
    curve_groups,
    kannisto,
    opened_out,
    probability_of,
    split,
    survivors,
    years_lived,
)

Age = Annotated[int, Within(0, 130, noun=message("an age"))]
DiscountRate = Annotated[float, Within(-0.2, 0.5, hint=message("such as 0.02"))]

# A table that ends earlier says too little about old age to be extended.
_YOUNGEST_END = 75
_PATHS_AT_A_TIME = 50


@dataclass(frozen=True, eq=False, repr=False)
class DeathRates:
    """One population's death rates (deaths for each year lived), by calendar year and age.

    Get them from `korean_death_rates`, `MortalityFit.forecast` or `MortalityData.rates`. A forecast
    can also hold random paths, and its tables then have intervals.
    """

    group: str
    sex: str
    years: Integers
    ages: Integers
    widths: Floats
    # Year by age group. `paths` are simulated rates, with the path as a further, first axis.
    rates: Floats
    _: KW_ONLY
    source: str
    paths: Floats | None = None
    last_observed: int | None = None
    last_rates_hold: bool = False

    @property
    def name(self) -> str:
        return joined(", ", filter(None, [self.source, self.group, self.sex]))

    @property
    def step(self) -> int:
        """The years from one row to the next: 5 for five-year periods, and 1 if they vary."""
        steps = np.unique(np.diff(self.years))
        return int(steps[0]) if len(steps) == 1 else 1

    def yearly(self) -> "DeathRates":
        """With the years between steps filled in, at a steady rate of change."""
        if self.step == 1:
            return self
        years = np.arange(self.years[0], self.years[-1] + 1)
        change = partial(between_steps, step=self.step)
        return replace(self._with(self.ages, self.widths, change), years=years)

    @checked
    def to_frame(self, level: Level = 0.95) -> pd.DataFrame:
        """List the death rates.

        Args:
            level: The share of the random paths that an interval holds.

        Returns:
            A DataFrame with a row for each year and age. `mx` is the death rate, and `qx` is the
            probability of dying before the next age. Random paths add the interval from `mx_low` to
            `mx_high`, and the paths' mean `qx_mean`.
        """
        columns = {"mx": self.rates, "qx": probability_of(self.rates, self.widths)}
        if self.paths is not None:
            columns["mx_low"], columns["mx_high"] = np.quantile(self.paths, tails(level), axis=0)
            columns["qx_mean"] = probability_of(self.paths, self.widths).mean(axis=0)
        if self.last_observed:
            kinds = np.where(self.years > self.last_observed, "forecast", "past")
            columns["kind"] = np.repeat(kinds, len(self.ages))
        year, age = np.indices(self.rates.shape).reshape(2, -1)
        last = np.where(np.isinf(self.widths), np.nan, self.ages + self.widths - 1)
        cells = {
            "year": self.years[year],
            "age": self.ages[age],
            "age_to": pd.array(last[age], "Int64"),
        }
        return pd.DataFrame(self._who() | cells | {k: v.ravel() for k, v in columns.items()})

    @checked
    def life_table(
        self, year: Year | None = None, *, birth_year: Year | None = None
    ) -> pd.DataFrame:
        """Make the life table of one calendar year, or of the people born in one year.

        Args:
            year: The calendar year of a period table, which uses that year's rates at every age.
            birth_year: Give this instead for a cohort table, which follows people as they age. The
                table starts at the first age that they reach within the years of the rates.

        Returns:
            A DataFrame with a row for each age, and the usual columns `mx`, `qx`, `lx`, `dx`, `Lx`
            and `ex`. It starts with 100,000 people.
        """
        if (year is None) == (birth_year is None):
            raise InputError(message("life_table: give a year or a birth_year"))
        table = replace(self, paths=None)
        if year is not None:
            row = self.rows_of(np.array([year]))
            table = replace(table, years=self.years[row], rates=self.rates[row])
        table = table.closed() if birth_year is None else table.closed().single().yearly()
        years = np.full(len(table.ages), year) if birth_year is None else birth_year + table.ages
        years = np.minimum(years, table.years[-1]) if self.last_rates_hold else years
        seen = (years >= table.years[0]) | (birth_year is None)
        rates = table.rates[
            table.rows_of(years[seen] if seen.any() else years), np.flatnonzero(seen)
        ]
        dying, lived = (
            probability_of(rates, table.widths[seen]),
            years_lived(rates, table.widths[seen]),
        )
        alive = survivors(dying)
        expectancy = np.cumsum(lived[::-1])[::-1] / np.where(alive > 0, alive, np.nan)
        counts = {"lx": alive, "dx": alive * dying, "Lx": lived}
        columns = {"mx": rates, "qx": dying} | {k: 100_000 * v for k, v in counts.items()}
        return pd.DataFrame(columns | {"ex": expectancy}, pd.Index(table.ages[seen], name="age"))

    @checked
    def life_expectancy(
        self, age: Age | None = None, *, cohort: bool = False, level: Level = 0.95
    ) -> pd.DataFrame:
        """Work out how many more years a person of some age can expect to live.

        Args:
            age: The age reached. By default it is the youngest age of the rates.
            cohort: If false, each year's figure uses only that year's rates. If true, it follows
                people through the rates of later years, so the table ends well before the rates do.
            level: The share of the random paths that an interval holds.

        Returns:
            A DataFrame with the `life_expectancy` for each year in which the age is reached. Random
            paths add an interval from `low` to `high`.
        """
        age = int(self.ages[0]) if age is None else age
        return self._by_year("life_expectancy", lambda t: t.expectancies(age, cohort), age, level)

    @checked
    def annuity(
        self, age: Age, rate: DiscountRate, *, cohort: bool = False, level: Level = 0.95
    ) -> pd.DataFrame:
        """Value a pension of 1 a year for life, paid at the start of each year.

        Args:
            age: The age at the first payment, at which the pension is valued.
            rate: The yearly discount rate, such as 0.02.
            cohort: If false, each year's figure uses only that year's death rates. If true, it
                follows people through the death rates of later years.
            level: The share of the random paths that an interval holds.

        Returns:
            A DataFrame with the `annuity` for each year in which the age is reached. Random paths
            add an interval from `low` to `high`.
        """

        def values(table: DeathRates) -> Floats:
            rates = table.closed().single().from_age(age, cohort)
            alive = survivors(probability_of(rates, np.ones(1)))
            return np.asarray((alive / (1 + rate) ** np.arange(alive.shape[-1])).sum(axis=-1))

        return self._by_year("annuity", values, age, level)

    @checked
    def for_pensioners(
        self, factors: Mapping[int, float] | None = None, *, fade: Sequence[Year] | None = None
    ) -> "DeathRates":
        """Adjust a whole population's death rates to those of pensioners, at ages 60 to 99.

        Args:
            factors: Multipliers on the probability of dying within five years, such as
                `{60: 0.8, 80: 0.9}`. Each holds from its age until the next. By default they are
                those that Choi and Kwon (2015) published.
            fade: Two years, such as `(2015, 2060)`, between which every factor moves to 1.

        Returns:
            New `DeathRates`.
        """
        if fade and not (len(fade) == 2 and fade[0] < fade[1]):
            raise InputError(message("fade: give two rising years, such as (2015, 2060)"))
        kept = np.interp(self.years, fade, [1, 0]) if fade else np.ones(len(self.years))
        chosen = selection.published_factors(self.sex) if factors is None else factors
        table = self if self.widths[self.ages >= 60].min(initial=1) <= 5 else self.single()
        return table._with(
            table.ages,
            table.widths,
            lambda rates: selection.adjusted(rates, table.ages, table.widths, chosen, kept),
        )

    @checked
    def extended(self, last_age: Age = LAST_AGE) -> "DeathRates":
        """Carry the death rates on to very old ages, with Kannisto's logistic curve.

        The curve replaces the rates from age 100, or starts where the table ends if that is sooner.

        Args:
            last_age: The oldest age that the new rates cover.

        Returns:
            New `DeathRates`.
        """
        used = curve_groups(self.ages, self.widths)
        if (
            len(used) < 2
            or (end := int(self.ages[used[-1]] + self.widths[used[-1]])) < _YOUNGEST_END
        ):
            raise InputError(
                message(
                    "{name}: a life table needs ages up to {age} at least",
                    name=self.name,
                    age=_YOUNGEST_END - 1,
                )
            )
        if not end <= last_age <= 130:
            raise InputError(
                message("last age: {age} is not from {end} to 130", age=last_age, end=end)
            )
        cause = message("is zero or missing, so old age cannot be extended")
        self.require(self.rates > 0, cause, used)
        older, kept = np.arange(end, last_age + 1), slice(used[-1] + 1)
        return self._with(
            np.append(self.ages[kept], older),
            np.append(self.widths[kept], np.ones(len(older))),
            lambda m: np.concatenate(
                [m[..., kept], kannisto(m, self.ages, self.widths, older)], -1
            ),
        )

    def closed(self) -> "DeathRates":
        """A table that nobody outlives."""
        ends = (probability_of(self.rates[..., -1], self.widths[-1]) >= 1).all()
        table = self if ends or self.ages[-1] >= LAST_AGE else self.extended()
        table.require(table.rates >= 0, message("is missing"))
        last = np.isfinite(table.widths) & (table.ages == table.ages[-1])
        return table._with(table.ages, table.widths, lambda m: np.where(last, 2 / table.widths, m))

    def single(self) -> "DeathRates":
        """By single ages, keeping each group's chance of dying, or its life expectancy if open."""
        if (self.widths == 1).all():
            return self
        if np.isinf(self.widths[-1]):
            cause = message("is zero or missing")
            self.require(self.rates > 0, cause, curve_groups(self.ages, self.widths))
            ages = np.append(
                self.ages[:-1], np.arange(self.ages[-1], max(LAST_AGE, self.ages[-1] + 3) + 1)
            )
            widths = np.append(self.widths[:-1], np.ones(len(ages) - len(self.ages) + 1))
            return (
                self._with(
                    ages,
                    widths,
                    lambda m: opened_out(m, self.ages, self.widths, ages[len(self.ages) - 1 :]),
                )
                .closed()
                .single()
            )
        ages = self.ages[0] + np.arange(int(self.widths.sum()))
        return self._with(ages, np.ones(len(ages)), lambda m: split(m, self.ages, self.widths))

    def expectancies(self, age: int, cohort: bool) -> Floats:
        table = self.closed().single() if cohort else self.closed()
        if age not in table.ages and table.ages[0] < age < table.ages[-1]:
            lower, upper = table.ages[np.searchsorted(table.ages, age) - 1 :][:2]
            below, above = (table.expectancies(int(node), cohort) for node in (lower, upper))
            return np.asarray(below + (above - below) * (age - lower) / (upper - lower))
        rates = table.from_age(age, cohort)
        return np.asarray(years_lived(rates, table.widths[table.ages >= age]).sum(axis=-1))

    def from_age(self, age: int, cohort: bool) -> Floats:
        """For each year, the rates at `age` and above: that year's, or along the diagonal."""
        if age not in self.ages:
            raise InputError(
                message(
                    "{name}: age {age} is outside {first} to {last}",
                    name=self.name,
                    age=age,
                    first=self.ages[0],
                    last=self.ages[-1],
                )
            )
        columns = np.flatnonzero(self.ages >= age)
        if not cohort:
            return self.rates[..., columns]
        if self.step > 1:
            return self.yearly().from_age(age, cohort)[..., :: self.step, :]
        starts = self.years[: max(len(self.years) - len(columns) + 1, 1)]
        return self.rates[..., self.rows_of(starts[:, None] + np.arange(len(columns))), columns]

    def held(self, years: Integers, ages: Integers) -> Floats:
        """The rates at single ages, with the first and last year and age holding beyond them."""
        rows = np.clip(years - self.years[0], 0, len(self.years) - 1)
        return self.rates[..., rows, np.clip(ages - self.ages[0], 0, len(self.ages) - 1)]

    def rows_of(self, years: Integers) -> Integers:
        if len(lacking := np.setdiff1d(years, self.years)):
            steps = message(" in steps of {step}", step=self.step) if self.step > 1 else ""
            raise InputError(
                message(
                    "{name}: this needs the year {year}, and the rates run from "
                    "{first} to {last}{steps}",
                    name=self.name,
                    year=lacking[-1],
                    first=self.years[0],
                    last=self.years[-1],
                    steps=steps,
                )
            )
        return np.searchsorted(self.years, years)

    def require(
        self, good: np.ndarray, cause: str, columns: Integers | slice = slice(None)
    ) -> None:
        if len(bad := np.argwhere(~good[..., columns])):
            year, age = self.years[bad[0][-2]], self.ages[columns][bad[0][-1]]
            others = len(bad) - 1
            more = message(" (as are {count:,} more)", count=others) if others else ""
            raise InputError(
                message(
                    "{name}: the rate at age {age} in {year}{more} {cause}",
                    name=self.name,
                    age=age,
                    year=year,
                    more=more,
                    cause=cause,
                )
            )

    def simulated(self, values: Callable[["DeathRates"], Floats]) -> Floats:
        if self.paths is None:
            raise InputError(
                message("{name}: no paths were simulated; use forecast(paths=1000)", name=self.name)
            )
        chunks = np.array_split(self.paths, -(-len(self.paths) // _PATHS_AT_A_TIME))
        return np.concatenate([values(replace(self, rates=chunk, paths=None)) for chunk in chunks])

    def _by_year(
        self, name: str, values: Callable[["DeathRates"], Floats], age: int, level: float
    ) -> pd.DataFrame:
        central = values(replace(self, paths=None))
        rows = pd.DataFrame(
            self._who() | {"year": self.years[: len(central)], "age": age, name: central}
        )
        if self.paths is not None:
            rows["low"], rows["high"] = np.quantile(self.simulated(values), tails(level), axis=0)
        return rows

    def _with(
        self, ages: Integers, widths: Floats, change: Callable[[Floats], Floats]
    ) -> "DeathRates":
        paths = None if self.paths is None else change(self.paths)
        return DeathRates(
            self.group,
            self.sex,
            self.years,
            ages,
            widths,
            change(self.rates),
            source=self.source,
            paths=paths,
            last_observed=self.last_observed,
            last_rates_hold=self.last_rates_hold,
        )

    def _who(self) -> dict[str, object]:
        return {name: label for name, label in (("group", self.group), ("sex", self.sex)) if label}

    def __repr__(self) -> str:
        span = f"ages {self.ages[0]}-{self.ages[-1]}, {self.years[0]}-{self.years[-1]}"
        return f"<DeathRates of {self.name}: {span}>"


def tails(level: float) -> list[float]:
    return [(1 - level) / 2, (1 + level) / 2]


def warn_if_men_outlive_women(men: DeathRates, women: DeathRates) -> None:
    """Separate forecasts can cross. This looks at adults, in the last year that both have."""
    ages, ours, theirs = np.intersect1d(men.ages, women.ages, return_indices=True)
    for year in np.intersect1d(men.years, women.years)[-1:]:
        [his], [hers] = (table.rates[table.years == year] for table in (men, women))
        if len(crossed := ages[(his[ours] < hers[theirs]) & (ages >= 20)]):
            logging.getLogger("kpension").warning(
                message(
                    "{name}: in {year}, men's death rates are below women's at "
                    "{count} of the ages, from {first} to {last}.",
                    name=men.source,
                    year=year,
                    count=len(crossed),
                    first=crossed[0],
                    last=crossed[-1],
                )
            )
