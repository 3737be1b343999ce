"""Civil servants' chances of dying: the nation's, or a smoothed ratio of them."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.civil_service.cells import BASE_YEAR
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
    """Year by sex by age. No setting changes the base year, and nobody lives beyond 100.

    probability = the nation's * the scheme's ratio at that age * `mortality_ratio`
    """
    multiplier = scenario.civil_service.mortality_ratio.at(years)[:, None, None]
    is_projected = years[:, None, None] > BASE_YEAR
    ratio = np.where(is_projected, _scheme_ratios(scenario) * multiplier, 1)
    dying = np.minimum(_national(scenario, years) * ratio, 1)
    return np.where(AGES > OLDEST_PENSIONER, 1, dying)


def mortality_ratios(observed: OwnInput, national: Floats) -> Floats:
    """Deaths over those expected at the `national` probabilities, sex by age, and 1 below 60.

    It is a Gaussian-kernel local-linear regression on age, held flat beyond the data.
    """
    from statsmodels.nonparametric.kernel_regression import KernelReg

    ratios = np.ones(national.shape)
    for sex, usual_width in enumerate(INPUTS.mortality.bandwidths):
        rows = observed.rows[observed.rows["sex"] == sex]
        middle_age = ((rows["age"] + rows.get("age_to", rows["age"])) / 2).to_numpy()
        expected = rows["persons"].to_numpy() * np.interp(middle_age, AGES, national[sex])
        is_used = expected >= _FEWEST_DEATHS
        if is_used.sum() < 2:
            raise InputError(
                message(
                    "{name}: each sex needs two ages with {fewest_deaths} expected deaths",
                    name=observed.name,
                    fewest_deaths=_FEWEST_DEATHS,
                )
            )
        ages = middle_age[is_used]
        curve = KernelReg(
            rows["deaths"].to_numpy()[is_used] / expected[is_used],
            ages,
            var_type="c",
            reg_type="ll",
            bw="cv_ls" if len(ages) >= _ENOUGH_TO_CROSS_VALIDATE else [usual_width],
            rng=np.random.default_rng(0),
        )
        fitted, _ = curve.fit(np.clip(AGES[START_AGE:], ages.min(), ages.max()))
        ratios[sex, START_AGE:] = np.maximum(fitted, 0)
    return ratios


def _national(scenario: Scenario, years: Integers) -> Floats:
    return probability_of(death_rates(scenario, years), np.ones(1))


def _scheme_ratios(scenario: Scenario) -> Floats | float:
    """What `scheme_mortality` chooses, sex by age."""
    choice = scenario.civil_service.scheme_mortality
    if choice == NATIONAL:
        return 1.0
    if choice == PUBLISHED:
        printed = [Schedule.of(points).joined(AGES) for points in INPUTS.mortality.ratios]
        return np.where(AGES >= START_AGE, printed, 1)
    observed = choice if isinstance(choice, OwnInput) else deaths_of_2014()
    [in_base_year] = _national(scenario, np.array([BASE_YEAR]))
    return mortality_ratios(observed, in_base_year)
