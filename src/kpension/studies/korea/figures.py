"""Each published statistic of members and pensioners, worked out for the built-in people."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.fund.people.positions import Positions, positions_in, with_basic_pension
from kpension.fund.people.seen import seen_in
from kpension.fund.people.states import States
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import computed_a_value
from kpension.law.national.contributions import standard_income
from kpension.law.national.refund import refund
from kpension.panel.careers import Careers
from kpension.panel.details import NEVER, DetailedCareers, MemberType
from kpension.panel.people import CAREER_AGES
from kpension.panel.ranking import group_of, upper_limits
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base

_WITH_INCOME = "workplace+regional"
_PENSIONERS_COUNTED_FROM = 2006


@dataclass(frozen=True)
class Figures:
    """Each public method is a measure of `targets.csv`, and takes that file's `group`."""

    # Both have the same people in the same order.
    states: States
    careers: DetailedCareers
    years: Integers
    # By year, for those from 2006.
    positions: dict[int, Positions]
    year: int = FIRST_YEAR
    sex: str = "all"

    @classmethod
    def of(cls, careers: Careers, years: Integers) -> Self:
        """For these rising years, under the law as it has been."""
        draw_years = years[years >= _PENSIONERS_COUNTED_FROM]
        seen = seen_in(careers, load_base(KOREA_BASE), years, draw_years)
        assert seen
        positions = {}
        for column, year in enumerate(draw_years.tolist()):
            in_year = positions_in(seen.states, seen.draws, years.tolist().index(year), column)
            positions[year] = with_basic_pension(in_year, seen.basic, column)
        everyone = DetailedCareers.joined(list(careers.parts))  # type: ignore[arg-type]
        return cls(seen.states, everyone.take(seen.states.ids.to_numpy() - 1), years, positions)

    def measured(self, measure: str, year: int, sex: str, group: str) -> float:
        """One row of the file."""
        method = getattr(replace(self, year=year, sex=sex), measure)
        return float(method(group) if group else method())

    def members(self, types: str) -> float:
        return self._count(self._is_type(types))

    def members_by_age(self, ages: str) -> float:
        return self._count(self._is_type("all") & self._is_aged(ages))

    def exempt_by_age(self, ages: str) -> float:
        return self._count(self._is_type("exempt") & self._is_aged(ages))

    def mean_income(self, types: str) -> float:
        return self._mean(self._income, self._is_type(types))

    def a_value(self) -> float:
        return self.mean_income(_WITH_INCOME)

    def a_value_by_formula(self) -> float:
        """The Act's mean of three years."""
        scenario, years = load_base(KOREA_BASE), np.arange(self.year - 2, self.year + 1)
        means = [replace(self, year=year).mean_income(_WITH_INCOME) for year in years.tolist()]
        prices = scenario.economy.price_index(years)
        a_values = computed_a_value(scenario.law, years, mean_income=np.array(means), prices=prices)
        return float(a_values[-1])

    def at_ceiling(self) -> float:
        return self._mean(self._income == self._income.max(), self._income > 0)

    def members_from_income(self, won: str) -> float:
        """The count is of June 2023, when the incomes set in July 2022 still held."""
        return self._count(self._income >= float(won))

    def same_quintile(self, ages: str) -> float:
        """By the year's earnings before the limits, among all who had some in both years."""
        earnings = self.careers.density * self.careers.relative_income
        now, before = (self._in(year, earnings) for year in (self.year, self.year - 1))
        in_both = (now > 0) & (before > 0)
        weight = self._living * in_both
        quintiles = [group_of(earned, upper_limits(earned, weight)) for earned in (now, before)]
        return self._mean(quintiles[0] == quintiles[1], in_both & self._is_aged(ages))

    def members_with_years(self, years: str) -> float:
        return self._count(self._is_type("all") & (self._service_now >= float(years)))

    def under_ten_years(self, incomes: str) -> float:
        lowest, too_high = map(float, incomes.split("-"))
        is_in_band = (self._income > lowest) & (self._income <= too_high)
        return self._mean(self._service_now < 10, is_in_band)

    def mean_months(self, types: str) -> float:
        return 12 * self._mean(self._service_now, self._is_type(types))

    def never_paid(self, ages: str) -> float:
        """Ours counts those in other schemes too, and the published figure does not."""
        has_paid = ((self.careers.density > 0) & (self.careers.years <= self.year)).any(axis=1)
        return self._count(~has_paid & self._is_aged(ages))

    def with_a_record(self, ages: str) -> float:
        """Ours counts the National Pension alone, and the published share any public one."""
        return 1 - self.never_paid(ages) / self._count(self._is_aged(ages))

    def leaving(self) -> float:
        """Of last year's payers under 59. The published share is of all registered workers."""
        now, before = (self._in(year, self.careers.density) for year in (self.year, self.year - 1))
        return self._mean(now == 0, (before > 0) & self._is_aged("18-59"))

    def pensioners(self) -> float:
        return self._count_drawing(self._pension > 0)

    def pensioners_by_age(self, ages: str) -> float:
        return self._count_drawing(self._pension > 0, among=self._is_aged(ages))

    def pensioners_of_kind(self, kind: str) -> float:
        return self._count_drawing(self._pension > 0, among=self._is_kind(kind))

    def spending(self) -> float:
        return 12 * self._count_drawing(self._pension)

    def mean_pension(self, kind: str) -> float:
        won = self._count_drawing(self._pension, among=self._is_kind(kind))
        return won / self.pensioners_of_kind(kind)

    def pensions_under(self, won: str) -> float:
        is_under = (self._pension > 0) & (self._pension < float(won))
        return self._count_drawing(is_under) / self.pensioners()

    def recipients(self, benefit: str) -> float:
        """Of a "survivor" or a "disability" pension, or of the "basic_pension"."""
        return self._count_drawing(getattr(self.positions[self.year], benefit) > 0)

    def mean_benefit(self, benefit: str) -> float:
        won = self._count_drawing(getattr(self.positions[self.year], benefit))
        return won / self.recipients(benefit)

    def other_spending(self, benefit: str) -> float:
        return 12 * self.recipients(benefit) * self.mean_benefit(benefit)

    def basic_pensioners(self) -> float:
        return self.recipients("basic_pension")

    def mean_basic_pension(self) -> float:
        return self.mean_benefit("basic_pension")

    def contributions(self) -> float:
        """Without repayments and buy-backs."""
        return self._count(self._in(self.year, _won_paid(self.careers, self.careers.density)))

    def early_refunds(self) -> float:
        """All that were paid up to this year."""
        refunded = self.careers.take(np.flatnonzero(self.careers.refund_age != NEVER))
        return float((refunded.weight * _grown_to(refunded.refund_age, refunded)).sum())

    def top_up_payments(self, first_year: str) -> float:
        """Repayments and buy-backs, from that year to this one."""
        careers = self.careers
        is_buyback_age = careers.ages == careers.buyback_age[:, None]
        bought = _won_paid(careers, is_buyback_age * careers.bought_years[:, None])
        is_repayment_age = careers.ages == careers.repayment_age[:, None]
        repaid = is_repayment_age * _grown_to(careers.repayment_age, careers)[:, None]
        is_in_span = (careers.years >= int(first_year)) & (careers.years <= self.year)
        return self._count(((bought + repaid) * is_in_span).sum(axis=1))

    # These differ only in how closely they should match.
    pensioners_before_2012 = pensioners_by_sex = pensioners
    pensioners_under_60 = pensioners_by_age
    pensioners_of_other_kind = pensioners_of_kind
    spending_before_2012 = spending

    @property
    def _living(self) -> Floats:
        return np.asarray(self._column(self.states.standing_for) * self._column(self.states.alive))

    @property
    def _income(self) -> Floats:
        return self._column(self.states.monthly_income)

    @property
    def _pension(self) -> Floats:
        """One value a position."""
        return self.positions[self.year].old_age

    @property
    def _service_now(self) -> Floats:
        """The counts of 2023 and 2024 are of June, and the others of December."""
        months = self._column(self.states.months_paid) / (2 if self.year > 2022 else 1)
        return np.asarray(self._column(self.states.service_years) + months / 12)

    def _in(self, year: int, by_age: Floats) -> Floats:
        """Each person's value in that year, or 0 outside their ages."""
        column = year - self.careers.birth_year - self.careers.first_age
        within = np.clip(column, 0, by_age.shape[1] - 1)
        return np.asarray(by_age[np.arange(len(by_age)), within] * (column == within))

    def _is_type(self, types: str) -> Booleans:
        member_type = self._column(self.states.member_type)
        is_voluntary = member_type == MemberType.VOLUNTARY
        is_over_59 = self.year - self.states.birth_year > CAREER_AGES[-1]
        tests = {
            "all": member_type != MemberType.NONE,
            "workplace": member_type == MemberType.WORKPLACE,
            "regional": member_type == MemberType.REGIONAL,
            "exempt": member_type == MemberType.EXEMPT,
            "voluntary": is_voluntary & ~is_over_59,
            "continued": is_voluntary & is_over_59,
        }
        return np.asarray(np.any([tests[name] for name in types.split("+")], axis=0))

    def _is_kind(self, kind: str) -> Booleans:
        """As the pension service counts them, an early pensioner is of no other kind."""
        assert self.careers.claim_offset is not None
        years = self._column(self.states.service_years)
        is_early = self.careers.claim_offset < 0
        tests = {
            "early": is_early,
            "20_years": ~is_early & (years >= 20),
            "10_years": ~is_early & (years >= 10) & (years < 20),
            "special": (years >= 5) & (years < 10),
        }
        return np.asarray(tests[kind])

    def _is_aged(self, ages: str) -> Booleans:
        first, last = map(int, ages.split("-"))
        age = self.year - self.states.birth_year
        return np.asarray((age >= first) & (age <= last))

    def _column(self, by_year: np.ndarray) -> np.ndarray:
        return by_year[:, self.years.tolist().index(self.year)]

    def _count(self, each: Booleans | Floats) -> float:
        """The sum over the living people of this sex."""
        is_of_sex = self.sex == "all" or self.states.female == (self.sex == "female")
        return float((each * is_of_sex * self._living).sum())

    def _count_drawing(self, each: Booleans | Floats, among: Booleans | bool = True) -> float:
        """The sum over this sex's positions, where `among` has one value a person."""
        positions = self.positions[self.year]
        is_of_sex = self.sex == "all" or self.states.female == (self.sex == "female")
        is_counted = np.broadcast_to(among & is_of_sex, len(self.states))
        return float((each * positions.weight)[is_counted[positions.person]].sum())

    def _mean(self, values: Booleans | Floats, among: Booleans) -> float:
        return self._count(values * among) / self._count(among)


