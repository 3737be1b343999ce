"""What one member's contributions and pension are worth over a lifetime."""

import numpy as np

from kpension.arrays import Floats
from kpension.files.facets import sex_in
from kpension.law.old_age import cut_to
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.member.amounts import (
    Award,
    applied_year,
    monthly_contributions,
    todays_a_value,
    wage_growth_to_come,
)
from kpension.lifetime.member.benefits import (
    Steps,
    cut_in,
    drawn_in,
    months_late,
    risen,
    tested_months,
)
from kpension.lifetime.member.person import Person, Sex
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.scenario import Scenario

# The last year of age ends in the calendar year after.
AGES = np.arange(LAST_AGE + 2)


def lifetime_steps(award: Award, person: Person, steps: Steps) -> Steps:
    """Allowances are left out."""
    scenario = award.scenario
    nominal = wage_growth_to_come(scenario, person.birth_year + AGES)
    contributions = monthly_contributions(scenario, award.paid, person.birth_year)
    by_age = np.bincount(award.paid.months // 12 - person.birth_year, contributions, len(AGES))
    paid = by_age * nominal
    if "refund" in steps:
        age = max(START_AGE, int(np.flatnonzero(paid).max(initial=0)))
        drawn = np.where(age == AGES, steps["refund"] * nominal, 0)
    else:
        drawn = _expected_pensions(award, person)
    values = worth(scenario, person.birth_year, paid, drawn)
    return {"contributions_paid": contributions.sum(), **values}


def worth(scenario: Scenario, birth_year: int, paid: Floats, drawn: Floats) -> dict[str, float]:
    """From flows by year since birth, in the won of their time, to values at 60 in today's."""
    economy, at_60 = scenario.economy, birth_year + START_AGE
    factor = economy.discount_index(at_60) / economy.discount_index(birth_year + AGES)
    factor *= todays_a_value(scenario, scenario.first_projected_year) / economy.a_value(at_60)
    cost, benefit, first = float(paid @ factor), float(drawn @ factor), int(np.argmax(drawn > 0))
    earlier = np.append(paid[: first - 1], paid[first - 1 :].sum())
    return {
        "pv_contributions": cost,
        "pv_benefits": benefit,
        "net_transfer": benefit - cost,
        "benefit_cost_ratio": benefit / cost if cost else np.nan,
        "irr": internal_rate_of_return(earlier[None], drawn[None, first:])[0] if first else np.nan,
    }


def _expected_pensions(award: Award, person: Person) -> Floats:
    """By calendar year from that of birth, in the won of the time. Survival goes by age."""
    scenario, months = award.scenario, person.born + 1 + np.arange(12 * len(AGES))
    first_payment = award.start + max(months_late(scenario, person), 0)
    early, later = (
        cut_to(10, drawn_in(award, person, month)) for month in (award.start, first_payment)
    )
    monthly = np.where(months >= first_payment, later, early) * (months >= award.start) * 1.0
    for month in tested_months(award, person):
        if drawn := drawn_in(award, person, month) * risen(award, month):
            monthly[month - months[0]] *= 1 - cut_in(award, person, month) / drawn
    applied = np.array([applied_year(month) for month in months.tolist()])
    first_year = applied_year(award.start)
    monthly *= scenario.pension_index(applied) / scenario.pension_index(np.array(first_year))
    monthly *= wage_growth_to_come(scenario, first_year - 1)
    monthly *= np.repeat(survival(scenario, person.birth_year, person.sex, person.quintile), 12)
    return np.asarray(np.bincount(months // 12 - person.birth_year, monthly)[: len(AGES)])


def survival(scenario: Scenario, birth_year: int, sex: Sex | None, quintile: int | None) -> Floats:
    """By age: the mean over the sexes and quintiles that are not given."""
    [curves] = scenario.mortality.survival(np.array([birth_year]))
    curves = curves if sex is None else curves[[int(sex_in(sex) == "female")]]
    curve = (curves if quintile is None else curves[:, [quintile - 1]]).mean(axis=(0, 1))
    return np.concatenate([np.ones(START_AGE), curve, np.zeros(len(AGES) - START_AGE - len(curve))])
