"""The National Assembly Budget Office (2019): its baseline, and every one of its scenarios."""

from kpension.fund.projection import project_fund
from kpension.scenario.catalogue import reforms_of
from kpension.scenario.loading import scenarios_together
from kpension.studies.projections import WHOLE_RUN, levels, milestones, printed_years, replication
from kpension.studies.replication import Figure, Replication, Tolerance

NAME = "nabo2019"
GRID = [f"rate_{rate}+return_{kind}" for rate in (10, 11, 12) for kind in ("government", "cpp")]
TOLERANCES = {
    **dict.fromkeys(("depletion_year", "first_deficit_year", "peak_year"), Tolerance("years", 1)),
    "crossover_year": Tolerance("years", 1),
    **dict.fromkeys(("insured", "old_age_pensioners", "contributions_krw"), Tolerance(worst=5)),
    **dict.fromkeys(("benefits_krw", "peak_fund_krw"), Tolerance(worst=7)),
}


def replicate() -> Replication:
    base, *others = map(project_fund, scenarios_together([NAME, *reforms_of(NAME), *GRID]))
    runs, years = {"baseline": base} | {r.scenario.name: r for r in others}, printed_years(NAME)
    figures: list[Figure] = []
    for run, result in runs.items():
        fitted = result is base
        crossover = result.turning_points["crossover_year"]
        figures += milestones(run, result, fitted)
        figures += [Figure(run, "crossover_year", WHOLE_RUN, crossover, fitted)]
        figures += levels(run, result, years, years if fitted else ())
    return replication(NAME, figures, TOLERANCES, runs)
