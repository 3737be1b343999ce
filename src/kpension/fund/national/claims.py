"""When each cohort claims its old-age pension."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.basis import Basis
from kpension.fund.national.inputs import COMMON
from kpension.law.statute import DatedRules
from kpension.population.ages import AGES


@dataclass(frozen=True)
class Claims:
    """Cohort by choice, where a choice is how many years early someone means to claim."""

    share: Floats
    year: Integers
    years_early: Integers


def pension_years(law: DatedRules, cohorts: Integers) -> Integers:
    """The year in which each cohort reaches its pension age."""
    return cohorts + law.at("pension_age", cohorts).astype(np.int64)


def claims(basis: Basis) -> Claims:
    """An assumed share claims at each early age that the law allows, and the rest on time."""
    longest_window = int(basis.law.at("claim_window", basis.years).max())
    choices = np.arange(longest_window + 1)
    cohorts = basis.service.cohorts[:, None]
    year = claim_years(basis, cohorts, years_early=choices)

    is_allowed_early = (choices > 0) & (choices <= basis.law.at("claim_window", year))
    early_share = COMMON.old_age.early_share * is_allowed_early
    on_time_share = 1 - early_share.sum(axis=1, keepdims=True)

    was_made = year < basis.base.first_projected_year
    years_to_pension_age = np.maximum(pension_years(basis.law, cohorts) - year, 0)
    return Claims(
        share=np.where(choices == 0, on_time_share, early_share),
        year=year,
        years_early=np.where(was_made, choices, years_to_pension_age),
    )


def claim_years(basis: Basis, cohorts: Integers, *, years_early: Integers | int) -> Integers:
    """The year of the claim, for those who mean to make it this early.

    A reform undoes no claim made before the projection, and adds none to those years.
    """
    first_projected_year = basis.base.first_projected_year
    under_base = pension_years(basis.base.law, cohorts) - years_early
    under_reform = pension_years(basis.law, cohorts) - years_early
    was_made = under_base < first_projected_year
    return np.where(was_made, under_base, np.maximum(under_reform, first_projected_year))


def last_opening_cohort(base_law: DatedRules) -> int:
    """The youngest cohort that had reached its pension age by the opening year: 1956."""
    cohorts = COMMON.opening.year - AGES
    return int(cohorts[pension_years(base_law, cohorts) <= COMMON.opening.year].max())
