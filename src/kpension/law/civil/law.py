"""The Government Employees Pension's formulas. Pay is standard monthly income."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.rules import read_rules
from kpension.law.schedule import Schedule

_BEFORE, _AFTER = ("civil_service_2009",), ("civil_service_2009", "civil_service_2015")
# The first years of the 2009 law and of the 2015 law.
SECOND_PERIOD, THIRD_PERIOD = 2010, 2016
# The parts of the 2015 reform, and the rules that each changes.
COMPONENTS = {
    "reform_contributions": ("contribution_rate", "short_lump_sum"),
    "reform_accrual": (
        "accrual_rate",
        "redistributed_accrual",
        "redistributed_years",
        "redistribution_ratio",
    ),
    "reform_survivor_rate": ("new_survivor_rate",),
    "reform_pension_age": ("pension_age_by_exit",),
    "reform_freeze": ("indexed",),
    "reform_minimum_service": ("minimum_service",),
    "reform_service_cap": ("service_cap",),
    "reform_income_cap": ("income_cap",),
}
_SHORT_SERVICE, _YEARS = 5, np.arange(1900, 2201)


@cache
def rules(files: tuple[str, ...]) -> dict[str, Schedule]:
    """Each file amends those before it."""
    merged: dict[str, Schedule] = {}
    for file in files:
        for name, rule in read_rules(Path(__file__).with_name(f"{file}.toml")).items():
            merged[name] = merged.get(name, rule.schedule).replaced_by(rule.schedule)
    return merged


@dataclass(frozen=True)
class CivilLaw:
    """The 2009 law with some parts of the 2015 reform, and any further changes."""

    rules: dict[str, Schedule]

    @classmethod
    def of(cls, components: list[str], changes: dict[str, Schedule | None]) -> "CivilLaw":
        chosen = rules(_BEFORE) | {
            n: rules(_AFTER)[n] for part in components for n in COMPONENTS[part]
        }
        return cls(
            chosen | {n: chosen[n].replaced_by(later) for n, later in changes.items() if later}
        )

    def at(self, name: str, places: ArrayLike = 2200) -> Floats:
        return self.rules[name].at(places)

    def contribution_rate(self, years: ArrayLike) -> Floats:
        """Of the member alone."""
        old = self.at("old_contribution_rate", years) * self.at("old_pay_base")
        return np.where(np.asarray(years) < SECOND_PERIOD, old, self.at("contribution_rate", years))

    def capped(self, pay: Any, members_mean: Any, years: ArrayLike) -> Floats:
        highest = np.where(np.asarray(years) < SECOND_PERIOD, np.inf, self.at("income_cap", years))
        return np.asarray(np.minimum(pay, highest * members_mean))

    def service_cap(self, hired: Any) -> Floats:
        return self.at("service_cap", np.maximum(THIRD_PERIOD - hired, 0))

    def pension_age(self, hired: Any, exit_year: int) -> Floats:
        later = self.at("pension_age_by_hire", hired)
        if "pension_age_by_exit" in self.rules and exit_year >= THIRD_PERIOD:
            later = self.at("pension_age_by_exit", exit_year)
        first_late_hire = self.rules["pension_age_by_hire"].first_year
        return np.where(
            hired < first_late_hire, self.at("early_hires_pension_age", exit_year), later
        )

    def survivor_rate(self, award_year: int, by_hire: Any) -> Any:
        """`by_hire` is the rate of the 2009 law, which goes by the year hired."""
        reformed = "new_survivor_rate" in self.rules and award_year >= THIRD_PERIOD
        return self.at("new_survivor_rate") if reformed else by_hire

    def periods(self, hired: Any, served: Any) -> tuple[Floats, Floats, Floats]:
        """The years that count in each period. The cap drops the latest."""
        end = hired + np.minimum(served, self.service_cap(hired))
        second, third = (np.clip(year, hired, end) for year in (SECOND_PERIOD, THIRD_PERIOD))
        return second - hired, third - second, end - third

    def pension(
        self,
        hired: Any,
        served: Any,
        final_pay: Any,
        mean_pay: Any,
        relative_pay: Any = None,
        kept: Any = 1,
    ) -> Floats:
        """Monthly. With `relative_pay`, own mean pay over all members', there is redistribution.

        `kept` is the share of each period's years that is not commuted.
        """
        first, second, third = self.periods(hired, served)
        (_, early_rate), (bend, late_rate) = self.rules["old_accrual_rate"].steps
        old = late_rate * kept * first + (early_rate - late_rate) * np.minimum(kept * first, bend)
        accrued = np.append(0, np.cumsum(self.at("accrual_rate", _YEARS)))

        def between(start: Any, years: Any) -> Floats:
            before, after = (np.interp(at, _YEARS, accrued[:-1]) for at in (start, start + years))
            return np.asarray(after - before)

        latest = between(hired + first + second, third)
        if relative_pay is not None and "redistribution_ratio" in self.rules:
            ratio = self.at("redistribution_ratio", np.floor(100 * relative_pay + 1e-9))
            extra = (
                self.at("redistributed_accrual")
                * (ratio - 1)
                * np.minimum(third, self.at("redistributed_years"))
            )
            latest = np.minimum(
                latest + extra,
                np.maximum(latest, third * rules(_BEFORE)["accrual_rate"].at(THIRD_PERIOD)),
            )
        return np.asarray(
            final_pay * self.at("old_pay_base") * old
            + kept * mean_pay * (between(hired + first, second) + latest)
        )

    def lump_sum(self, hired: Any, served: Any, pay: Any) -> Floats:
        """In place of a pension."""
        periods = self.periods(hired, served)
        factors = self.at("short_lump_sum", [SECOND_PERIOD - 1, SECOND_PERIOD, THIRD_PERIOD])
        factors[0] *= self.at("old_pay_base")
        short = pay * sum(factor * span for factor, span in zip(factors, periods, strict=True))
        years = sum(periods)
        months = self.at("lump_sum") + self.at("lump_sum_bonus") * (years - _SHORT_SERVICE)
        return np.where(
            served < _SHORT_SERVICE, short, self._base(hired, served, pay) * years * months
        )

    def commutation(self, hired: Any, served: Any, pay: Any) -> tuple[Floats, Floats]:
        """The lump sum for all years over twenty, and the share of the years that is left."""
        years = np.maximum(sum(self.periods(hired, served)), 1e-9)
        given_up = np.maximum(years - self.at("uncommuted_years"), 0)
        months = self.at("lump_sum") + self.at("lump_sum_bonus") * given_up
        return self._base(hired, served, pay) * given_up * months, 1 - given_up / years

    def allowance(self, hired: Any, served: Any, pay: Any) -> Floats:
        years = np.minimum(served, self.at("allowance_cap"))
        return np.asarray(self._base(hired, years, pay) * years * self.at("allowance_rate", served))

    def _base(self, hired: Any, served: Any, pay: Any) -> Floats:
        periods = self.periods(hired, served)
        old = periods[0] / np.maximum(sum(periods), 1e-9)
        return np.asarray(pay * (old * self.at("old_pay_base") + (1 - old) * self.at("conversion")))