def _won_paid(careers: DetailedCareers, years_paid: Floats) -> Floats:
    """What these shares of each year cost, person by age."""
    scenario = load_base(KOREA_BASE)
    years = np.arange(careers.years.min(), careers.years.max() + 1)
    rows = careers.years - years[0]
    income = standard_income(
        careers.relative_income,
        floor=readings.income_floor(scenario, years)[rows],
        ceiling=readings.income_ceiling(scenario, years)[rows],
    )
    full_year = 12 * scenario.economy.a_value(years) * scenario.law.at("contribution_rate", years)
    is_regional = careers.member_type == MemberType.REGIONAL
    share_of_rate = np.where(is_regional, readings.regional_share_of_rate(scenario, years)[rows], 1)
    return np.asarray(years_paid * income * full_year[rows] * share_of_rate)


def _grown_to(age: Integers, careers: DetailedCareers) -> Floats:
    """What each one's refunded contributions have grown to by that age."""
    scenario = load_base(KOREA_BASE)
    was_refunded = careers.ages < careers.refund_age[:, None]
    with_interest = refund(
        _won_paid(careers, careers.density * was_refunded),
        accrued_when_paid=readings.accrued_interest(scenario, careers.years),
        accrued_when_refunded=readings.accrued_interest(scenario, careers.birth_year + age)[
            :, None
        ],
    )
    return np.asarray(with_interest.sum(axis=1))
