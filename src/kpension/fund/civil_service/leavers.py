"""What one year's leavers are awarded."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.cells import AGE, OCCUPATION_AXIS, SERVICE, SERVICE_AXIS
from kpension.fund.civil_service.choices import Choices
from kpension.fund.civil_service.inputs import INPUTS
from kpension.fund.civil_service.members import Turnover
from kpension.fund.civil_service.pay import pensionable_pay
from kpension.fund.civil_service.pensions import Pensions
from kpension.fund.stocks import Stock, widowed
from kpension.law.civil.allowance import retirement_allowance
from kpension.law.civil.claim import early_factor, may_claim_early, starting_age
from kpension.law.civil.lump_sums import commutation, lump_sum
from kpension.law.civil.pension import retirement_pension
from kpension.law.civil.service import counted_service
from kpension.law.civil.survivor import promised_to_survivor, survivor_pension
from kpension.law.statute import Law
from kpension.population.ages import AGES


@dataclass(frozen=True)
class Awards:
    """Pensions go by sex and age, and `deferred` ones also by the age at which they will start.

    Survivors are at their own sex and age. Money is nominal won, and a pension a whole year's.
    """

    immediate: Pensions
    deferred: dict[int, Pensions]
    survivors: Stock
    lump_sum_cases: float
    lump_sums: float
    allowances: float


def awards(law: Law, turnover: Turnover, choices: Choices, capped_pay: Floats) -> Awards:
    """Each leaver, or their survivor, takes a pension or a lump sum, and also the allowance."""
    year = turnover.year
    hired = year - SERVICE
    service = counted_service(law, year, hired=hired)
    pay = pensionable_pay(law, year, capped_pay)

    commuted = commutation(law, year, service=service, last_pay=capped_pay)
    full_pension = 12 * retirement_pension(law, year, service=service, pay=pay)
    partial_pension = 12 * retirement_pension(
        law, year, service=service, pay=pay, kept_share=commuted.kept_share
    )
    retiring = (turnover.exits - turnover.deaths) * choices.pension
    commuting = retiring * choices.commutation
    won = (retiring - commuting) * full_pension + commuting * partial_pension
    chosen = Pensions(retiring, won, promised_to_survivor(law, hired, pension=won))
    immediate, deferred = _by_start(law, year, chosen)

    bereaved = turnover.deaths * choices.survivor_pension
    promised = promised_to_survivor(law, hired, pension=full_pension)
    survivors_won = bereaved * survivor_pension(law, year, pension=full_pension, promised=promised)

    cashing = turnover.exits - retiring - bereaved
    whole_sums = cashing * lump_sum(law, year, service=service, last_pay=capped_pay)
    partial_sums = commuting * commuted.lump_sum
    allowances = turnover.exits * retirement_allowance(law, year, hired=hired, last_pay=capped_pay)
    return Awards(
        immediate=immediate,
        deferred=deferred,
        survivors=Stock(
            people=widowed(_by_sex_and_age(bereaved)), won=widowed(_by_sex_and_age(survivors_won))
        ),
        lump_sum_cases=float(cashing.sum()),
        lump_sums=float(whole_sums.sum() + partial_sums.sum()),
        allowances=float(allowances.sum()),
    )


def _by_start(law: Law, year: int, chosen: Pensions) -> tuple[Pensions, dict[int, Pensions]]:
    """Those of pension age start now, and so do a few who claim early. The others wait."""
    hired = year - SERVICE
    start = starting_age(law, year, hired=hired)
    years_early = np.maximum(start - AGE, 0)
    may_be_early = may_claim_early(law, year, hired=hired, years_early=years_early)
    starts_now = np.where(years_early == 0, 1, INPUTS.choices.early * may_be_early)

    immediate = chosen.share(starts_now).cut(early_factor(law, year, years_early=years_early))
    waiting = chosen.share(1 - starts_now)
    deferred = {
        int(age): waiting.share(start == age).each(_by_sex_and_age) for age in np.unique(start)
    }
    return immediate.each(_by_sex_and_age), deferred


def _by_sex_and_age(cells: Floats) -> Floats:
    """On the pensioners' ages, which go beyond the members'."""
    totals = np.zeros((2, len(AGES)))
    totals[:, AGE.ravel()] = cells.sum(axis=(OCCUPATION_AXIS, SERVICE_AXIS))
    return totals
