"""One scenario's snapshot, summed into small tables of people by group and sex."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.report.small_groups import are_small, cells_to_blank
from kpension.scenario.scenario import Scenario

ALL = "all"
SEXES = ("male", "female")
MEMBER_TYPES = ("workplace", "regional", "voluntary", "exempt")
# Everyone is in just one of these. A member who draws a pension counts as a pensioner.
STATUSES = (*MEMBER_TYPES, "pensioners", "others")
# The tables of the pensions besides old age, and the column of a snapshot that each is of.
OTHER_PENSIONS = {
    "disability_pensioners": "disability_krw",
    "survivor_pensioners": "survivor_krw",
    "basic_pensioners": "basic_pension_krw",
}

# The lower limits of bands. The last band has no upper limit.
AGE_BANDS = range(0, 95, 5)
SERVICE_BANDS = range(0, 35, 5)
_PENSION_BANDS = 11
_ROUND_WIDTHS = np.outer(10 ** np.arange(3, 12), [1, 2, 3, 4, 5]).ravel()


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
class Groups:
    """Each row's place among the names. It means nothing in a row that is not counted."""

    places: Integers
    names: Sequence[str]


@dataclass(frozen=True)
class Breakdown:
    """Which rows of a snapshot a table counts, and how it groups them."""

    name: str
    counts: pd.Series
    groups: Groups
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
    def shown(self) -> float:
        """How many are in cells of one group and sex that are not blank."""
        return float(np.nansum(self.people.drop(index=ALL, columns=ALL)))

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
    # Spouses are then not among the people.
    assumed_families: bool

    @property
    def pensioners(self) -> Tally:
        return self.tallies["pensioners_by_age"]

    @property
    def real_spending(self) -> pd.Series:
        """On old-age pensions, by age band, in base-year won a year."""
        return self.pensioners.yearly_krw / self.money.price_level

    def real_total(self, table: str) -> float:
        """Of all who are in a table, in base-year won a year."""
        return float(self.tallies[table].yearly_krw[ALL] / self.money.price_level)

    @property
    def key_figures(self) -> dict[str, float]:
        """Money is in base-year prices, since scenarios may differ in their inflation."""
        price_level = self.money.price_level
        return {
            "payers": self.tallies["everyone_by_paying"].count("yes"),
            "pensioners": self.pensioners.total,
            "of_the_old": self.tallies["aged_65_up_by_drawing"].share("yes"),
            "mean": self.pensioners.mean(ALL) / price_level,
            "mean_male": self.pensioners.mean(ALL, "male") / price_level,
            "mean_female": self.pensioners.mean(ALL, "female") / price_level,
            "spending": self.real_spending[ALL],
            "contributions": self.real_total("contributors"),
            **{column: self.real_total(table) for table, column in OTHER_PENSIONS.items()},
        }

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
    rows: pd.DataFrame,
    scenario: Scenario,
    pension_bands: range,
    min_cell_size: int,
    assumed_families: bool = False,
) -> Summary:
    """`rows` are one snapshot, in which a person may have several."""
    money = Money.of(scenario, int(rows["year"].iloc[0]))
    everyone = ~rows["assumed_spouse"]
    tallies = {
        breakdown.name: _tally(rows, breakdown, min_cell_size)
        for breakdown in _breakdowns(rows, everyone, money, pension_bands)
    }
    return Summary(scenario, money, tallies, assumed_families)


def band_name(lower_limit: int) -> str:
    return f"from_{lower_limit}"


