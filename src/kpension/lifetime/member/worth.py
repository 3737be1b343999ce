"""What one member's contributions and pension are worth over a lifetime."""

import numpy as np

from kpension.files.facets import sex_in
from kpension.law.old_age import Floats
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.member.amounts import (
    Award,
    applied_year,
    monthly_contributions,
    todays_a_value,
)
from kpension.lifetime.member.benefits import Steps
from kpension.lifetime.member.person import Person
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.scenario import Scenario

_AGES = np.arange(LAST_AGE + 1)


def lifetime_steps(award: Award, person: Person, steps: Steps) -> Steps:
    """Values at 60, brought to today's A value. Allowances are left out."""
    scenario, years = award.scenario, person.birth_year + _AGES
    economy, at_60 = scenario.economy, person.birth_year + START_AGE
    nominal = economy.a_value(years) / todays_a_value(scenario, years)
    contributions = monthly_contributions(scenario, award.paid, person.birth_year)
    paid = (
        np.bincount(award.paid.months // 12 - person.birth_year, contributions, len(_AGES))
        * nominal
    )
    if "refund" in steps:
        age = max(START_AGE, int(np.flatnonzero(paid).max(initial=0)))
        drawn = np.where(age == _AGES, steps["refund"] * _mean_growth(paid, contributions), 0)
    else:
        drawn = _pensions(award, person, steps) * _survival(scenario, person)

    worth = economy.discount_index(at_60) / economy.discount_index(years)
    worth *= todays_a_value(scenario, scenario.first_projected_year) / economy.a_value(at_60)
    cost, benefit, first = float(paid @ worth), float(drawn @ worth), int(np.argmax(drawn > 0))
    earlier = np.append(paid[: first - 1], paid[first - 1 :].sum())
    return {
        "contributions_paid": contributions.sum(),
        "pv_contributions": cost,
        "pv_benefits": benefit,
        "net_transfer": benefit - cost,
        "benefit_cost_ratio": benefit / cost if cost else np.nan,
        "irr": internal_rate_of_return(earlier[None], drawn[None, first:])[0] if first else np.nan,
    }


def _mean_growth(nominal: Floats, todays: Floats) -> float:
    return float(nominal.sum() / todays.sum()) if todays.any() else 1.0


def _pensions(award: Award, person: Person, steps: Steps) -> Floats:
    """By year of age, in the won of the time."""
    scenario, months = award.scenario, person.born + 1 + np.arange(12 * len(_AGES))
    law, year = scenario.law, applied_year(award.start)
    own = steps["monthly_pension"] - steps["allowances"]
    monthly = np.where(months >= steps["first_payment"], own, steps.get("while_deferring", 0))
    tested = months <= person.born + 12 * (
        steps["pension_age"] + law.constant("earnings_test_years")
    )
    after_due = months > person.born + 12 * steps["pension_age"]
    monthly = monthly - steps.get("earnings_cut", 0) * (
        tested & after_due & (months >= steps["first_payment"])
    )
    yearly = (monthly * (months >= award.start)).reshape(-1, 12).sum(axis=1)
    first_year = (award.start - 1 - person.born) // 12 + person.birth_year
    index = scenario.pension_index(person.birth_year + _AGES) / scenario.pension_index(
        np.array(first_year)
    )
    growth = scenario.economy.a_value(year - 1) / award.a_value
    return np.asarray(yearly * index * growth)


def _survival(scenario: Scenario, person: Person) -> Floats:
    """The mean over the sexes and quintiles that were not given."""
    [curves] = scenario.mortality.survival(np.array([person.birth_year]))
    curves = curves if person.sex is None else curves[[int(sex_in(person.sex) == "female")]]
    curve = (curves if person.quintile is None else curves[:, [person.quintile - 1]]).mean(
        axis=(0, 1)
    )
    return np.concatenate(
        [np.ones(START_AGE), curve, np.zeros(len(_AGES) - START_AGE - len(curve))]
    )
