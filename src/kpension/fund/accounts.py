"""Generational accounts: the National Pension's flows by birth cohort."""

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.fund.ledger import Flows
from kpension.fund.national.benefits import LAST_OPENING_COHORT
from kpension.fund.national.inputs import inputs_named
from kpension.fund.national.members import WORKING
from kpension.fund.national.model import national_flows
from kpension.fund.national.service import SERVICE, service
from kpension.law.national import FIRST_YEAR
from kpension.law.national.old_age import years_needed_by_cohort
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.population.ages import AGES
from kpension.scenario.economy import Economy
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

# The cohorts whose every old-age pension, early ones too, falls within the years modelled.
WHOLE_LIVES = np.arange(LAST_OPENING_COHORT + 6, LATEST_YEAR - LAST_AGE + 1)


def accounts(flows: Flows, economy: Economy, investment: Floats, position: Floats) -> pd.DataFrame:
    """At the end of the year before the projection, and only of the years within it.

    `excess_returns` are investment income less what the position would earn at the discount rate.
    """
    years = flows.years
    index = economy.discount_index(np.append(years[0] - 1, years))
    worth, born = index[0] / index[1:], years[:, None] - AGES
    paid, drawn = (
        np.bincount(
            (born - born.min()).ravel(),
            (flows.details[name][-len(years) :].sum(axis=1) * worth[:, None]).ravel(),
        )
        for name in ("contributions", "benefits")
    )
    cohorts = pd.DataFrame(
        {
            "account": "cohort",
            "birth_year": pd.array(born.min() + np.arange(len(paid)), "Int64"),
            "pv_contributions_krw": paid,
            "pv_benefits_krw": drawn,
            "pv_net_krw": paid - drawn,
        }
    )
    usual = (index[1:] / index[:-1] - 1) * np.append(flows.opening_fund, position[:-1])
    others = {
        "opening_fund": flows.opening_fund,
        "administration": -flows.columns["admin_krw"] @ worth,
        "excess_returns": (investment - usual) @ worth,
        "closing_position": position[-1] * worth[-1],
    }
    rest = pd.DataFrame(others.items(), columns=["account", "pv_net_krw"])
    return pd.concat([cohorts[paid + drawn > 0], rest], ignore_index=True)


def per_person(scenario: Scenario, cohorts: Integers) -> dict[str, Floats]:
    """Whole lives on the lifetime model's basis: values at 60, in wage-indexed won.

    Each net transfer narrows the one before it towards what the lifetime model values.
    """
    economy, last_year = scenario.economy, int(cohorts.max()) + LAST_AGE
    details, years = national_flows(scenario, last_year).details, cohorts[:, None] + AGES

    def along(name: str) -> Floats:
        rows = years - (last_year + 1 - len(details[name]))
        found = details[name][np.maximum(rows, 0), :, AGES] * (rows >= 0)[..., None]
        return np.asarray(found.transpose(0, 2, 1))

    at_60 = cohorts[:, None] + START_AGE
    worth = economy.discount_index(at_60) / economy.discount_index(years) * (years >= FIRST_YEAR)
    worth = (worth * economy.a_value(scenario.base_year) / economy.a_value(at_60))[:, None]
    people, paid = along("people"), along("contributions") * worth
    alive = people[..., [START_AGE]]
    of_living = (paid * alive / np.maximum(people, 1e-9))[..., WORKING]

    found = service(inputs_named(scenario.fund.inputs), last_year)
    rows = cohorts - found.cohorts[0]
    of_pensioners = of_living * found.eligible[rows] / np.maximum(found.paying[rows], 1e-12)
    enough = years_needed_by_cohort(scenario.law, cohorts)[:, None, None] <= SERVICE
    qualified = alive * found.distribution[rows] * enough

    def total(values: Floats) -> Floats:
        return np.asarray(values.sum(axis=(1, 2)))

    old_age = total(along("old_age") * worth)
    return {
        "all_flows": (total(along("benefits") * worth) - total(paid)) / total(alive),
        "old_age_only": (old_age - total(paid)) / total(alive),
        "alive_at_60": (old_age - total(of_living)) / total(alive),
        "pensioners": (old_age - total(of_pensioners)) / total(qualified),
        "benefit_cost_ratio": old_age
        / np.where(paid.any(axis=(1, 2)), total(of_pensioners), np.nan),
        "contribution_years": total(qualified * SERVICE) / total(qualified),
    }
