"""Civil servants' chances of dying: the nation's, or a smoothed ratio of them."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.fund.civil_service.inputs import INPUTS, deaths_of_2014
from kpension.law.schedule import Schedule
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import probability_of
from kpension.population.ages import AGES
from kpension.population.survival import death_rates
from kpension.scenario.civil.columns import OLDEST_PENSIONER
from kpension.scenario.civil.settings import NATIONAL, PUBLISHED
from kpension.scenario.civil.tables import OwnInput
from kpension.scenario.scenario import Scenario

# A ratio from fewer expected deaths is mostly noise.
_FEWEST_DEATHS = 10
_ENOUGH_TO_CROSS_VALIDATE = 15


def death_probability(scenario: Scenario, years: Integers) -> Floats:
    """Year by sex by age. The first year is the base year, which no setting changes."""
    settings = scenario.civil_service
    dying = probability_of(death_rates(scenario, years), np.ones(1))
    if (own := settings.scheme_mortality) == PUBLISHED:
        printed = [Schedule.of(points).joined(AGES) for points in INPUTS["mortality"]["ratios"]]
        dying[1:] *= np.where(AGES >= START_AGE, printed, 1)
    elif own != NATIONAL:
        dying[1:] *= mortality_ratios(
            own if isinstance(own, OwnInput) else deaths_of_2014(), dying[0]
        )
    dying[1:] *= settings.mortality_ratio.at(years[1:])[:, None, None]
    return np.where(AGES > OLDEST_PENSIONER, 1, np.minimum(dying, 1))


def mortality_ratios(observed: OwnInput, national: Floats) -> Floats:
    """Sex by age: from 60, a Gaussian-kernel local-linear regression, flat beyond the data."""
    from statsmodels.nonparametric.kernel_regression import KernelReg

    ratios = np.ones(national.shape)
    for sex, usual_width in enumerate(INPUTS["mortality"]["bandwidths"]):
        rows = observed.rows[observed.rows["sex"] == sex]
        middle = ((rows["age"] + rows.get("age_to", rows["age"])) / 2).to_numpy()
        expected = rows["persons"].to_numpy() * np.interp(middle, AGES, national[sex])
        if (kept := expected >= _FEWEST_DEATHS).sum() < 2:
            raise InputError(
                f"{observed.name}: each sex needs two ages with {_FEWEST_DEATHS} expected deaths"
            )
        width = "cv_ls" if kept.sum() >= _ENOUGH_TO_CROSS_VALIDATE else [usual_width]
        ratio = rows["deaths"].to_numpy()[kept] / expected[kept]
        curve = KernelReg(ratio, middle[kept], "c", "ll", width, rng=np.random.default_rng(0))
        ages = np.clip(AGES[START_AGE:], middle[kept].min(), middle[kept].max())
        ratios[sex, START_AGE:] = np.maximum(curve.fit(ages)[0], 0)
    return ratios
