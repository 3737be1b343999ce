"""The cells in which active members are kept: occupation by sex by age by years served."""

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.scenario.civil.columns import LONGEST_SERVICE, OLDEST_MEMBER
from kpension.scenario.civil.tables import OwnInput

BASE_YEAR = 2014
# Each broadcasts against the cells.
AGE = np.arange(OLDEST_MEMBER + 1)[:, None]
SERVICE = np.arange(LONGEST_SERVICE + 1)
SHAPE = (2, 2, len(AGE), len(SERVICE))
OCCUPATION_AXIS = 0
SERVICE_AXIS = -1


def by_occupation(pair: tuple[float, float]) -> Floats:
    """General and education staff's values, to broadcast against the cells."""
    return np.reshape(pair, (2, 1, 1, 1))


def by_sex(pair: tuple[float, float]) -> Floats:
    """Men's and women's values, to broadcast against the cells."""
    return np.reshape(pair, (2, 1, 1))


def occupation_totals(cells: Floats) -> Floats:
    """The sum of each occupation's cells, to broadcast against them."""
    return np.asarray(cells.sum(axis=(1, 2, 3), keepdims=True))


def a_year_on(cells: Floats) -> Floats:
    """The same people, with one more year of age and of service."""
    moved = np.zeros(cells.shape)
    moved[..., 1:, 1:] = cells[..., :-1, :-1]
    return moved


def in_every_cell(table: OwnInput, column: str) -> Floats:
    """A user's rates or pay. A figure holds up to the next service listed, and then the next age.

    The first also holds below it.
    """
    cells = np.zeros(SHAPE)
    for occupation, sex in np.ndindex(2, 2):
        # A label that the table lacks makes no difference to its figures.
        lacking = {"occupation": occupation, "sex": sex, "age": 0, "service": 0}
        rows = pd.DataFrame(lacking | dict(table.rows)).astype({"age": int, "service": int})
        own_rows = rows[(rows["occupation"] == occupation) & (rows["sex"] == sex)]
        listed = own_rows.pivot(index="age", columns="service", values=column)
        every_service = listed.reindex(columns=SERVICE).ffill(axis=1).bfill(axis=1)
        cells[occupation, sex] = every_service.reindex(AGE.ravel()).ffill().bfill()
    return cells
