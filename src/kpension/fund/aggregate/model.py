"""The aggregate model's flows, with the report's printed benefits or with its equations'."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.basis import Basis, basis_of
from kpension.fund.aggregate.disability import disability_lump_sums, disability_pensions
from kpension.fund.aggregate.inputs import HUNDRED_MILLION, REPORT
from kpension.fund.aggregate.members import Members, members_in, over_service
from kpension.fund.aggregate.old_age import old_age_pensions, printed_pensioners
from kpension.fund.aggregate.refunds import refunds
from kpension.fund.aggregate.survivor import survivor_pensions
from kpension.fund.calibrated import calibrated
from kpension.fund.ledger import Flows
from kpension.law.national.act import NationalLaw
from kpension.law.national.contributions import regional_rates
from kpension.population.ages import yearly_total
from kpension.population.figures import joined
from kpension.scenario.economy import Economy
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

# The age in the columns `service_at_60_male` and `service_at_60_female`.
_SERVICE_SHOWN_AT = 60


def aggregate_flows(
    scenario: Scenario, last_year: int, benefit_level: float | None = None
) -> Flows:
    """Each year's members, pensioners and nominal won, from 2001.

        contributions = 12 * collection rate * members' monthly incomes * their rate

    `benefit_level` replaces the calibrated multiplier on structural benefits.
    """
    economy = scenario.economy
    fund = scenario.fund
    assert fund.collection_rate and fund.benefit_scale
    years = np.arange(REPORT.base_year, last_year + 1)
    members = members_in(years)
    wage_index = _index(economy.wage_growth.at(years))
    # The report's deflator lags a year.
    deflator = _index(economy.inflation.at(years - 1))

    collected = 12 * wage_index * fund.collection_rate.at(years)
    workplace_base = collected * members.workplace_income
    self_paying_base = collected * members.self_paying_income
    general_rate = scenario.law.at("contribution_rate", years)
    regional_rate = _mean_regional_rate(scenario.law, years, general_rate)

    benefit_scale = fund.benefit_scale.at(years)
    if fund.mode == "structural":
        level = benefit_level or calibrated(fund.inputs)["benefit_level"]
        unscaled = _structural_benefits(basis_of(scenario, years, members, wage_index))
        by_kind = {kind: level * benefit_scale * won for kind, won in unscaled.items()}
        benefits = np.sum(list(by_kind.values()), axis=0)
    else:
        by_kind = {}
        printed = HUNDRED_MILLION * joined(REPORT.printed_benefits, years)
        benefits = benefit_scale * printed * deflator

    # Administration grows with wages, and other income at the deposit rate.
    is_accounts_year = years == REPORT.accounts.year
    printed_unit = HUNDRED_MILLION * deflator[is_accounts_year].item()
    deposit_index = _index(economy.deposit_rate.at(years))
    admin = REPORT.accounts.admin * printed_unit * wage_index / wage_index[is_accounts_year]
    deposit_growth = deposit_index / deposit_index[is_accounts_year]
    other_income = REPORT.accounts.other_income * printed_unit * deposit_growth

    pensioners = printed_pensioners(years)
    columns = {
        "insured": yearly_total(members.everyone),
        "pensioners": pensioners,
        "contributions_krw": workplace_base * general_rate + self_paying_base * regional_rate,
        "benefits_krw": benefits,
        "admin_krw": admin - other_income,
        "other_income_krw": other_income,
        **_member_columns(members, years),
        "old_age_pensioners": pensioners,
        "contribution_base_krw": workplace_base + self_paying_base,
        **by_kind,
    }
    is_shown = years >= REPORT.accounts.year
    shown_columns = {name: values[is_shown] for name, values in columns.items()}
    flows = Flows(years[is_shown], shown_columns, deflator=deflator[is_shown])
    return _closing_first_year_with(REPORT.accounts.fund * printed_unit, flows, economy)


def _index(growth: Floats) -> Floats:
    """One in the base year, and then grown at each later year's rate."""
    return np.append(1.0, np.cumprod(1 + growth[1:]))


def _mean_regional_rate(law: NationalLaw, years: Integers, general_rate: Floats) -> Floats:
    months = 100 * years[:, None] + np.arange(1, 13)
    monthly_rates = regional_rates(law, months, general_rates=general_rate[:, None])
    return np.asarray(monthly_rates.mean(axis=1))


def _structural_benefits(basis: Basis) -> dict[str, Floats]:
    old_age = old_age_pensions(basis)
    disability = disability_pensions(basis)
    return {
        "old_age_krw": yearly_total(old_age),
        "disability_krw": yearly_total(disability + disability_lump_sums(basis)),
        "refunds_krw": yearly_total(refunds(basis)),
        "survivor_krw": survivor_pensions(basis, old_age=old_age, disability=disability),
    }


def _member_columns(members: Members, years: Integers) -> dict[str, Floats]:
    columns = {
        "insured_workplace": yearly_total(members.workplace),
        "insured_regional": yearly_total(members.regional),
        "insured_voluntary": yearly_total(members.voluntary),
    }
    for sex_place, sex in enumerate(SEXES):
        columns[f"insured_{sex}"] = members.everyone[:, sex_place].sum(axis=-1)
    service = over_service(np.ones(len(years)))[..., _SERVICE_SHOWN_AT]
    for sex_place, sex in enumerate(SEXES):
        columns[f"service_at_{_SERVICE_SHOWN_AT}_{sex}"] = service[:, sex_place]
    return columns


def _closing_first_year_with(closing_fund: float, flows: Flows, economy: Economy) -> Flows:
    """The report's step from 2000 is irregular, so the opening fund is what gives its 2001 fund."""
    assert economy.fund_return
    first_return = float(economy.fund_return.at(flows.years[0]))
    return replace(flows, opening_fund=(closing_fund - flows.net[0]) / (1 + first_return))
