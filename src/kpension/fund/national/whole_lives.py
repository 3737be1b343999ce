"""What a cohort pays and draws over its whole life, on the basis of the lifetime model."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.claims import last_opening_cohort
from kpension.fund.national.inputs import COMMON, inputs_named
from kpension.fund.national.lexis import by_cohort
from kpension.fund.national.model import national_flows
from kpension.fund.national.service import service
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.population.ages import AGES
from kpension.scenario.bases import load_base
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

# They keep a mean over nobody, and a share of no payers, from being 0 / 0.
_NOBODY = 1e-9
_NO_PAYERS = 1e-12


@dataclass(frozen=True)
class WholeLives:
    """One value a cohort. Net transfers are benefits less contributions, at 60 in wage-indexed won.

    Each narrows the one before it towards what the lifetime model values.
    """

    # For each person alive at 60: all flows; then the old-age pension as the only benefit; then
    # only the contributions of those who live to 60.
    net_of_all_flows: Floats
    net_of_old_age: Floats
    net_of_those_alive: Floats
    # These three are for each person who is alive at 60 and earns a pension.
    net_of_pensioners: Floats
    benefit_cost_ratio: Floats
    contribution_years: Floats


def cohorts_with_whole_lives(scenario: Scenario) -> Integers:
    """Those whose every old-age pension, early ones too, falls within the years modelled."""
    base_law = load_base(scenario.base).law
    claim_window = int(base_law.at("claim_window", COMMON.opening.year))
    first_cohort = last_opening_cohort(base_law) + claim_window + 1
    return np.arange(first_cohort, LATEST_YEAR - LAST_AGE + 1)


def whole_lives(scenario: Scenario, cohorts: Integers) -> WholeLives:
    """The projection is run on until the last of these cohorts has died."""
    last_year = int(cohorts.max()) + LAST_AGE
    cells = national_flows(scenario, last_year).cells
    assert cells
    worth = worth_at_60(scenario, cohorts, AGES)[:, None]

    # From here on, arrays are cohort by sex by age.
    people = by_cohort(cells.people, first_year=cells.years[0], cohorts=cohorts)
    paid = worth * by_cohort(cells.contributions, first_year=cells.years[0], cohorts=cohorts)
    drawn = worth * by_cohort(cells.benefits, first_year=cells.benefit_years[0], cohorts=cohorts)
    old_age = worth * by_cohort(cells.old_age, first_year=cells.benefit_years[0], cohorts=cohorts)
    alive_at_60 = people[..., [START_AGE]]
    paid_by_alive = paid * alive_at_60 / np.maximum(people, _NOBODY)

    served = service(inputs_named(scenario.fund.inputs), scenario.base, last_year)
    rows = cohorts - served.cohorts[0]
    payers_qualified = served.paying_qualified[rows] / np.maximum(served.paying[rows], _NO_PAYERS)
    paid_by_pensioners = _total(paid_by_alive[..., served.ages] * payers_qualified)
    pensioners_by_years_paid = alive_at_60 * served.qualified[rows]

    alive = _total(alive_at_60)
    pensioners = _total(pensioners_by_years_paid)
    pensions = _total(old_age)
    has_paid = paid.any(axis=(1, 2))
    return WholeLives(
        net_of_all_flows=(_total(drawn) - _total(paid)) / alive,
        net_of_old_age=(pensions - _total(paid)) / alive,
        net_of_those_alive=(pensions - _total(paid_by_alive)) / alive,
        net_of_pensioners=(pensions - paid_by_pensioners) / pensioners,
        benefit_cost_ratio=pensions / np.where(has_paid, paid_by_pensioners, np.nan),
        contribution_years=_total(pensioners_by_years_paid * served.paid_years) / pensioners,
    )


def worth_at_60(scenario: Scenario, cohorts: Integers, ages: Integers) -> Floats:
    """What one won at each age is worth at 60, in wage-indexed won of the base year."""
    economy = scenario.economy
    year_of_60 = cohorts[:, None] + START_AGE
    discount = economy.discount_index(year_of_60) / economy.discount_index(cohorts[:, None] + ages)
    return discount * economy.a_value(scenario.base_year) / economy.a_value(year_of_60)


def _total(values: Floats) -> Floats:
    """One value a cohort."""
    return np.asarray(values.sum(axis=(1, 2)))
