"""Members and their mean service: year by sex by age, from the base year."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.inputs import REPORT, at_member_ages
from kpension.population.ages import AGES, older, yearly_total
from kpension.population.figures import BySex, PointsBySex


@dataclass(frozen=True)
class Members:
    """Numbers of people."""

    workplace: Floats
    regional: Floats
    voluntary: Floats

    @cached_property
    def everyone(self) -> Floats:
        """Of all three kinds."""
        return self.workplace + self.regional + self.voluntary

    @property
    def self_paying(self) -> Floats:
        """Regional and voluntary members, who share one income, one rate and one mortality."""
        return self.regional + self.voluntary

    @property
    def workplace_income(self) -> Floats:
        """Each year's sum of their monthly incomes, at the wages of the base year."""
        return yearly_total(self.workplace * REPORT.members.workplace_income.values[:, None])

    @property
    def self_paying_income(self) -> Floats:
        """The same for regional and voluntary members."""
        return yearly_total(self.self_paying * REPORT.members.regional_income.values[:, None])


def members_in(years: Integers) -> Members:
    """Members = the employed * the kind's share of them * the share of that kind at each age.

    A cubic spline joins the printed numbers of the employed. The shares never change.
    """
    from scipy.interpolate import CubicSpline

    employed_by_sex = []
    for printed in REPORT.employed_thousands.schedules:
        printed_years, thousands = np.transpose(printed.steps)
        employed_by_sex.append(1000 * CubicSpline(printed_years, thousands)(years))
    employed = np.stack(employed_by_sex, axis=1)

    def of_kind(share: BySex, heads_by_band: PointsBySex) -> Floats:
        return np.asarray((employed * share.values)[..., None] * _age_shares(heads_by_band))

    return Members(
        workplace=of_kind(REPORT.members.workplace_share, REPORT.by_age.workplace_ages),
        regional=of_kind(REPORT.members.regional_share, REPORT.by_age.regional_ages),
        voluntary=of_kind(REPORT.members.voluntary_share, REPORT.by_age.regional_ages),
    )


def over_service(for_a_year: Floats) -> Floats:
    """The sum, over a cell's service, of what each calendar year is worth. Ones give the service.

        sum(t, age) = sum(t - 1, age - 1) + coverage(age - 1) * worth(t - 1)

    All service before the base year is worth what the base year is. After that year, coverage by
    age is scaled to the model's own members over the employed.
    """
    shares = REPORT.members
    model_coverage = (
        shares.workplace_share.values + shares.regional_share.values + shares.voluntary_share.values
    )
    scale = model_coverage / shares.all_age_coverage.values
    first_coverage = at_member_ages(REPORT.by_age.coverage)
    later_coverage = first_coverage * scale[:, None]

    sums = [REPORT.service_2000.joined(AGES) * for_a_year[0]]
    coverage = first_coverage
    for worth in for_a_year[:-1]:
        sums.append(older(sums[-1] + coverage * worth))
        coverage = later_coverage
    return np.array(sums)


def _age_shares(heads_by_band: PointsBySex) -> Floats:
    """Sex by age. Each band's members are spread equally over its ages."""
    first_ages = np.array(sorted(heads_by_band.male))
    widths = np.diff(first_ages, append=REPORT.member_ages.last + 1)
    band_of_age = np.searchsorted(first_ages[1:], AGES, side="right")
    heads = at_member_ages(heads_by_band) / widths[band_of_age]
    return np.asarray(heads / heads.sum(axis=1, keepdims=True))
