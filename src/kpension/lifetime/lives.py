"""A batch of one cohort's members, each placed in a cell."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.service import Service
from kpension.lifetime.cuts import LABELS, Cuts
from kpension.panel.careers import CareerPart
from kpension.panel.details import main_types
from kpension.panel.ranking import group_of


@dataclass(frozen=True)
class Lives(Cohort):
    """The members are in order of their `cell` within the cohort.

    `cohort_place` is the cohort's place among those valued, and `rows` are the members' places in
    the part that they came from.
    """

    cohort_place: int
    rows: Integers
    cell: Integers

    @property
    def cell_starts(self) -> Integers:
        """The place of the first member of each cell that has any."""
        return np.flatnonzero(np.diff(self.cell, prepend=-1))


def lives_of(part: CareerPart, rows: Integers, decile_limits: Floats, cuts: Cuts) -> Lives:
    """These rows of a part, which have one birth year, as the first cohort valued."""
    decile = group_of(part.mean_income[rows], decile_limits)
    quintile = (decile + 1) // 2 if part.quintile is None else part.quintile[rows]
    place_in_cut = {
        "sex": part.female[rows].astype(np.int64),
        "quintile": quintile - 1,
        "decile": decile - 1,
    }
    if "member_type" in cuts:
        place_in_cut["member_type"] = main_types(part, rows)
    cell: Integers = np.zeros(len(rows), np.int64)
    for cut in cuts:
        cell = cell * len(LABELS[cut]) + place_in_cut[cut]

    order = np.argsort(cell, kind="stable")
    careers = part.take(rows[order])
    density, relative_income = careers.paths()
    return Lives(
        birth_year=int(careers.birth_year[0]),
        careers=careers,
        quintile=quintile[order],
        service=Service.of(density, relative_income[None]),
        cohort_place=0,
        rows=rows[order],
        cell=cell[order],
    )
