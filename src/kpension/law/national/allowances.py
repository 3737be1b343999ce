"""Allowances for dependants (부양가족연금, Act art. 52)."""

from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


def allowances(law: DatedRules, month: ArrayLike, *, spouse: bool, dependants: int) -> Floats:
    """In won a month, for a `month` written as YYYYMM. Dependants are children and parents.

    They are flat amounts, which an early or deferred claim does not change.
    """
    for_spouse = spouse * law.at("spouse_allowance", month)
    for_dependants = dependants * law.at("dependant_allowance", month)
    return (for_spouse + for_dependants) / 12
