"""From the government's depletion year to ours, one change at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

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
                valuation = load_base(published["valuation"])
                by_law[law] = _bridge(result, published["depletion_year"], valuation, today)
    return list(by_law.values())


def _bridge(
    result: FundResult, published_year: int, valuation: Scenario, today: Scenario
) -> Bridge:
    scenario = result.scenario
    on_valuation = _projected(valuation)
    actual_years = today.first_projected_year - valuation.first_projected_year
    projected_fund = float(on_valuation.position[actual_years - 1])
    from_projected_fund = replace(today, fund=replace(today.fund, opening_fund=projected_fund))
    projections = {
        "valuation": on_valuation,
        "actual_economy": _projected(from_projected_fund),
        "actual_fund": _projected(today),
    }
    base = load_base(scenario.base)
    is_the_base = not changed_keys(scenario) and result.flows.years[-1] >= base.fund.last_year
    if is_from_people(base):
        projections["people"] = result if is_the_base else _projected(base)
    if changed_keys(scenario):
        projections["own_changes"] = result
    steps = {name: depletion_time(projection) for name, projection in projections.items()}
    return Bridge(scenario, published_year, steps, projected_fund, today.fund.opening_fund)


def _projected(scenario: Scenario) -> FundResult:
    return FundResult.of(scenario, won_flows_of(scenario, scenario.fund.last_year))
