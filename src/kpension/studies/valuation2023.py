"""The fifth valuation (2023): its baseline, sensitivities and required rates, and the reform."""

from collections.abc import Iterator

from kpension.experiments.fund_reforms import solve_fund
from kpension.fund.projection import project_fund
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario
from kpension.studies.projections import levels, milestones, moved, printed_years, replication
from kpension.studies.replication import Figure, Replication, Tolerance

NAME = "valuation2023"
TOLERANCES = {
    "depletion_year": Tolerance("years", 1),
    **dict.fromkeys(
        ("first_deficit_year", "peak_year", "depletion_year_change"), Tolerance("years")
    ),
    "paygo_cost_rate": Tolerance("points", 2),
    "required_contribution_rate": Tolerance("points"),
}
_RETURNS = {"plus_0_5": 0.005, "minus_0_5": -0.005, "plus_1": 0.01, "minus_1": -0.01}
# Its aims for 2093, each met by one rise in 2025.
_AIMS = {f"reserve_ratio_{n}": ("reserve_ratio", n) for n in (1, 2, 5)}
_AIMS["no_deficit"] = "balance_krw", 0
_RISE_YEAR = 2025


def replicate() -> Replication:
    base = load_scenario(NAME)
    others = [
        *(base.reform(f"return_{n}", fund_return={"shift": by}) for n, by in _RETURNS.items()),
        *(base.reform(f"population_{kind}", population=kind) for kind in ("low", "high")),
    ]
    scenarios = {"baseline": base, "reform_2025": load_scenario(f"{NAME}_reformed")}
    runs = {n: project_fund(s) for n, s in (scenarios | {s.name: s for s in others}).items()}
    years, figures = printed_years(NAME), []
    for run, result in runs.items():
        fitted = run == "baseline"
        figures += [*milestones(run, result, fitted)]
        figures += [] if fitted else [moved(run, result, runs["baseline"], "depletion_year")]
        figures += levels(run, result, years, years if fitted else ())
    return replication(NAME, [*figures, *_required_rates(base)], TOLERANCES, runs)


def _required_rates(base: Scenario) -> Iterator[Figure]:
    """They follow from the baseline's calibrated flows, so they are no independent check."""
    for aim, (measure, target) in _AIMS.items():
        solution = solve_fund(
            base, "contribution_rate", measure=measure, target=target, start=_RISE_YEAR
        )
        rate = solution["value"][0]
        yield Figure("baseline", "required_contribution_rate", aim, rate, calibrated=True)
