"""From the government's depletion year to ours, one change at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kpension.files.settings import read_toml
from kpension.fund.models import is_from_people, won_flows_of
from kpension.fund.projection import FundResult, depletion_time
from kpension.scenario.bases import load_base
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

_PUBLISHED = Path(__file__).parent / "data" / "government2025.toml"


@dataclass(frozen=True)
class Bridge:
    """`steps` have the depletion time after each change, in order: a year and the part that lasts.

    The two funds are in won, at the end of the last actual year.
    """

    scenario: Scenario
    published_year: int
    steps: dict[str, float]
    projected_fund: float
    actual_fund: float


def bridges(results: Sequence[FundResult]) -> list[Bridge]:
    """For the first of these projections under each law that has a published year.

    Only those that start from today's actual fund have one. Their gaps must be unpaid.
    """
    by_law: dict[str, Bridge] = {}
    for result in (result for result in results if result.scenario.fund.model == "national"):
        for law, published in read_toml(_PUBLISHED).items():
            today = load_base(published["today"])
            same_law = result.scenario.law.amendments == tuple(published["amendments"])
            same_start = result.scenario.first_projected_year == today.first_projected_year
            if same_law and same_start and law not in by_law:
                by_law[law] = _bridge(result, published)
    return list(by_law.values())


def _bridge(result: FundResult, published: dict[str, Any]) -> Bridge:
    scenario, base = result.scenario, load_base(result.scenario.base)
    to_today = _in_the_cohort_model(published["valuation"], published["today"])
    steps = dict(to_today.steps)
    is_the_base = not changed_keys(scenario) and result.flows.years[-1] >= base.fund.last_year
    if is_from_people(base):
        steps["people"] = depletion_time(result if is_the_base else _projected(base))
    if changed_keys(scenario):
        steps["own_changes"] = depletion_time(result)
    funds = to_today.projected_fund, base.fund.opening_fund
    return Bridge(scenario, published["depletion_year"], steps, *funds)


class _FirstSteps(NamedTuple):
    steps: dict[str, float]
    projected_fund: float


@cache
def _in_the_cohort_model(valuation_base: str, todays_base: str) -> _FirstSteps:
    on_valuation, today = _projected(load_base(valuation_base)), load_base(todays_base)
    actual_years = today.first_projected_year - on_valuation.scenario.first_projected_year
    projected_fund = float(on_valuation.position[actual_years - 1])
    from_projected_fund = replace(today, fund=replace(today.fund, opening_fund=projected_fund))
    steps = {
        "valuation": depletion_time(on_valuation),
        "actual_economy": depletion_time(_projected(from_projected_fund)),
        "actual_fund": depletion_time(_projected(today)),
    }
    return _FirstSteps(steps, projected_fund)


def _projected(scenario: Scenario) -> FundResult:
    return FundResult.of(scenario, won_flows_of(scenario, scenario.fund.last_year))
