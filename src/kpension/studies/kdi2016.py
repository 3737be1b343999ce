"""Lee, Choi and Kim (2016): the civil servants' baseline, the 2015 reform and the sensitivities."""

from collections.abc import Iterator

from kpension.fund.projection import FundResult, project_fund
from kpension.scenario.catalogue import reforms_of
from kpension.scenario.civil.settings import BEFORE_2015
from kpension.scenario.loading import load_scenario
from kpension.studies.projections import changes, levels, printed_years, replication
from kpension.studies.replication import Figure, Replication, Tolerance

NAME = "kdi2016"
_COSTS = ("subsidy_krw", "government_burden_krw")
_CHANGING = ("income_krw", "outgo_krw", *_COSTS, "pensioners", "insured")
_FIFTH_YEARS = range(2020, 2086, 5)
# The report adds up the reform's savings from its first year to each of these.
_REFORM_YEAR = 2016
_LAST_YEARS = (2045, 2085)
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
    """R1 to R8 are set against the law of 2009, and every other run against the baseline."""
    runs = {name: project_fund(load_scenario(name)) for name in (NAME, *reforms_of(NAME))}
    baseline = runs[NAME]
    before = runs[BEFORE_2015]
    years = printed_years(NAME)
    figures = [*levels("baseline", baseline, years, years), *levels(BEFORE_2015, before, years)]

    of_the_reform = [
        *changes("reform_2015", baseline, before, _CHANGING, [_REFORM_YEAR, *_FIFTH_YEARS]),
        *cumulative("reform_2015", baseline, before),
    ]
    # One side of each of these is the calibrated baseline.
    figures += [figure._replace(calibrated=True) for figure in of_the_reform]
    for run, result in runs.items():
        if run in (NAME, BEFORE_2015):
            continue
        against = before if run.startswith("R") else baseline
        figures += changes(run, result, against, _CHANGING, _FIFTH_YEARS)
        figures += cumulative(run, result, against)
    return replication(NAME, figures, TOLERANCES, runs)


def cumulative(run: str, result: FundResult, baseline: FundResult) -> Iterator[Figure]:
    """The change in percent in each cost's undiscounted sum at constant prices, from 2016."""
    years = result.flows.years
    for measure in _COSTS:
        name = f"cumulative_{measure.removesuffix('_krw')}_change_pct"
        for last_year in _LAST_YEARS:
            is_counted = (years >= _REFORM_YEAR) & (years <= last_year)
            weights = is_counted / baseline.figures["price_level"]
            ratio = (result.figures[measure] @ weights) / (baseline.figures[measure] @ weights)
            yield Figure(run, name, last_year, float(100 * (ratio - 1)))
