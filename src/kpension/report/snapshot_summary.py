"""One scenario's snapshot, summed into small tables of people by group and sex."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from kpension.report.small_groups import are_small, cells_to_blank
from kpension.scenario.scenario import Scenario

ALL = "all"
SEXES = ("male", "female")
MEMBER_TYPES = ("workplace", "regional", "voluntary", "exempt")
# Everyone is in just one of these. A member who draws a pension counts as a pensioner.
STATUSES = (*MEMBER_TYPES, "pensioners", "others")

# The lower limits of bands. The last band has no upper limit.
AGE_BANDS = range(0, 95, 5)
SERVICE_BANDS = range(0, 35, 5)
_PENSION_BANDS = 11
_ROUND_WIDTHS = np.outer(10 ** np.arange(3, 12), [1, 2, 5]).ravel()


@dataclass(frozen=True)
class Money:
    """What one year's nominal won are measured against."""

    year: int
    base_year: int
    # Prices in that year over prices in the base year.
    price_level: float
    # The one computed in that year, in nominal won a month.
    a_value: float

    @classmethod
    def of(cls, scenario: Scenario, year: int) -> Self:
        prices, base_prices = scenario.economy.price_index([year, scenario.base_year])
        a_value = float(scenario.economy.a_value(year))
        return cls(year, scenario.base_year, float(prices / base_prices), a_value)

    @property
    def is_base_year(self) -> bool:
        return self.year == self.base_year

    @property
    def pension_bands(self) -> range:
        """In base-year won. Their width is the round amount nearest a sixteenth of the A value."""
        wanted = self.a_value / self.price_level / 16
        width = int(_ROUND_WIDTHS[np.abs(np.log(_ROUND_WIDTHS / wanted)).argmin()])
        return range(0, _PENSION_BANDS * width, width)


@dataclass(frozen=True)
class Breakdown:
    """Which rows of a snapshot a table counts, and how it groups them."""

    name: str
    counts: pd.Series
    groups: pd.Categorical
    # The column whose mean is taken, over those for whom it is above zero.
    amount: str = ""


@dataclass(frozen=True)
class Tally:
    """Each frame is group by sex, with `ALL` last on both axes. A blank cell has NaN people."""

    people: pd.DataFrame
    amount: str
    mean_krw: pd.DataFrame

    @property
    def total(self) -> float:
        return self.count(ALL)

    @property
    def yearly_krw(self) -> pd.Series:
        """By group, for an amount that everyone in the table has: 12 * people * mean."""
        return 12 * self.people[ALL] * self.mean_krw[ALL].mask(self.people[ALL] == 0, 0.0)

    def count(self, group: str, sex: str = ALL) -> float:
        return float(self.people[sex][group])

    def mean(self, group: str, sex: str = ALL) -> float:
        return float(self.mean_krw[sex][group])

    def share(self, group: str, sex: str = ALL) -> float:
        """Of all groups of that sex."""
        everyone = self.count(ALL, sex)
        return self.count(group, sex) / everyone if everyone else np.nan

    def same_as(self, other: "Tally") -> bool:
        pairs = (self.people, other.people), (self.mean_krw, other.mean_krw)
        return all(np.allclose(ours, theirs, rtol=1e-9, equal_nan=True) for ours, theirs in pairs)


@dataclass(frozen=True)
class Summary:
    scenario: Scenario
    money: Money
    tallies: Mapping[str, Tally]

    @property
    def pensioners(self) -> Tally:
        return self.tallies["pensioners_by_age"]

    @property
    def real_spending(self) -> pd.Series:
        """On old-age pensions, by age band, in base-year won a year."""
        return self.pensioners.yearly_krw / self.money.price_level

    def rows(self) -> pd.DataFrame:
        """A row for each table, group and sex."""
        return pd.concat(map(self._rows_of, self.tallies), ignore_index=True)

    def _rows_of(self, name: str) -> pd.DataFrame:
        tally = self.tallies[name]
        cells = pd.MultiIndex.from_product([tally.people.index, tally.people.columns])
        mean_krw = tally.mean_krw.to_numpy().ravel()
        columns = {
            "scenario": self.scenario.name,
            "year": self.money.year,
            "table": name,
            "group": cells.get_level_values(0),
            "sex": cells.get_level_values(1),
            "people": tally.people.to_numpy().ravel(),
            "amount": tally.amount,
            "mean_krw": mean_krw,
            "mean_real_krw": mean_krw / self.money.price_level,
            "mean_over_a_value": mean_krw / self.money.a_value,
        }
        return pd.DataFrame(columns)


