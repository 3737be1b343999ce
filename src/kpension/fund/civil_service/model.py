"""The scheme's flows. It has no fund: the state pays each year's deficit as a subsidy."""

from collections.abc import Iterator

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.calibrated import calibrated
from kpension.fund.civil_service import inputs
from kpension.fund.civil_service.inputs import BASE_YEAR, INPUTS, SERVICE
from kpension.fund.civil_service.leavers import awards
from kpension.fund.civil_service.members import Turnover, contributions, turnover
from kpension.fund.civil_service.mortality import death_probability
from kpension.fund.civil_service.pensioners import pension_columns
from kpension.fund.ledger import Flows
from kpension.law.schedule import Schedule
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.scenario import Scenario


def civil_service_flows(scenario: Scenario, last_year: int) -> Flows:
    settings, law = scenario.civil_service, scenario.civil_service.law
    span = np.arange(BASE_YEAR, last_year + 1)
    years, dying = span[1:], death_probability(scenario, span)
    level, scale = pay_levels(scenario, span), inputs.pay_scale(settings)
    own_take_up = inputs.take_up(settings)

    rows, yearly, overstaffed = [], [], []
    for year, flow, its_level in zip(
        years.tolist(), turnovers(settings, span, dying), level[1:], strict=True
    ):
        pay, members = its_level * scale, flow.stock.sum()
        payroll = 12 * (flow.stock * pay).sum()
        capped = law.capped(pay, payroll / 12 / members, year)
        paying = flow.mean * (law.service_cap(year - SERVICE) >= SERVICE)
        yearly.append(new := awards(law, settings, year, flow, capped, own_take_up))
        overstaffed.append(not flow.hires.all())
        rows.append(
            {
                "insured": members,
                "hires": flow.hires.sum(),
                "exits": flow.exits.sum(),
                "deaths_in_service": flow.deaths.sum(),
                "lump_sum_cases": new.lump_sum_cases,
                "payroll_krw": payroll,
                "member_contributions_krw": contributions(
                    paying, capped, law.contribution_rate(year)
                ),
                "lump_sums_krw": new.lump_sums,
                "retirement_allowance_krw": new.allowances,
            }
        )
    columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    prices = scenario.economy.inflation.at(years - 1)
    columns |= pension_columns(
        law,
        years,
        yearly,
        inputs.opening_pensioners(settings, dying[0]),
        dying[1:],
        prices * law.at("indexed", years),
        level[1:] / level[:-1] - 1,
        settings.succession_ratio.at(years),
    )
    columns = _accounts(columns, years, np.cumprod(1 + prices) / (1 + prices[0]))
    notices = [
        f"{scenario.name}: in {year} too few leave to reach the headcount, and nobody is dismissed."
        for year in years[overstaffed][:1]
    ]
    return Flows(years, columns, notices=tuple(notices))


def turnovers(settings: CivilService, span: Integers, dying: Floats) -> Iterator[Turnover]:
    """For each year after the first. A user's members grow as the scenario's headcount does."""
    assert settings.headcount
    stock, (rates, certain) = inputs.opening_members(settings), inputs.exit_rates(settings)
    planned, entering = settings.headcount.at(span), inputs.entrants(settings.entry_ages)
    growth = (
        1 + np.cumsum(np.diff(planned) * settings.headcount_growth_ratio.at(span[1:])) / planned[0]
    )
    for year, totals, its_dying in zip(
        span[1:], np.outer(growth, stock.sum(axis=(1, 2, 3))), dying[1:], strict=True
    ):
        leaving = np.where(certain, 1, np.minimum(rates * settings.exit_rate_ratio.at(year), 1))
        yield (flow := turnover(stock, totals, leaving, entering, its_dying))
        stock = flow.stock


def pay_levels(scenario: Scenario, span: Integers) -> Floats:
    """What multiplies the pay scale in each year."""
    settings = scenario.civil_service
    known = Schedule.of(calibrated(scenario.fund.inputs)["starting_pay"])
    early = np.minimum(span - known.first_year, 0)
    path = known.grown(span - early) * (1 + INPUTS["early_pay_growth"]) ** early
    growth = (path[1:] / path[:-1] - 1) * settings.pay_growth_ratio.at(span[1:])
    first = 1.0 if settings.pay_table else path[0]
    return np.asarray(first * np.append(1, np.cumprod(1 + growth)) * settings.pay_level.at(span))


def _accounts(columns: dict[str, Floats], years: Integers, prices: Floats) -> dict[str, Floats]:
    own, gdp = columns["member_contributions_krw"], 1e12 * Schedule.of(INPUTS["gdp"]).grown(years)
    income = own * (1 + INPUTS["employer"] + INPUTS["other_income"])
    outgo = (
        columns["retirement_pensions_krw"]
        + columns["survivor_pensions_krw"]
        + columns["lump_sums_krw"]
    )
    pensioners = columns["retirement_pensioners"] + columns["survivor_pensioners"]
    totals = {"income": income, "outgo": outgo, "subsidy": outgo - income}
    totals["government_burden"] = (
        own * INPUTS["employer"] + totals["subsidy"] + columns["retirement_allowance_krw"]
    )
    return {
        "pensioners": pensioners,
        "contributions_krw": income,
        "benefits_krw": outgo,
        "admin_krw": 0 * outgo,
        **{f"{name}_krw": won for name, won in totals.items()},
        **{f"{name}_share_of_gdp": won / gdp for name, won in totals.items()},
        "dependency_ratio": pensioners / columns["insured"],
        "balance_ratio": income / outgo,
        **columns,
        "gdp_krw": gdp,
        "price_level": prices,
    }
