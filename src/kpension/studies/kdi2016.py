"""Lee, Choi and Kim (2016): the civil servants' baseline, the 2015 reform and the sensitivities."""

from collections.abc import Iterator

from kpension.fund.projection import FundResult, project_fund
from kpension.law.civil.law import THIRD_PERIOD
from kpension.lifetime.civil_servant import BEFORE_2015
from kpension.scenario.catalogue import reforms_of
from kpension.scenario.loading import load_scenario
from kpension.studies.projections import changes, levels, printed_years, replication
from kpension.studies.replication import Figure, Replication, Tolerance

NAME = "kdi2016"
_COSTS = ("subsidy_krw", "government_burden_krw")
_CHANGING = ("income_krw", "outgo_krw", *_COSTS, "pensioners", "insured")
_FIFTH_YEARS = range(2020, 2086, 5)
TOLERANCES = {
    "income_krw": Tolerance(worst=8),
    "outgo_krw": Tolerance(worst=10),
    "pensioners": Tolerance(worst=10),
    "subsidy_share_of_gdp": Tolerance("points", 0.1),
    **{f"{name.removesuffix('_krw')}_change_pct": Tolerance("points") for name in _CHANGING},
    "cumulative_subsidy_change_pct": Tolerance("points", 3),
    "cumulative_government_burden_change_pct": Tolerance("points"),
}


def replicate() -> Replication:
    runs = {name: project_fund(load_scenario(name)) for name in (NAME, *reforms_of(NAME))}
    base, before, years = runs[NAME], runs[BEFORE_2015], printed_years(NAME)
    reform = [
        *changes("reform_2015", base, before, _CHANGING, [THIRD_PERIOD, *_FIFTH_YEARS]),
        *cumulative("reform_2015", base, before),
    ]
    figures = [*levels("baseline", base, years, years), *levels(BEFORE_2015, before, years)]
    # One side of each of these is the calibrated baseline.
    figures += [figure._replace(calibrated=True) for figure in reform]
    for run, result in list(runs.items())[2:]:
        against = before if run.startswith("R") else base
        figures += changes(run, result, against, _CHANGING, _FIFTH_YEARS)
        figures += cumulative(run, result, against)
    return replication(NAME, figures, TOLERANCES, runs)


def cumulative(run: str, result: FundResult, baseline: FundResult) -> Iterator[Figure]:
    """Undiscounted sums at constant prices, from 2016."""
    years = result.flows.years
    for measure in _COSTS:
        for last in (2045, 2085):
            weights = ((years >= THIRD_PERIOD) & (years <= last)) / baseline.figures["price_level"]
            ratio = (result.figures[measure] @ weights) / (baseline.figures[measure] @ weights)
            name = f"cumulative_{measure.removesuffix('_krw')}_change_pct"
            yield Figure(run, name, last, float(100 * (ratio - 1)))
