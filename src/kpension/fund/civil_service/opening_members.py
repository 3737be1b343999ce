"""Active members at the end of the base year, by cell."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.cells import AGE, BASE_YEAR, SHAPE, by_occupation
from kpension.fund.civil_service.exits import COMPULSORY_AGE
from kpension.fund.civil_service.hiring import entry_age_shares, scaled_to_one, sex_shares
from kpension.fund.civil_service.inputs import INPUTS, ServiceBand
from kpension.scenario.civil.columns import CELL, YOUNGEST
from kpension.scenario.civil.settings import CivilService


def opening_members(settings: CivilService) -> Floats:
    """A user's table, or the headcount spread by occupation, sex, service and entry age."""
    members = np.zeros(SHAPE)
    if table := settings.active_members:
        places = tuple(table.rows[label].to_numpy(int) for label in CELL)
        members[places] = table.rows["persons"]
        return members

    assert settings.headcount
    occupations = by_occupation(INPUTS.members.occupation_shares)
    totals = settings.headcount.at(BASE_YEAR) * occupations * sex_shares()
    for band in INPUTS.members.service_2014:
        for served, share in _shares_by_service(band).items():
            members[..., [served]] = totals * share * _age_shares(served)
    return members


def _shares_by_service(band: ServiceBand) -> dict[int, float]:
    """The band's share, spread evenly or falling evenly."""
    service = np.arange(band.first, band.last + 1)
    weights = band.last + 1 - service if band.tapers else np.ones(len(service))
    return dict(zip(service.tolist(), band.share * weights / weights.sum(), strict=True))


def _age_shares(served: int) -> Floats:
    """Entry age plus years served, below the compulsory age."""
    shrunk_to = 1 - INPUTS.members.entry_age_shrinkage * served
    at_entry = entry_age_shares(INPUTS.members.entry_ages, shrunk_to)
    now = np.roll(at_entry, served, axis=-2)
    is_possible = (YOUNGEST + served <= AGE) & (AGE < COMPULSORY_AGE)
    return scaled_to_one(now * is_possible)
