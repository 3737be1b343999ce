"""Pensioners and their pensions, from the year of the opening stocks on: year by sex by age."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.inputs import COMMON, CONTRIBUTION_AGES, Inputs, by_sex
from kpension.fund.national.members import WORKING
from kpension.fund.national.service import SERVICE, Service, income_score
from kpension.fund.stocks import aged, the_year_before, widowed
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import NationalLaw
from kpension.law.national.old_age import (
    Accrual,
    accrual_rates,
    basic_amount,
    claim_factor,
    earned_pension,
    years_needed_by_cohort,
)
from kpension.law.national.survivor import beside_own_pension, survivor_pension
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

OPENING = COMMON["opening"]
# The youngest cohort that had reached its pension age by the opening year.
LAST_OPENING_COHORT = 1956


class Stock(NamedTuple):
    people: Floats
    won: Floats


@dataclass(frozen=True)
class Benefits:
    """`years` start with the opening year. `a_value` and `index` are by year from 1988, and the
    A value is the one that applies to pensions starting in that year."""

    law: NationalLaw
    base: Scenario
    inputs: Inputs
    service: Service
    years: Integers
    people: Floats
    survival: Floats
    insured: Floats
    a_value: Floats
    index: Floats

    @cached_property
    def old_age(self) -> tuple[Stock, Stock]:
        """All old-age pensions, and the early ones among them."""
        service, law, cohorts = self.service, self.law, self.service.cohorts
        rates = accrual_rates(law, cohorts[:, None, None] + CONTRIBUTION_AGES)
        accrued = Accrual(
            (service.eligible * rates.on_a).sum(-1), (service.eligible_income * rates.on_b).sum(-1)
        )
        pension = earned_pension(accrued, a_value=1, b_value=1)
        modelled = (cohorts > LAST_OPENING_COHORT)[:, None]
        eligible = self._by_age(self.eligible_share * modelled)
        yearly = self._by_age(12 * self.inputs.old_age_level * pension * modelled)

        early = np.arange(int(law.at("claim_window", self.years[0])) + 1)
        shares = np.where(early > 0, COMMON["early_share"], 1 - early[-1] * COMMON["early_share"])
        claim_year, years_early = self._claims(early)
        claimed = shares * (claim_year <= self.years[:, None, None])
        award = (self.a_value / self.index).take(claim_year - FIRST_YEAR, mode="clip")
        paid = (
            claimed
            * claim_factor(law, claim_year, months_late=-12 * years_early)
            * award
            * self._in_year(self.index)[..., None]
        )
        every, earlier = (
            Stock(
                self.people * eligible * (claimed * kind).sum(-1)[:, None],
                self.people * yearly * (paid * kind).sum(-1)[:, None],
            )
            for kind in (True, years_early > 0)
        )
        old = self._opening_old_age(every)
        return Stock(every.people + old.people, every.won + old.won), earlier

    @cached_property
    def eligible_share(self) -> Floats:
        needed = years_needed_by_cohort(self.law, self.service.cohorts)[:, None, None]
        return np.asarray((self.service.distribution * (needed <= SERVICE)).sum(axis=-1))

    def disability(self) -> Stock:
        rates = np.array(
            [Schedule.of(COMMON["by_age"]["disability"][sex]).grown(AGES) for sex in SEXES]
        )
        cases = self.insured * rates * COMMON["disabled_share"] * self.inputs.disability_cases
        weights = np.array([[3], [1]]) * ((AGES >= 40) & (AGES < 70))
        return self._aged(
            "disability", weights, cases, cases * COMMON["disabled_rate"] * self._basic[0]
        )

    def survivors(self) -> Stock:
        """Those with an old-age pension of their own keep that, and a part of this one."""
        law, dying, old_age = self.law, 1 - self.survival, self.old_age[0]
        leaving = (
            by_sex(COMMON["by_age"][f"{who}_leaves_survivor"], AGES)
            * dying
            * self.inputs.survivor_cases
            for who in ("insured", "pensioner")
        )
        of_insured, of_pensioners = leaving
        basic, years = self._basic
        insured = self.insured * of_insured
        people, won = (the_year_before(values[0], values) * of_pensioners for values in old_age)
        year = self.years[:, None, None]
        won = survivor_pension(
            law, year, basic_amount=won * (1 + self._rises[:, None, None]), insured_years=np.inf
        )
        won += insured * survivor_pension(law, year, basic_amount=basic, insured_years=years)
        own = np.minimum(old_age.people / np.maximum(self.people, 1e-9), 1)
        kept = 1 - own, 1 - own * (1 - beside_own_pension(law, year, survivor_pension=1))
        weights = np.array([[1], [10]]) * (AGES >= 45)
        gross = self._aged("survivor", weights, widowed(people + insured), widowed(won), kept)
        return Stock(gross.people * kept[0], gross.won * kept[1])

    def refunds(self) -> Floats:
        due = self._claims(np.zeros(1, np.int64))[0][..., 0] == self.years[:, None]
        paid = 12 * COMMON["refunded_rate"] * self._by_age(self.service.short_income.sum(axis=-1))
        return np.asarray(
            self.inputs.refunds * self.people * paid * (due * self._in_year(self.a_value))[:, None]
        )

    @cached_property
    def _basic(self) -> tuple[Floats, Floats]:
        """The yearly basic amount of the insured, and their mean years of service."""
        paying, cohorts = self.service.paying, self.service.cohorts
        rates = accrual_rates(self.law, cohorts[:, None] + CONTRIBUTION_AGES)
        rows = np.clip(self._born[:, WORKING] - cohorts[0], 0, len(cohorts) - 1)
        years, flat, own = (
            np.cumsum(paying * weight, axis=-1)[rows, :, SERVICE[:-1]].transpose(0, 2, 1) + 1e-12
            for weight in (1, rates.on_a[:, None], rates.on_b[:, None])
        )
        scores = income_score(self.years[:, None].astype(float), SERVICE)
        score = np.take_along_axis(scores, years.round().astype(np.int64), axis=-1)
        monthly = basic_amount(
            self.law,
            self.years[:, None, None],
            earned=earned_pension(Accrual(flat, own), a_value=1, b_value=score),
            insured_years=years,
        )
        amounts, service = np.zeros((2, *self.people.shape))
        amounts[..., WORKING], service[..., WORKING] = (
            12 * monthly * self._in_year(self.a_value)[..., None],
            years,
        )
        return amounts, service

    def _claims(self, early: Integers) -> tuple[Integers, Integers]:
        """When each cohort claims, and how early. A reform undoes no claim made before it."""
        first, born = self.base.first_projected_year, self._born[..., None]
        usual, due = (
            born + law.at("pension_age", born).astype(np.int64) for law in (self.base.law, self.law)
        )
        made, year = usual - early < first, np.maximum(due - early, first)
        return np.where(made, usual - early, year), np.where(made, early, np.maximum(due - year, 0))

    def _opening_old_age(self, modelled: Stock) -> Stock:
        """They keep their share of their cohort, which is assumed by sex and age."""
        age_then = OPENING["year"] - self._born
        older = self._born <= LAST_OPENING_COHORT
        people = self.people * (np.exp(-age_then / 15) * older)[:, None] * np.array([[2], [1]])
        count, won = (
            total - values[0].sum()
            for total, values in zip(OPENING["old_age"], modelled, strict=True)
        )
        share = people / people[0].sum()
        index = self._in_year(self.index)[..., None] / self.index[OPENING["year"] - FIRST_YEAR]
        return Stock(count * share, won * self.inputs.opening_pensions * share * index)

    def _aged(
        self,
        kind: str,
        weights: np.ndarray,
        cases: Floats,
        won: Floats,
        kept: tuple[Floats, Floats] | None = None,
    ) -> Stock:
        """The opening stock is spread over the population by `weights`, which are assumed."""
        stocks, spread = [], self.people[0] * weights
        for at, (awards, rises) in enumerate(((cases, None), (won, self._rises[1:]))):
            opening = OPENING[kind][at] * spread / (spread * (kept[at][0] if kept else 1)).sum()
            stocks.append(
                np.concatenate([opening[None], aged(opening, awards[1:], self.survival[1:], rises)])
            )
        return Stock(*stocks)

    @cached_property
    def _born(self) -> Integers:
        return self.years[:, None] - AGES

    @cached_property
    def _rises(self) -> Floats:
        return np.asarray(
            self.index[self.years - FIRST_YEAR] / self.index[self.years - FIRST_YEAR - 1] - 1
        )

    def _by_age(self, by_cohort: Floats) -> Floats:
        rows = self._born - self.service.cohorts[0]
        inside = (rows >= 0) & (rows < len(by_cohort))
        return np.asarray(
            (by_cohort.take(rows, axis=0, mode="clip") * inside[..., None]).transpose(0, 2, 1)
        )

    def _in_year(self, values: Floats) -> Floats:
        return np.asarray(values[self.years - FIRST_YEAR, None])