def summarise(
    rows: pd.DataFrame, scenario: Scenario, pension_bands: range, min_cell_size: int
) -> Summary:
    """`rows` are one snapshot, in which a person may have several."""
    money = Money.of(scenario, int(rows["year"].iloc[0]))
    tallies = {
        breakdown.name: _tally(rows, breakdown, min_cell_size)
        for breakdown in _breakdowns(rows, money, pension_bands)
    }
    return Summary(scenario, money, tallies)


def band_name(lower_limit: int) -> str:
    return f"from_{lower_limit}"


def _breakdowns(rows: pd.DataFrame, money: Money, pension_bands: range) -> Iterator[Breakdown]:
    everyone = pd.Series(True, rows.index)
    age = money.year - rows["birth_year"]
    age_band = _in_bands(age, AGE_BANDS)
    is_member = rows["member_type"].isin(MEMBER_TYPES)
    member_type = pd.Categorical(rows["member_type"].where(is_member), MEMBER_TYPES)
    pays = _yes_or_no(rows["months_paid"] > 0)
    draws = rows["old_age_krw"] > 0
    pension_band = _in_bands(rows["old_age_krw"] / money.price_level, pension_bands)
    spouse_draws = _yes_or_no(rows["spouse_old_age_krw"] > 0)
    service = rows["service_years"]
    service_band = _in_bands(service, SERVICE_BANDS).add_categories("none")
    service_band = service_band.reorder_categories(["none", *map(band_name, SERVICE_BANDS)])
    service_band[service == 0] = "none"

    yield Breakdown("everyone_by_paying", everyone, pays)
    yield Breakdown("members_by_type", is_member, member_type, "monthly_income_krw")
    for kind in MEMBER_TYPES:
        yield Breakdown(f"{kind}_by_age", (rows["member_type"] == kind) & ~draws, age_band)
    yield Breakdown("others_by_age", ~is_member & ~draws, age_band)
    yield Breakdown("pensioners_by_age", draws, age_band, "old_age_krw")
    yield Breakdown("pensioners_by_amount", draws, pension_band)
    yield Breakdown("pensioners_by_spouse_drawing", draws, spouse_draws, "old_age_krw")
    yield Breakdown("aged_65_up_by_drawing", age >= 65, _yes_or_no(draws))
    yield Breakdown("aged_50_59_by_service", age.between(50, 59), service_band)


def _in_bands(values: pd.Series, lower_limits: Sequence[int]) -> pd.Categorical:
    codes = np.searchsorted(lower_limits, values, side="right") - 1
    return pd.Categorical.from_codes(codes, pd.Index(map(band_name, lower_limits)))


def _yes_or_no(holds: pd.Series) -> pd.Categorical:
    return pd.Categorical.from_codes(np.where(holds, 0, 1), pd.Index(["yes", "no"]))


def _tally(rows: pd.DataFrame, breakdown: Breakdown, min_cell_size: int) -> Tally:
    amount = rows[breakdown.amount] if breakdown.amount else 0.0
    counted = rows[["person_id", "sex", "weight"]].assign(group=breakdown.groups, amount=amount)
    counted = counted[breakdown.counts]
    with_amount = counted[counted["amount"] > 0]

    people = _sums(counted, counted["weight"])
    won = _sums(with_amount, with_amount["weight"] * with_amount["amount"])
    mean_krw = won / _sums(with_amount, with_amount["weight"])
    if min_cell_size:
        blank = cells_to_blank(_sizes(counted), min_cell_size)
        people = people.mask(blank)
        mean_krw = mean_krw.mask(blank | are_small(_sizes(with_amount), min_cell_size))
    return Tally(people, breakdown.amount, mean_krw)


def _sums(counted: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """Group by sex, with totals."""
    sums = pd.DataFrame(
        {
            sex: values.where(counted["sex"] == sex, 0.0)
            .groupby(counted["group"], observed=False)
            .sum()
            for sex in SEXES
        }
    )
    sums.index = sums.index.astype(str)
    sums.loc[ALL] = sums.sum()
    sums[ALL] = sums.sum(axis=1)
    return sums


def _sizes(counted: pd.DataFrame) -> np.ndarray:
    """The lesser of each cell's heads and its weight, since a large weight hides nobody."""
    heads = _sums(counted, 1.0 * ~counted.duplicated(["person_id", "group"]))
    # Someone with rows in two groups is still one head in the total.
    heads.loc[ALL] = _sums(counted, 1.0 * ~counted.duplicated("person_id")).loc[ALL]
    return np.asarray(np.minimum(heads.to_numpy(), _sums(counted, counted["weight"]).to_numpy()))
