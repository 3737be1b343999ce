"""The fund's generational accounts beside the lifetime model's cohort means."""

from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.fund.accounts import WHOLE_LIVES, per_person
from kpension.fund.models import check_projectable
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import ratio, value
from kpension.panel.careers import Careers
from kpension.scenario.naming import FundScenario

STEPS = ("other_benefits_krw", "early_deaths_krw", "short_careers_krw", "unexplained_krw")


@checked
def reconcile(
    careers: Careers, scenario: FundScenario, **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """By cohort, four steps from the fund's net transfer a person to the lifetime model's.

    Both are values at 60 in wage-indexed won. The steps leave out disability and survivor pensions
    and refunds; then those who die before 60; then those who earn no pension. What is left comes
    from the models' different careers and lifespans. The options are those of `simulate`.
    """
    check_projectable(scenario)
    people = ValuedPeople.of(careers, scenario, Scope.of(options))
    if people.scope.min_years is not None:
        raise InputError("min_years: the accounts are compared for those who earn a pension")
    sums = people.sums([scenario], ("quintile",), partial(value, irr=False))
    kept = np.isin(people.membership.cohorts, WHOLE_LIVES) & (sums.weight.sum(axis=1) > 0)
    # A blank cell could be worked out from the others and the whole cohort's figure.
    kept &= ~sums.blank(people.scope.min_cell_size).any(axis=1)
    if not kept.any():
        raise InputError(
            f"{careers.provenance.source}: the fund has whole lives only from birth year "
            f"{WHOLE_LIVES[0]}, and too few of these people were born then or later"
        )

    def mean(measure: str) -> np.ndarray:
        return np.asarray(sums.coarsened(()).mean(measure)[0, kept, 0])

    fund = per_person(scenario, cohorts := people.membership.cohorts[kept])
    levels = [fund[name] for name in ("all_flows", "old_age_only", "alive_at_60", "pensioners")]
    steps = np.diff([*levels, mean("net_transfer_krw")], axis=0)
    columns = {
        "scenario": scenario.name,
        "birth_year": cohorts,
        "fund_net_transfer_krw": levels[0],
        **dict(zip(STEPS, steps, strict=True)),
        "lifetime_net_transfer_krw": mean("net_transfer_krw"),
        "fund_ratio": fund["benefit_cost_ratio"],
        "lifetime_ratio": ratio(mean("pv_benefits_krw"), mean("pv_contributions_krw")),
        "fund_years": fund["contribution_years"],
        "lifetime_years": mean("contribution_years"),
    }
    return people.marked(pd.DataFrame(columns))
