"""Whether the pensions of those over 64 are enough."""

import logging
from collections.abc import Sequence
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.society import family_notices
from kpension.files.arguments import Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.people.elderly import Elderly, elderly_in
from kpension.fund.people.snapshots import SnapshotYear
from kpension.panel.careers import Careers
from kpension.scenario.description import frame_attrs
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

Line = Annotated[float, Within(1000, limit=10**9, hint=message("in won a month, such as 800000"))]

# Without a line of the user's, it is this share of the A value.
_USUAL_LINE = 0.25
_NO_SURVIVORS = message(
    "Assumed spouses are not among these people, so nobody draws a survivor pension."
)


@checked
def adequacy(
    careers: Careers,
    scenario: AnyScenario,
    *,
    years: Sequence[SnapshotYear] | SnapshotYear | None = None,
    line: Line | None = None,
) -> pd.DataFrame:
    """Show how many people aged 65 and over have a pension, and how large their pensions are.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        years: The calendar years to show. By default they are the first projected year, and each
            later year that ends in 0 or 5.
        line: A low monthly pension, in won of the scenario's base year. The result gives the share
            of people below it. The line rises with wages, and by default it is a quarter of the
            base year's A value.

    Returns:
        A DataFrame with three rows for each year: "male", "female" and "all". Money is in nominal
        won a month. The old-age amounts are those of the people who draw an old-age pension. The
        public amounts add up the National and the Basic Pension, and count everyone.
    """
    if not scenario.values_careers:
        raise InputError(
            message(
                "{name}: the base {base} values no careers; use fund",
                name=scenario.name,
                base=scenario.base,
            )
        )
    base_wage = float(scenario.economy.a_value(scenario.base_year))
    line_in_wages = _USUAL_LINE if line is None else line / base_wage
    rows = [
        row
        for elderly in elderly_in(careers, scenario, _years(scenario, years))
        for row in _rows(elderly, scenario, line_in_wages)
    ]
    if not rows:
        raise InputError(
            message(
                "{source}: nobody is over 64 in any of these years",
                source=careers.provenance.source,
            )
        )
    for notice in family_notices(careers):
        logging.getLogger("kpension").warning(
            message("{notice} {no_survivors}", notice=notice, no_survivors=_NO_SURVIVORS)
        )

    frame = pd.DataFrame(rows)
    frame.insert(0, "scenario", scenario.name)
    frame = frame.assign(financing=scenario.financed_by, data_origin=careers.provenance.origin)
    frame.attrs = frame_attrs([scenario]) | {"line_krw": line_in_wages * base_wage}
    return frame


def _years(scenario: Scenario, given: Sequence[int] | int | None) -> Integers:
    if given is None:
        years = np.arange(scenario.first_projected_year, scenario.fund.last_year + 1)
        return np.union1d(years[:1], years[years % 5 == 0])
    if not np.size(given):
        raise InputError(message("years: expected at least one year"))
    return np.unique(given)


def _rows(elderly: Elderly, scenario: Scenario, line_in_wages: float) -> list[dict[str, object]]:
    """The gender gap is the year's, and so stands in each of its rows."""
    year_before = np.array([elderly.year - 1])
    a_value = readings.a_value(scenario, year_before).item()
    wage = readings.wage_level(scenario, year_before).item()
    line = line_in_wages * float(scenario.economy.a_value(elderly.year))
    public = elderly.national + elderly.basic_pension
    groups = {"male": ~elderly.female, "female": elderly.female, "all": elderly.weight > 0}
    of_men, of_women = (_mean(public, elderly.weight * groups[sex]) for sex in ("male", "female"))

    def figures(is_in_group: Booleans) -> dict[str, float]:
        weight = elderly.weight * is_in_group
        pensioners = weight * (elderly.old_age > 0)
        earners = weight * (elderly.mean_income > 0)
        amounts = {
            "mean_old_age": _mean(elderly.old_age, pensioners),
            "median_old_age": _median(elderly.old_age, pensioners),
            "mean_public": _mean(public, weight),
            "median_public": _median(public, weight),
        }
        career_income = wage * _mean(elderly.mean_income, earners)
        return {
            "people": weight.sum(),
            "share_with_old_age": _mean(elderly.old_age > 0, weight),
            "share_with_national": _mean(elderly.national > 0, weight),
            "share_with_public": _mean(public > 0, weight),
            **{f"{name}_krw": won for name, won in amounts.items()},
            "a_value_krw": a_value,
            **{f"{name}_over_a_value": won / a_value for name, won in amounts.items()},
            "gender_gap": 1 - of_women / of_men if of_men else np.nan,
            "replacement_rate": _mean(elderly.old_age, earners) / career_income,
            "line_krw": line,
            "share_below_line": _mean(public < line, weight),
        }

    return [{"year": elderly.year, "sex": sex} | figures(group) for sex, group in groups.items()]


def _mean(values: Floats | Booleans, weight: Floats) -> float:
    return float((values * weight).sum() / weight.sum()) if weight.any() else np.nan


def _median(values: Floats, weight: Floats) -> float:
    if not weight.any():
        return np.nan
    values, weight = values[weight > 0], weight[weight > 0]
    order = np.argsort(values)
    reached = np.cumsum(weight[order])
    return float(values[order[np.searchsorted(reached, reached[-1] / 2)]])
