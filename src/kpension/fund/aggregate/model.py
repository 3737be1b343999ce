"""The aggregate model's flows, with the report's printed benefits or with its equations'."""

import numpy as np

from kpension.fund.aggregate.benefits import structural_benefits
from kpension.fund.aggregate.members import (
    BASE_YEAR,
    HUNDRED_MILLION,
    INPUTS,
    KINDS,
    accumulated,
    members,
)
from kpension.fund.calibrated import calibrated
from kpension.fund.ledger import Flows
from kpension.law.schedule import Schedule
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario


def aggregate_flows(
    scenario: Scenario, last_year: int, benefit_level: float | None = None
) -> Flows:
    law, economy, fund = scenario.law, scenario.economy, scenario.fund
    assert fund.collection_rate and fund.benefit_scale and economy.fund_return
    years = np.arange(BASE_YEAR, last_year + 1)
    people = members(years)
    wages = np.cumprod(1 + economy.wage_growth.at(years) * (years > BASE_YEAR), dtype=np.float64)
    # The report's deflator lags a year.
    deflator = economy.price_index(years - 1) / economy.price_index(BASE_YEAR - 1)

    heads = {kind: values.sum(axis=2) for kind, values in people.items()}
    workplace = heads["workplace"] @ INPUTS["workplace_income"]
    regional = (heads["regional"] + heads["voluntary"]) @ INPUTS["regional_income"]
    rate, lower = law.at("contribution_rate", years), law.schedules["regional_rate"]
    regional_rate = np.where(years <= lower.last_year // 100, lower.yearly_mean(years), rate)
    collected = 12 * wages * fund.collection_rate.at(years)

    printed = HUNDRED_MILLION * np.array([np.nan, *INPUTS["benefits"]])[: len(years)] * deflator
    kinds = {}
    if fund.mode == "structural":
        level = benefit_level or calibrated(fund.inputs)["benefit_level"]
        kinds = {
            k: level * won for k, won in structural_benefits(scenario, years, people, wages).items()
        }
    kinds = {kind: won * fund.benefit_scale.at(years) for kind, won in kinds.items()}
    interest = np.cumprod(1 + economy.deposit_rate.at(years))
    admin = INPUTS["admin_2001"] * HUNDRED_MILLION * deflator[1] * wages / wages[1]
    other = INPUTS["other_income_2001"] * HUNDRED_MILLION * deflator[1] * interest / interest[1]
    pensioners = 1000 * Schedule.of(INPUTS["old_age_pensioners"]).joined(years)
    service = accumulated(np.ones(len(years)))
    columns = {
        "insured": np.sum(list(heads.values()), axis=(0, 2)),
        "pensioners": pensioners,
        "contributions_krw": collected * (workplace * rate + regional * regional_rate),
        "benefits_krw": np.sum(list(kinds.values()), axis=0)
        if kinds
        else printed * fund.benefit_scale.at(years),
        "admin_krw": admin - other,
        "other_income_krw": other,
        **{f"insured_{kind}": heads[kind].sum(axis=1) for kind in KINDS},
        **{
            f"insured_{sex}": np.sum(list(heads.values()), axis=0)[:, at]
            for at, sex in enumerate(SEXES)
        },
        **{f"service_at_60_{sex}": service[:, at, 60] for at, sex in enumerate(SEXES)},
        "old_age_pensioners": pensioners,
        "contribution_base_krw": collected * (workplace + regional),
        **kinds,
    }
    flows = Flows(
        years[1:], {name: values[1:] for name, values in columns.items()}, 0, deflator[1:]
    )
    # The report's step from 2000 is irregular, so the opening fund is what gives its fund of 2001.
    closing = INPUTS["fund_2001"] * HUNDRED_MILLION * deflator[1]
    opening = (closing - flows.net[0]) / (1 + float(economy.fund_return.at(years[1])))
    return Flows(flows.years, flows.columns, opening, flows.deflator)
