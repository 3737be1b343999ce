"""The shares of leavers who make each choice, by cell."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.cells import SERVICE, by_sex, in_every_cell
from kpension.fund.civil_service.inputs import INPUTS
from kpension.law.civil.claim import qualifies
from kpension.scenario.civil.settings import CivilService

_HAS_LONG_SERVICE = INPUTS.choices.long_service <= SERVICE


@dataclass(frozen=True)
class Choices:
    """`pension` is of living leavers, and `commutation` of those who choose a pension.

    `survivor_pension` is of deaths in service. All the others take a lump sum.
    """

    pension: Floats
    commutation: Floats
    survivor_pension: Floats


def yearly_choices(settings: CivilService, years: list[int]) -> dict[int, Choices]:
    own_take_up = in_every_cell(settings.take_up, "rate") if settings.take_up else np.zeros(1)
    return {year: _choices(settings, year, own_take_up) for year in years}


def _choices(settings: CivilService, year: int, own_take_up: Floats) -> Choices:
    """With too few years, a pension must be linked, and so needs years in the National Pension."""
    assert settings.linked_share
    is_qualified = qualifies(settings.law, year, hired=year - SERVICE)
    linked = settings.linked_share.at(year) * by_sex(INPUTS.choices.linked_eligible)

    with_short_service = (settings.short_service_take_up or settings.linked_share).at(year)
    take_up = np.where(_HAS_LONG_SERVICE, INPUTS.choices.pension, with_short_service)
    take_up = np.where(_goes_by_own_table(settings), own_take_up, take_up)
    take_up = np.minimum(take_up * settings.take_up_ratio.at(year), 1)
    return Choices(
        pension=np.where(is_qualified, take_up, linked),
        commutation=np.minimum(INPUTS.choices.commutation * settings.commutation_ratio.at(year), 1),
        survivor_pension=np.where(
            is_qualified & _HAS_LONG_SERVICE, INPUTS.choices.survivor_pension, 0
        ),
    )


def _goes_by_own_table(settings: CivilService) -> np.ndarray | bool:
    """Not for shorter service than the table lists, nor where `short_service_take_up` applies."""
    if not settings.take_up:
        return False
    is_listed = np.min(settings.take_up.rows.get("service", 0)) <= SERVICE
    return np.asarray(is_listed & (_HAS_LONG_SERVICE | (settings.short_service_take_up is None)))
