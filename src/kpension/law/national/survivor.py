"""The survivor pension (유족연금, Act arts. 56 and 74). `cover` says whose death earns one."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats
from kpension.law.national.old_age import has_enough_years
from kpension.law.statute import DatedRules


def survivor_share(
    law: DatedRules, death_year: ArrayLike, *, insured_years: Floats | float
) -> Floats:
    """40% under ten insured years, 50% from ten and 60% from twenty (Act art. 74)."""
    middle_record = has_enough_years(insured_years, law.at("survivor_middle_years", death_year))
    long_record = has_enough_years(insured_years, law.at("survivor_long_years", death_year))
    share = law.at("survivor_share_short", death_year)
    share = np.where(middle_record, law.at("survivor_share_middle", death_year), share)
    return np.where(long_record, law.at("survivor_share_long", death_year), share)


def survivor_pension(
    law: DatedRules,
    death_year: ArrayLike,
    *,
    basic_amount: Floats | float,
    insured_years: Floats | float,
    old_age_pension: Floats | float = np.inf,
) -> Floats:
    """What the survivors get between them, before allowances and the cap (Act art. 74).

        survivor pension = share * the deceased's basic amount

    After the death of an old-age pensioner it is at most the `old_age_pension` that they drew.
    """
    share = survivor_share(law, death_year, insured_years=insured_years)
    return np.asarray(np.minimum(share * basic_amount, old_age_pension))


def beside_own_pension(
    law: DatedRules, year: ArrayLike, *, survivor_pension: Floats | float
) -> Floats:
    """What is still paid to someone who chooses their own pension instead: 30% (Act art. 56)."""
    return law.at("survivor_share_kept", year) * survivor_pension


def added_to_own_pension(
    law: DatedRules, year: ArrayLike, *, survivor_pension: Floats, own_pension: Floats
) -> Floats:
    """What a survivor gains by the better of two choices (Act art. 56).

    They take the survivor pension in place of their own, or their own with 30% of the other.
    """
    beside = beside_own_pension(law, year, survivor_pension=survivor_pension)
    return np.asarray(np.maximum(survivor_pension - own_pension, beside))


def gives_up_own_pension(
    law: DatedRules, year: ArrayLike, *, survivor_pension: Floats, own_pension: Floats
) -> Booleans:
    """Whether the first of those choices is the better."""
    beside = beside_own_pension(law, year, survivor_pension=survivor_pension)
    return np.asarray(survivor_pension - own_pension > beside)
