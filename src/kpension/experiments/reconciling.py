"""The fund's generational accounts beside the lifetime model's cohort means."""

import logging
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.models import check_projectable, is_from_people
from kpension.fund.national.whole_lives import cohorts_with_whole_lives, whole_lives
from kpension.fund.people.whole_lives import cohorts_in_fund, whole_lives_in_fund
from kpension.lifetime.measures import ratio
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.population.korea.people import korean_careers
from kpension.scenario.naming import FundScenario
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario

STEPS = ("other_benefits_krw", "early_deaths_krw", "short_careers_krw", "unexplained_krw")


@checked
def reconcile(
    careers: Careers, scenario: FundScenario, **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """Explain the difference between a birth year's net transfer in the fund and over a lifetime.

    If the fund comes from the cohort model, three steps leave out disability and survivor pensions
    and refunds, then the people who die before 60, and then the people who earn no pension.

    If the fund is added up from people, the first step is zero. The second counts people from age
    18 and without migration, and the third leaves out those who never pay.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each birth year, in wage-indexed won a person at age 60. It goes
        from `fund_net_transfer_krw`, through the three steps and `unexplained_krw`, to
        `lifetime_net_transfer_krw`. Nothing is unexplained if both sides have the same people.
    """
    check_projectable(scenario)
    if scenario.values_careers and scenario.law.has_funded_accounts:
        raise InputError(
            message(
                "{name}: funded accounts are in lifetime values, not in the fund",
                name=scenario.name,
            )
        )
    scenario = _with_the_funds_lives(scenario)
    people = ValuedPeople.of(careers, scenario, Scope.of(options))
    if people.scope.min_years is not None:
        raise InputError(
            message("min_years: the accounts are compared for those who earn a pension")
        )
    sums = people.sums([scenario], ("quintile",), partial(value, irr=False))
    from_people = is_from_people(scenario)
    whole_cohorts = cohorts_in_fund() if from_people else cohorts_with_whole_lives(scenario)
    is_whole = np.isin(people.membership.cohorts, whole_cohorts)
    has_people = sums.weight.sum(axis=1) > 0
    # A blank cell could be worked out from the others and the whole cohort's figure.
    has_blank_cell = sums.blank(people.scope.min_cell_size).any(axis=1)
    is_compared = is_whole & has_people & ~has_blank_cell
    if not is_compared.any():
        raise InputError(
            message(
                "{source}: the fund has whole lives only from birth year {year}, and too "
                "few of these people were born then or later",
                source=careers.provenance.source,
                year=whole_cohorts[0],
            )
        )

    def lifetime_mean(measure: str) -> Floats:
        """One value a cohort, since there is one scenario and the quintiles are joined."""
        return np.asarray(sums.coarsened(()).mean(measure).ravel()[is_compared])

    cohorts = people.membership.cohorts[is_compared]
    if from_people:
        koreans = careers if careers.all_of_korea else korean_careers()
        fund = whole_lives_in_fund(koreans, scenario, cohorts)
    else:
        fund = whole_lives(scenario, cohorts)
    lifetime_net_transfer = lifetime_mean("net_transfer_krw")
    lifetime_ratio = ratio(lifetime_mean("pv_benefits_krw"), lifetime_mean("pv_contributions_krw"))
    columns = {
        "scenario": scenario.name,
        "birth_year": cohorts,
        "fund_net_transfer_krw": fund.net_of_all_flows,
        "other_benefits_krw": fund.net_of_old_age - fund.net_of_all_flows,
        "early_deaths_krw": fund.net_of_those_alive - fund.net_of_old_age,
        "short_careers_krw": fund.net_of_pensioners - fund.net_of_those_alive,
        "unexplained_krw": lifetime_net_transfer - fund.net_of_pensioners,
        "lifetime_net_transfer_krw": lifetime_net_transfer,
        "fund_ratio": fund.benefit_cost_ratio,
        "lifetime_ratio": lifetime_ratio,
        "fund_years": fund.contribution_years,
        "lifetime_years": lifetime_mean("contribution_years"),
    }
    return people.marked(pd.DataFrame(columns))


def _with_the_funds_lives(scenario: Scenario) -> Scenario:
    """Each model's steps lead to one kind of lives."""
    lives = "whole" if is_from_people(scenario) else "from_60"
    if scenario.fund.model != "national" or scenario.members.lives == lives:
        return scenario
    logging.getLogger("kpension").warning(
        message(
            '{name}: its fund is set beside the values of lives = "{lives}".',
            name=scenario.name,
            lives=lives,
        )
    )
    return replace(
        scenario, scheme=NationalPension(scenario.law, replace(scenario.members, lives=lives))
    )
