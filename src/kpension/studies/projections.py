"""The figures that a projection gives to a comparison."""

from collections.abc import Iterable, Iterator, Mapping

from kpension.fund.projection import ORIGIN, FundResult
from kpension.studies.replication import Figure, Replication, Tolerance, compared, published

MILESTONES = ("depletion_year", "first_deficit_year", "peak_year", "peak_fund_krw")
WHOLE_RUN = "all"


def milestones(run: str, result: FundResult, calibrated: bool = False) -> Iterator[Figure]:
    for measure in MILESTONES:
        yield Figure(run, measure, WHOLE_RUN, result.turning_points[measure], calibrated)


def printed_years(study: str) -> dict[str, list[int]]:
    """Of each yearly measure of the study's baseline."""
    rows = published(study).query("scenario == 'baseline' and cell.str.isdigit()")
    return {
        str(name): list(map(int, its["cell"])) for name, its in rows.groupby("measure", sort=False)
    }


def levels(
    run: str, result: FundResult, years: Mapping[str, Iterable[int]], calibrated: Iterable[str] = ()
) -> Iterator[Figure]:
    rows = result.yearly.set_index("year")
    for measure, its_years in years.items():
        for year in its_years:
            yield Figure(run, measure, year, rows[measure][year], measure in calibrated)


def changes(
    run: str,
    result: FundResult,
    baseline: FundResult,
    measures: Iterable[str],
    years: Iterable[int],
) -> Iterator[Figure]:
    for measure in measures:
        change = 100 * (result.figures[measure] / baseline.figures[measure] - 1)
        name = f"{measure.removesuffix('_krw')}_change_pct"
        yield from (Figure(run, name, y, change[y - result.flows.years[0]]) for y in years)


def moved(run: str, result: FundResult, baseline: FundResult, milestone: str) -> Figure:
    years = result.turning_points[milestone] - baseline.turning_points[milestone]
    return Figure(run, f"{milestone}_change", WHOLE_RUN, years)


def replication(
    study: str,
    figures: Iterable[Figure],
    tolerances: Mapping[str, Tolerance],
    runs: Mapping[str, FundResult],
) -> Replication:
    scenarios = {run: result.scenario for run, result in runs.items()}
    return Replication(study, *compared(study, figures, tolerances, ORIGIN), scenarios)
