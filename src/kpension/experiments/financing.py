"""A scenario that pays its way once the fund is empty."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.ledger import Flows, keep_ledger
from kpension.fund.models import is_from_people, won_flows_of
from kpension.law.schedule import Schedule
from kpension.panel.careers import Careers
from kpension.scenario.description import financing_in_words
from kpension.scenario.financing import Financing, Way
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.languages import Bilingual
from kpension.scenario.naming import FundScenario
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario, unfinanced

_SHARE_BY_CONTRIBUTIONS: dict[Way, float] = {"contributions": 1.0, "benefits": 0.0, "both": 0.5}


@dataclass(frozen=True)
class _Closing:
    """By year: what is added to the contribution rate, and what multiplies every payment."""

    rates: Floats
    factors: Floats


@checked
def financed(
    scenario: FundScenario, by: Way = "contributions", *, careers: Careers | None = None
) -> Scenario:
    """Make a scenario in which members or pensioners pay for the gap once the fund has run out.

    The law does not say who pays, so other scenarios leave the gap unpaid. Nothing changes before
    the fund runs out, or if it lasts to 2200.

    Args:
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        by: With "contributions", each year's rate is set to cover that year's spending. With
            "benefits", all of a year's payments are cut by the same percentage. With "both", each
            closes half of the gap.
        careers: `korean_careers` of another size or seed, if the gap is to be that of their fund.
            By default, it is that of the usual built-in people.

    Returns:
        A new `Scenario`, whose fund stays at zero once it has run out. If you reform that scenario,
        the reform is financed in the same way.
    """
    if careers is not None and not (careers.all_of_korea and is_from_people(scenario)):
        raise InputError(
            message('careers: a gap is found only from korean_careers, with projection = "people"')
        )
    while scenario.financing and scenario.parent and scenario.name.endswith(_suffix(scenario)):
        scenario = scenario.parent
    labels = (f"{scenario.title(lang)} ({financing_in_words(by, lang)})" for lang in ("en", "ko"))
    paying = with_financing(scenario, by, careers=careers)
    return replace(
        paying,
        name=scenario.name + _suffix(paying),
        description="",
        parent=scenario,
        label=Bilingual(*labels),
    )


def with_financing(
    scenario: Scenario, way: Way, flows: Flows | None = None, careers: Careers | None = None
) -> Scenario:
    """As `financed`, under its own name. `flows` may give its unpaid ones to the latest year."""
    if scenario.fund.model not in ("national", None):
        raise InputError(
            message(
                "{name}: only the National Pension's present fund can be financed; {base} "
                "has another model",
                name=scenario.name,
                base=scenario.base,
            )
        )
    scenario = unfinanced(scenario)
    flows = flows or won_flows_of(scenario, LATEST_YEAR, careers)
    again = partial(with_financing, careers=careers)
    position = keep_ledger(flows, scenario.economy).position
    if (position >= 0).all():
        return replace(scenario, financing=Financing(way, None, again))

    depletion = int((position < 0).argmax())
    gaps = np.where(flows.years > flows.years[depletion], -flows.net, 0.0)
    gaps[depletion] = -position[depletion]
    closing = _closing(flows, gaps, _SHARE_BY_CONTRIBUTIONS[way])
    _reject_the_impossible(scenario, way, flows, closing)

    def by_year(values: Floats, before: float) -> Schedule:
        later = zip(flows.years[depletion:].tolist(), values[depletion:].tolist(), strict=True)
        return Schedule.of({int(flows.years[0]) - 1: before} | dict(later))

    law = replace(scenario.law, financing_rate=by_year(closing.rates, before=0))
    if way != "contributions":
        law = replace(law, financing_factor=by_year(closing.factors, before=1))
    financing = Financing(way, int(flows.years[depletion]), again)
    return replace(scenario, scheme=NationalPension(law, scenario.members), financing=financing)


def _closing(flows: Flows, gaps: Floats, by_contributions: float) -> _Closing:
    """Year by year, since a higher rate is refunded later to those who earn no pension.

    rate   = its share of the gap / contribution base
    factor = 1 - its share of the gap / (benefits - the state's part of them, for credits)
    """
    base = flows.columns["contribution_base_krw"]
    own_cost = flows.columns["benefits_krw"] - flows.credit_subsidy
    closing = _Closing(rates=np.zeros(len(gaps)), factors=np.ones(len(gaps)))
    for row in np.flatnonzero(gaps):
        more_refunds = 0.0
        if flows.refunds_per_rate is not None:
            more_refunds = float((flows.refunds_per_rate[row] * closing.rates).sum())
        gap = gaps[row] + more_refunds
        closing.rates[row] = by_contributions * gap / base[row]
        closing.factors[row] = 1 - (1 - by_contributions) * gap / (own_cost[row] + more_refunds)
    return closing


def _reject_the_impossible(scenario: Scenario, way: Way, flows: Flows, closing: _Closing) -> None:
    rates = flows.columns["contribution_rate"] + closing.rates
    causes = {
        message("the contribution rate would pass 100%"): rates > 1,
        message("the contribution rate would fall below zero"): rates < 0,
        message("contributions would not even cover administration"): closing.factors < 0,
    }
    for cause, is_so in causes.items():
        if is_so.any():
            year = flows.years[is_so.argmax()]
            raise InputError(
                message(
                    "{name} cannot be financed by {way}: in {year} {cause}",
                    name=scenario.name,
                    way=way,
                    year=year,
                    cause=cause,
                )
            )


def _suffix(scenario: Scenario) -> str:
    return f"_financed_by_{scenario.financed_by}"
