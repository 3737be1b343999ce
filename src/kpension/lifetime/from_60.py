"""Each member's lifetime measures if they live to 60, as in Choi (2021)."""

from collections.abc import Container

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.basic_pension import basic_pension_by_age
from kpension.benefits.by_age import flows_by_age
from kpension.benefits.cohort import Cohort
from kpension.benefits.flows import Annuity, Flows
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import survival_of
from kpension.lifetime.discounting import to_base_year, value_at_60
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.measures import LATER_AGES, Measures, Values, later_pensions, measures_of
from kpension.mortality.gompertz import START_AGE


def measures_from_60(
    scenarios: SideBySide, cohort: Cohort, *, irr: Container[int], basic: bool, by_kind: bool
) -> Measures:
    """The options add the IRR of the scenarios at these places, the Basic Pension and the kinds.

    The pensions at later ages come with the kinds.
    """
    flows = flows_by_age(scenarios, cohort, survival_of(scenarios, cohort))
    measures = measures_of(
        scenarios,
        cohort,
        values_at_60(scenarios, cohort, flows),
        mean_income=flows.mean_income,
        first_pension=flows.first_pension,
        by_kind=by_kind,
    )
    if by_kind:
        measures |= later_pensions(scenarios, cohort.birth_year, _at_later_ages(flows.old_age))
    if irr:
        measures["irr"] = _irr(flows, len(scenarios.scenarios), irr)
    if basic:
        pension = basic_pension_by_age(scenarios, cohort, flows)
        basic_at_60 = value_at_60(scenarios, cohort.birth_year, pension.flow)
        wage_indexed = to_base_year(scenarios, cohort.birth_year + START_AGE)
        measures["pv_basic_pension_krw"] = basic_at_60 * wage_indexed
        measures["basic_pension_share"] = pension.share_of_standard
    return measures


def values_at_60(scenarios: SideBySide, cohort: Cohort, flows: Flows) -> Values:
    """Of all that they pay into the National Pension, and draw from it."""
    return Values(
        contributions=value_at_60(scenarios, cohort.birth_year, flows.contributions),
        old_age=value_at_60(scenarios, cohort.birth_year, flows.old_age),
        refunds=value_at_60(scenarios, cohort.birth_year, flows.refund),
    )


def _at_later_ages(pension: Annuity) -> Floats:
    index = pension.index[:, None, LATER_AGES - pension.ages[0]]
    return np.asarray(
        pension.size[..., None] * index * (pension.first_age[..., None] <= LATER_AGES)
    )


def _irr(flows: Flows, scenarios: int, wanted: Container[int]) -> Floats:
    rates = np.zeros((scenarios, flows.first_pension.shape[-1]))
    for scenario in filter(wanted.__contains__, range(scenarios)):
        rates[scenario] = internal_rate_of_return(
            paid=flows.expected_contributions(scenario),
            paid_ages=flows.contributions.ages,
            drawn=flows.expected_benefits(scenario),
            drawn_ages=flows.old_age.ages,
        )
    return rates
