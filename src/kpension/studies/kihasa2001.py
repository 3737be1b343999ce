"""Yun et al. (2001): the aggregate model and its four scenarios, in both modes."""

from kpension.fund.projection import project_fund
from kpension.scenario.catalogue import reforms_of
from kpension.scenario.loading import load_scenario
from kpension.studies.projections import levels, milestones, printed_years, replication
from kpension.studies.replication import Figure, Replication, Tolerance

NAME = "kihasa2001"
TOLERANCES = {
    **dict.fromkeys(("depletion_year", "first_deficit_year", "peak_year"), Tolerance("years", 0)),
    "peak_fund_krw": Tolerance(worst=0.5),
    "insured": Tolerance(worst=0.05),
    "contributions_2000_prices_krw": Tolerance(worst=1.5),
    **{f"service_at_60_{sex}": Tolerance("years", 0.7) for sex in ("male", "female")},
}


def replicate() -> Replication:
    names = {name.replace(NAME, "baseline"): name for name in (NAME, *reforms_of(NAME))}
    runs = {run: project_fund(load_scenario(name)) for run, name in names.items()}
    years, figures = printed_years(NAME), list[Figure]()
    for run, result in runs.items():
        fitted, shown = run.startswith("baseline"), years
        if result.scenario.fund.mode == "structural":
            money = "fund_2000_prices_krw"
            shown = {money: years[money], "benefits_2000_prices_krw": result.flows.years.tolist()}
        figures += milestones(run, result, fitted)
        figures += levels(run, result, shown, shown if fitted else ())
    return replication(NAME, figures, TOLERANCES, runs)
