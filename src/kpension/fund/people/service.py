"""How many years the people of each cohort have paid for at 60."""

import numpy as np
import pandas as pd

from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.basis import FIRST_COHORT
from kpension.mortality.gompertz import START_AGE
from kpension.panel.careers import Careers
from kpension.panel.details import in_detail


def service_at_60(careers: Careers, last_year: int) -> pd.DataFrame:
    """The share of each birth year and sex with each number of years, to the nearest one."""
    cohorts = Cohorts.of(careers)
    pieces = []
    for part in careers.parts:
        for cohort in cohorts.within(part, range(FIRST_COHORT, last_year - START_AGE + 2)):
            people = in_detail(cohort.careers)
            years = people.service_before(np.array([[START_AGE]]))[:, 0]
            rows = {
                "birth_year": cohort.birth_year,
                "female": people.female,
                "years": years.round().astype(np.int64),
                "share": people.weight,
            }
            pieces.append(pd.DataFrame(rows))
    weight = pd.concat(pieces).groupby(["birth_year", "female", "years"])["share"].sum()
    shares = (weight / weight.groupby(["birth_year", "female"]).transform("sum")).reset_index()
    shares.insert(1, "sex", np.where(shares.pop("female"), "female", "male"))
    return shares
