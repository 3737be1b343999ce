"""Observed mortality: one population's, and all that some files held."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError, listed
from kpension.files.grid.groups import groups_called
from kpension.files.messages import Message, message
from kpension.files.spellings import TOTAL, sex_in
from kpension.mortality.life_tables import probability_of, survivors
from kpension.mortality.rates import DeathRates

# A word such as "male" or "여자", or the code 1 or 2.
Sex = str | int
Group = str | int | None
Span = Sequence[int] | None

_AGES, _YEARS = Message("ages", "연령"), Message("years", "연도")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Observed(DeathRates):
    """A missing rate is NaN. `exposure` is in person-years, and None for a life table."""

    probability: Floats
    exposure: Floats | None

    def within(self, ages: Span = None, years: Span = None) -> Self:
        columns = self._chosen(self.ages, ages, _AGES, self.ages[-1] + self.widths[-1] - 1)
        rows = self._chosen(self.years, years, _YEARS, self.years[-1])
        cells = np.ix_(rows, columns)
        return replace(
            self,
            years=self.years[rows],
            ages=self.ages[columns],
            widths=self.widths[columns],
            rates=self.rates[cells],
            probability=self.probability[cells],
            exposure=None if self.exposure is None else self.exposure[cells],
        )

    def with_rates(self, rates: Floats) -> Self:
        return replace(self, rates=rates, probability=probability_of(rates, self.widths))

    def abridged(self) -> Self:
        """In the groups 0, 1-4, 5-9 and so on."""
        starts = np.flatnonzero(
            (self.ages % 5 == 0) | (self.ages == 1) | (self.ages == self.ages[0])
        )
        widths = np.add.reduceat(self.widths, starts)
        with np.errstate(divide="ignore", invalid="ignore"):
            spans = np.where(self.rates > 0, self.probability / self.rates, self.widths)
            lived = (
                survivors(np.nan_to_num(self.probability)) * spans
                if self.exposure is None
                else self.exposure
            )
            lived = lived if self.exposure is None else np.nan_to_num(lived)
            deaths = np.where(lived == 0, 0, lived * self.rates)
            lived = np.add.reduceat(lived, starts, axis=1)
            rates = np.add.reduceat(deaths, starts, axis=1) / lived
        grouped = replace(self, ages=self.ages[starts], widths=widths).with_rates(rates)
        if self.exposure is not None:
            return replace(grouped, exposure=lived)
        return replace(
            grouped, probability=1 - np.multiply.reduceat(1 - self.probability, starts, 1)
        )

    def extended_to(self, last_age: int) -> Self:
        """The new ages have no counts, so the exposures go."""
        older = self.extended(last_age)
        grown = replace(self, ages=older.ages, widths=older.widths, exposure=None)
        return grown.with_rates(older.rates)

    def _chosen(self, starts: np.ndarray, span: Span, what: str, end: float) -> np.ndarray:
        if span is None:
            return np.arange(len(starts))
        if len(span) != 2 or not span[0] <= span[1]:
            raise InputError(
                message(
                    "{what}: give the first and the last, such as ({first}, {last})",
                    what=str(what),
                    first=starts[0],
                    last=starts[-1],
                )
            )
        if span[0] < starts[0] or span[1] > end:
            raise InputError(
                message(
                    "{name}: the {what} run from {first} to {last}, not from {low} to {high}",
                    name=self.name,
                    what=what,
                    first=starts[0],
                    last=starts[-1],
                    low=span[0],
                    high=span[1],
                )
            )
        chosen = np.flatnonzero((starts >= span[0]) & (starts <= span[1]))
        if not len(chosen):
            raise InputError(
                message(
                    "{name}: none of its {what} start from {low} to {high}",
                    name=self.name,
                    what=what,
                    low=span[0],
                    high=span[1],
                )
            )
        return chosen


@dataclass(frozen=True, eq=False, repr=False)
class MortalityData:
    """The observed death rates of one or more populations, as `read_mortality` returns them.

    Give it to `fit_mortality` to make a forecast.
    """

    name: str
    files: tuple[Path, ...]
    populations: Mapping[tuple[str, str], Observed]
    # The country or region of all the populations, if the files name just one.
    place: str = ""

    @property
    def sexes(self) -> list[str]:
        """Men and women where there are any, and otherwise whatever there is."""
        found = {sex for _, sex in self.populations}
        return [sex for sex in ("male", "female") if sex in found] or sorted(found)

    @checked
    def rates(self, sex: Sex | None = None, group: Group = None) -> Observed:
        """Choose one population's observed death rates.

        Args:
            sex: "male", "female" or "total". It is needed if the data have more than one.
            group: The country or other group. It is needed if the data have more than one.

        Returns:
            `DeathRates`.
        """
        if sex and not sex_in(sex):
            raise InputError(message("sex: '{sex}' is not male, female or total", sex=sex))
        wanted = sex_in(sex) if sex else None
        groups = self._groups_called(group)
        matches = [
            population
            for population in self.populations.values()
            if (wanted is None or population.sex in ("", wanted)) and population.group in groups
        ]
        if len(matches) != 1:
            there = [
                f"{name or self.place} {its_sex}".strip() or message("one population")
                for name, its_sex in self.populations
            ]
            by_group = group is not None or any(name for name, _ in self.populations)
            how = message("choose one sex")
            if by_group:
                how = message("choose one sex and group, by --sex and --group")
            raise InputError(
                message(
                    "{name}: {how}; it has {populations}",
                    name=self.name,
                    how=how,
                    populations=listed(there),
                )
            )
        return replace(matches[0], sex=matches[0].sex or wanted or "")

    def _groups_called(self, group: Group) -> list[str]:
        names = list(dict.fromkeys(name for name, _ in self.populations))
        if group is None:
            return names
        if exact := [name for name in names if group in (name, _number(name))]:
            return exact
        if groups_called(str(group), [self.place]):
            return names
        return groups_called(str(group), names)

    def relatives_of(self, one: Observed) -> list[Observed]:
        """Who make up the whole that Li-Lee follows: other groups, or else both sexes."""
        if len(same_sex := [o for o in self.populations.values() if o.sex == one.sex]) > 1:
            return same_sex
        sexes = {sex: o for (group, sex), o in self.populations.items() if group == one.group}
        return (
            [sexes[TOTAL]]
            if TOTAL in sexes and one.sex != TOTAL
            else list(sexes.values()) * (len(sexes) > 1)
        )

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.populations.values()))


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() else None
