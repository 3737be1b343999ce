"""The scheme's flows. It has no fund: the state pays each year's deficit as a subsidy."""

import numpy as np

from kpension.arrays import Floats
from kpension.files.messages import message
from kpension.fund.civil_service.budget import budget_columns
from kpension.fund.civil_service.cells import BASE_YEAR, SERVICE
from kpension.fund.civil_service.choices import yearly_choices
from kpension.fund.civil_service.leavers import Awards, awards
from kpension.fund.civil_service.members import Turnover, turnovers
from kpension.fund.civil_service.mortality import death_probability
from kpension.fund.civil_service.opening_pensioners import opening_pensioners
from kpension.fund.civil_service.pay import pay_levels, pay_scale
from kpension.fund.civil_service.pensioners import Pensioners, pensioners
from kpension.fund.ledger import Flows
from kpension.law.civil.contributions import member_rate
from kpension.law.civil.pay import capped_pay
from kpension.law.civil.service import is_within_cap
from kpension.law.statute import Law
from kpension.population.ages import yearly_total
from kpension.scenario.scenario import Scenario


def civil_service_flows(scenario: Scenario, last_year: int) -> Flows:
    """Members and their awards a year at a time, then pensions in payment, then the budget."""
    settings = scenario.civil_service
    law = settings.law
    years = np.arange(BASE_YEAR + 1, last_year + 1)
    dying_from_base_year = death_probability(scenario, np.append(BASE_YEAR, years))
    dying = dying_from_base_year[1:]
    levels = pay_levels(scenario, years)
    scale = pay_scale(settings)
    choices = yearly_choices(settings, years.tolist())

    rows = []
    yearly_awards = []
    overstaffed_years = []
    for turnover, level in zip(turnovers(settings, years, dying), levels, strict=True):
        pay = level * scale
        mean_pay = float(np.average(pay, weights=turnover.year_end_members))
        capped = capped_pay(law, turnover.year, pay=pay, members_mean=mean_pay)
        awarded = awards(law, turnover, choices[turnover.year], capped)
        yearly_awards.append(awarded)
        rows.append(_member_figures(law, turnover, awarded, mean_pay=mean_pay, capped=capped))
        if not turnover.hires.all():
            overstaffed_years.append(turnover.year)

    in_payment = pensioners(
        scenario,
        years,
        yearly_awards,
        opening=opening_pensioners(settings, dying_from_base_year[0]),
        dying=dying,
        pay_growth=levels / pay_levels(scenario, years - 1) - 1,
    )
    member_columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    columns = budget_columns(member_columns | _pensioner_columns(in_payment), years)
    # Like pensions, the price level follows the inflation of the year before. It starts at 1.
    prices = scenario.economy.price_index(years - 1)
    columns["price_level"] = prices / prices[0]
    notices = tuple(
        message(
            "{name}: in {year} too few leave to reach the headcount, and nobody is dismissed.",
            name=scenario.name,
            year=year,
        )
        for year in overstaffed_years[:1]
    )
    return Flows(years, columns, notices=notices)


def member_contributions(law: Law, year: int, *, members: Floats, capped: Floats) -> float:
    """12 * rate * members * capped pay, over the cells whose service is within the cap."""
    is_paying = is_within_cap(law, hired=year - SERVICE, years_served=SERVICE)
    return float(12 * member_rate(law, year) * np.sum(members * is_paying * capped))


def _member_figures(
    law: Law, turnover: Turnover, awarded: Awards, *, mean_pay: float, capped: Floats
) -> dict[str, float]:
    members = turnover.year_end_members.sum()
    return {
        "insured": members,
        "hires": turnover.hires.sum(),
        "exits": turnover.exits.sum(),
        "deaths_in_service": turnover.deaths.sum(),
        "lump_sum_cases": awarded.lump_sum_cases,
        "payroll_krw": 12 * members * mean_pay,
        "member_contributions_krw": member_contributions(
            law, turnover.year, members=turnover.mean_members, capped=capped
        ),
        "lump_sums_krw": awarded.lump_sums,
        "retirement_allowance_krw": awarded.allowances,
    }


def _pensioner_columns(in_payment: Pensioners) -> dict[str, Floats]:
    return {
        "retirement_pensioners": yearly_total(in_payment.retired.people),
        "survivor_pensioners": yearly_total(in_payment.survivors.people),
        "waiting": yearly_total(in_payment.waiting),
        "new_pensioners": yearly_total(in_payment.newly_retired),
        "pensioner_deaths": yearly_total(in_payment.deaths_of_retired),
        "retirement_pensions_krw": yearly_total(in_payment.retired.won),
        "survivor_pensions_krw": yearly_total(in_payment.survivors.won),
    }
