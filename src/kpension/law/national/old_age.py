"""The old-age pension (Act arts. 51 and 61 to 63)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national.act import NationalLaw
from kpension.law.statute import DatedRules

# The statutory replacement rate is that of a member with this many years at the A value.
FULL_CAREER_YEARS = 40
# 120 twelfths can add up to a hair under ten.
_ROUNDING_YEARS = 1e-9


@dataclass(frozen=True)
class Accrual:
    """The monthly pension earned, as shares of the A value and of the B value."""

    on_a: Floats
    on_b: Floats


def accrual_rates(law: DatedRules, service_years: ArrayLike) -> Accrual:
    """What one full insured year earns, by the calendar year in which it falls (Act art. 51(1)).

        on A = RR / 40 * 1 / (1 + w)
        on B = RR / 40 * w / (1 + w)

    The Act writes a year's yearly pension as c (A + w B) / 20, with c = 6 RR / (1 + w). Stating it
    by the replacement rate RR keeps RR fixed when the earnings weight w changes, even to infinity.
    The share of a year that is paid into a funded account earns nothing here.
    """
    whole = law.at("target_replacement", service_years) / FULL_CAREER_YEARS
    whole = whole * (1 - law.at("funded_share", service_years))
    flat_share = 1 / (1 + law.at("earnings_weight", service_years))
    return Accrual(on_a=whole * flat_share, on_b=whole * (1 - flat_share))


def earned_pension(accrued: Accrual, *, a_value: Floats | float, b_value: Floats | float) -> Floats:
    """Before any early or deferred factor, allowance or cap (Act arts. 51(1) and 63(1)).

        pension = share of A * A + share of B * B

    `accrued` is the sum of the accrual rates over all insured years.
    """
    return accrued.on_a * a_value + accrued.on_b * b_value


def basic_amount(
    law: DatedRules, award_year: ArrayLike, *, earned: Floats | float, insured_years: Floats | float
) -> Floats:
    """The amount that disability and survivor pensions are shares of (기본연금액, Act art. 51(1)).

        basic amount = earned pension * max(20 / insured years, 1)

    So a record of under twenty years counts as twenty.
    """
    full_years = law.at("basic_amount_years", award_year)
    return np.asarray(earned * np.maximum(full_years / insured_years, 1))


def claim_factor(law: DatedRules, award_year: ArrayLike, *, months_late: ArrayLike) -> Floats:
    """What multiplies the pension for life (Act arts. 62 and 63(2)).

    Each month of deferral adds 0.6%. Each month early, which is a negative one, takes off 0.5%.
    """
    months_deferred = np.maximum(months_late, 0)
    months_early = months_deferred - np.asarray(months_late)
    rise = months_deferred * law.at("deferral_rise", award_year)
    cut = months_early * law.at("early_claim_cut", award_year)
    return np.asarray(1 + rise - cut)


def years_needed(law: DatedRules, year: ArrayLike, *, special_pension: ArrayLike) -> Floats:
    """Ten insured years (Act art. 61(1)), or five for those with the special pension.

    `year` is that in which the record is judged: of the refund age, or of an earlier claim.
    """
    usual_years = law.at("qualifying_years", year)
    special_years = np.minimum(law.at("special_pension_years", year), usual_years)
    return np.where(special_pension, special_years, usual_years)


def years_needed_by_cohort(
    law: DatedRules, birth_years: Integers | int, claim_age: Integers | None = None
) -> Floats:
    """The same where only the year of birth is known, and perhaps the age of the claim."""
    refund_age = law.at("refund_age", birth_years).astype(np.int64)
    if claim_age is not None and (claim_age < refund_age).any():
        refund_age = np.minimum(refund_age, claim_age)
    special_pension = law.at("special_pension_cohorts", birth_years) > 0
    return years_needed(law, birth_years + refund_age, special_pension=special_pension)


def has_enough_years(insured_years: Floats | float, needed: Floats | float) -> Booleans:
    """Whether a record reaches a number of years, whatever the rounding of its sum."""
    return np.asarray(insured_years >= needed - _ROUNDING_YEARS)


def has_special_pension(law: NationalLaw, *, birth_month: int, was_regional: bool) -> bool:
    """Whether cover reached a member too late for ten years (Act 8541 addenda arts. 2, 6 and 9).

    It is so for those who were old enough, and not yet 60, on a day when cover widened.
    `birth_month` counts 12 * year + month - 1.
    """
    widenings = law.schedules["special_pension_age"].steps
    if was_regional:
        widenings += law.schedules["regional_special_pension_age"].steps
    for date, youngest_age in widenings:
        year, month = divmod(date, 100)
        month_before = 12 * year + month - 2
        age = (month_before - birth_month) // 12
        if youngest_age <= age <= law.at("last_contribution_age", year):
            return True
    return False
