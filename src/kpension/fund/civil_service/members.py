"""Active members, year after year: who leaves, who dies and who is hired."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.civil_service.cells import AGE, BASE_YEAR, SERVICE, a_year_on, occupation_totals
from kpension.fund.civil_service.exits import exit_rates
from kpension.fund.civil_service.hiring import entry_age_shares, hires, sex_shares
from kpension.fund.civil_service.inputs import INPUTS
from kpension.fund.civil_service.opening_members import opening_members
from kpension.scenario.civil.settings import CivilService


@dataclass(frozen=True)
class Turnover:
    """People by cell in one year, but `hires` by occupation. `exits` include `deaths`."""

    year: int
    year_end_members: Floats
    mean_members: Floats
    exits: Floats
    deaths: Floats
    hires: Floats


def turnovers(settings: CivilService, years: Integers, dying: Floats) -> Iterator[Turnover]:
    """For each year after the base year. `dying` is a probability, year by sex by age."""
    members = opening_members(settings)
    opening_totals = occupation_totals(members)
    leaving = exit_rates(settings)
    entry_ages = entry_age_shares(settings.entry_ages or INPUTS.members.entry_ages)
    entry_shares = sex_shares() * entry_ages * (SERVICE == 0)
    growth = _headcount_growth(settings, years)

    for year, its_growth, its_dying in zip(years.tolist(), growth, dying, strict=True):
        turnover = _turnover(
            year,
            members,
            headcount=opening_totals * its_growth,
            exit_rate=leaving.times(settings.exit_rate_ratio.at(year)),
            entry_shares=entry_shares,
            dying=its_dying[:, AGE],
        )
        yield turnover
        members = turnover.year_end_members


def _headcount_growth(settings: CivilService, years: Integers) -> Floats:
    """Members at the end of each year, over those of the base year. A user's own grow so too."""
    assert settings.headcount
    planned_rise = settings.headcount.at(years) - settings.headcount.at(years - 1)
    rise = planned_rise * settings.headcount_growth_ratio.at(years)
    return 1 + np.cumsum(rise) / settings.headcount.at(BASE_YEAR)


def _turnover(
    year: int,
    before: Floats,
    *,
    headcount: Floats,
    exit_rate: Floats,
    entry_shares: Floats,
    dying: Floats,
) -> Turnover:
    """From the members `before` the year, who arrive with one more year of age and of service.

    exits   = arrived * exit rate
    members = arrived - exits + hires * entry shares
    deaths  = (arrived + members) / 2 * chance of dying, but no more than the exits
    """
    arrived = a_year_on(before)
    # Anyone who was already at the last age or service leaves from there.
    arrived[..., -1, :] += before[..., -1, :]
    arrived[..., :-1, -1] += before[..., :-1, -1]
    exits = arrived * exit_rate
    hired = hires(
        members=headcount, members_before=occupation_totals(before), exits=occupation_totals(exits)
    )
    members = arrived - exits + hired * entry_shares
    mean_members = (arrived + members) / 2
    return Turnover(
        year=year,
        year_end_members=members,
        mean_members=mean_members,
        exits=exits,
        deaths=np.minimum(mean_members * dying, exits),
        hires=hired.ravel(),
    )