def _breakdowns(
    rows: pd.DataFrame, everyone: pd.Series, money: Money, pension_bands: range
) -> Iterator[Breakdown]:
    """Assumed survivors are not of `everyone`, and are only in the table of survivor pensions."""
    age = money.year - rows["birth_year"]
    age_band = _in_bands(age, AGE_BANDS)
    is_member = rows["member_type"].isin(MEMBER_TYPES)
    member_type = Groups(
        pd.Index(MEMBER_TYPES).get_indexer(pd.Index(rows["member_type"])).clip(0), MEMBER_TYPES
    )
    pays = _yes_or_no(rows["months_paid"] >= 1)
    draws = rows["old_age_krw"] > 0
    pension_band = _in_bands(rows["old_age_krw"] / money.price_level, pension_bands)
    spouse_draws = _yes_or_no(rows["spouse_old_age_krw"] > 0)
    service_band = _in_service_bands(rows["service_years"])

    yield Breakdown("everyone_by_paying", everyone, pays)
    yield Breakdown("members_by_type", is_member, member_type, "monthly_income_krw")
    for kind in MEMBER_TYPES:
        yield Breakdown(f"{kind}_by_age", (rows["member_type"] == kind) & ~draws, age_band)
    yield Breakdown("others_by_age", everyone & ~is_member & ~draws, age_band)
    yield Breakdown("pensioners_by_age", draws, age_band, "old_age_krw")
    yield Breakdown("pensioners_by_amount", draws, pension_band)
    yield Breakdown("pensioners_by_spouse_drawing", draws, spouse_draws, "old_age_krw")
    yield Breakdown("aged_65_up_by_drawing", everyone & (age >= 65), _yes_or_no(draws))
    yield Breakdown("aged_50_59_by_service", everyone & age.between(50, 59), service_band)
    for name, amount in (OTHER_PENSIONS | {"contributors": "contribution_krw"}).items():
        yield Breakdown(name, rows[amount] > 0, age_band, amount)


def _in_bands(values: pd.Series, lower_limits: Sequence[int]) -> Groups:
    places = np.searchsorted(lower_limits, values, side="right") - 1
    return Groups(places, list(map(band_name, lower_limits)))


def _in_service_bands(years: pd.Series) -> Groups:
    """Those with no service stand apart from those with a little."""
    places = np.where(years > 0, np.searchsorted(SERVICE_BANDS, years, side="right"), 0)
    return Groups(places, ["none", *map(band_name, SERVICE_BANDS)])


def _yes_or_no(holds: pd.Series) -> Groups:
    return Groups(np.where(holds, 0, 1), ["yes", "no"])


def _tally(rows: pd.DataFrame, breakdown: Breakdown, min_cell_size: int) -> Tally:
    counted = breakdown.counts.to_numpy()
    people = _sums(rows, breakdown.groups, counted)
    mean_krw = people * np.nan
    if breakdown.amount:
        amount = rows[breakdown.amount].to_numpy()
        has_amount = counted & (amount > 0)
        won = _sums(rows, breakdown.groups, has_amount * amount)
        mean_krw = won / _sums(rows, breakdown.groups, has_amount)
        if min_cell_size:
            too_few = are_small(_sizes(rows, breakdown.groups, has_amount), min_cell_size)
            mean_krw = mean_krw.mask(too_few)
    if min_cell_size:
        blank = cells_to_blank(_sizes(rows, breakdown.groups, counted), min_cell_size)
        people, mean_krw = people.mask(blank), mean_krw.mask(blank)
    return Tally(people, breakdown.amount, mean_krw)


def _sums(rows: pd.DataFrame, groups: Groups, values: Floats | Booleans) -> pd.DataFrame:
    """Of weight * value, group by sex, with totals."""
    sums = _by_group_and_sex(rows, groups, rows["weight"].to_numpy() * values)
    return pd.DataFrame(sums, index=[*groups.names, ALL], columns=[*SEXES, ALL])


def _sizes(rows: pd.DataFrame, groups: Groups, counted: Booleans) -> Floats:
    """The lesser of each cell's heads and its weight, since a large weight hides nobody."""
    people = rows[["person_id"]].assign(group=groups.places, counted=counted)
    is_first_in_group = counted & ~people.duplicated().to_numpy()
    heads = _by_group_and_sex(rows, groups, is_first_in_group)
    # Someone with rows in two groups is still one head in the total.
    is_first = counted & ~people.duplicated(["person_id", "counted"]).to_numpy()
    heads[-1] = _by_group_and_sex(rows, groups, is_first)[-1]
    return np.asarray(np.minimum(heads, _sums(rows, groups, counted).to_numpy()))


def _by_group_and_sex(rows: pd.DataFrame, groups: Groups, values: Floats | Booleans) -> Floats:
    """Sums, with the totals in the last row and the last column."""
    sums = np.zeros((len(groups.names) + 1, len(SEXES) + 1))
    for column, sex in enumerate(SEXES):
        of_this_sex = values * (rows["sex"] == sex).to_numpy()
        sums[:-1, column] = np.bincount(groups.places, of_this_sex, len(groups.names))
    sums[-1] = sums.sum(axis=0)
    sums[:, -1] = sums.sum(axis=1)
    return sums
