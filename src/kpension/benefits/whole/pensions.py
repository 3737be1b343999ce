"""Each person's own old-age pension, and what else their spouse's benefits depend on."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers, share_of
from kpension.benefits import readings
from kpension.benefits.award import Award, at_wage_level, award_of, capped, size_of_an_a_value
from kpension.benefits.whole.basis import Basis, curves_of
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import has_reached
from kpension.law.national.b_value import b_value
from kpension.law.national.credits import Credits
from kpension.law.national.old_age import basic_amount, claim_factor, earned_pension
from kpension.law.national.survivor import survivor_pension
from kpension.panel.people import ByPerson


@dataclass(frozen=True)
class Pensioners(ByPerson):
    """What is known of people before their spouses are. Without a pension the sizes are zero."""

    birth_year: Integers
    female: Booleans
    weight: Floats
    quintile: Integers
    curve: Integers
    # It is 0 or 1, except for an assumed spouse.
    pension_chance: Floats
    first_payment_year: Integers
    claimed_early: Booleans
    size: Floats
    a_based_size: Floats
    # Of the survivor pension that they would leave as a pensioner.
    survivor_size: Floats
    child_years: Floats
    military_years: Floats

    def __len__(self) -> int:
        return len(self.weight)

    def drawing_chance(self, years: Integers) -> Floats:
        """Of an old-age pension in each of these years, if they are alive: year by person."""
        return np.asarray(has_reached(years, self.first_payment_year) * self.pension_chance)


@dataclass(frozen=True)
class Pensions(ByPerson):
    """One value a person. Someone with no service has zeros."""

    paid_years: Floats
    has_pension: Booleans
    # The last age at which a death or a disability is a member's: that of the award or the refund.
    last_member_age: Integers
    first_payment_age: Integers
    years_late: Integers
    # Monthly multiples of the wage level.
    first_pension: Floats
    mean_income: Floats
    size: Floats
    a_based_size: Floats
    # What a dependent spouse adds, within the cap.
    allowance_size: Floats
    # The parts of `size` that each credit adds.
    child_credit_size: Floats
    military_credit_size: Floats
    # A pensioner's survivor gets a share of the basic amount, up to the limit.
    basic_size: Floats
    survivor_limit: Floats


def pensions_of(basis: Basis, batch: Batch, credits: Credits) -> Pensions:
    """`credits` have one value a person."""
    with np.errstate(divide="ignore", invalid="ignore"):
        pensions = _awarded(basis, batch, award_of(basis.alone, batch, credits), credits)
    by_name = {
        name: np.broadcast_to(values, (1, len(batch.quintile))).flatten()
        for name, values in vars(pensions).items()
    }
    without_service = np.flatnonzero(batch.service.total_years == 0)
    for values in by_name.values():
        values[without_service] = 0
    refund_age = basis.law.at("refund_age", batch.birth_year[without_service])
    by_name["last_member_age"][without_service] = refund_age
    by_name["first_payment_age"][without_service] = refund_age
    return Pensions(**by_name)


def pensioners_of(basis: Basis, batch: Batch, pensions: Pensions, credits: Credits) -> Pensioners:
    """The batch's people, as their spouses need them."""
    people = batch.careers
    first_payment_year = batch.birth_year + pensions.first_payment_age
    survivor_size = survivor_pension(
        basis.law,
        first_payment_year,
        basic_amount=pensions.basic_size,
        insured_years=batch.service.total_years,
        old_age_pension=pensions.survivor_limit,
    )
    return Pensioners(
        birth_year=batch.birth_year,
        female=people.female,
        weight=people.weight,
        quintile=batch.quintile,
        curve=curves_of(batch.birth_year, people.female, batch.quintile, people.has_paid),
        pension_chance=pensions.has_pension.astype(float),
        first_payment_year=first_payment_year,
        claimed_early=pensions.years_late < 0,
        size=pensions.size,
        a_based_size=pensions.a_based_size,
        survivor_size=survivor_size,
        child_years=np.asarray(credits.child_years),
        military_years=np.asarray(credits.military_years),
    )


def _awarded(basis: Basis, members: Batch, award: Award, credits: Credits) -> Pensions:
    """Credits are only for old age, so the basic amount leaves them out (Act arts. 18 and 19).

    A survivor gets at most the pension drawn, without any rise for deferral (art. 74). What a
    minimum pension adds is neither left to a survivor nor owed to a credit.
    """
    law, claim, service = basis.alone, award.claim, award.service
    year = claim.award_year
    has_pension = ~award.is_refunded
    of_an_a_value = has_pension * size_of_an_a_value(law, year)
    size = award.pension * of_an_a_value
    earned_size = award.before_minimum * of_an_a_value

    allowance = law.yearly(readings.spouse_allowance, year) / 12
    with_allowance = award.pension + allowance / law.yearly(readings.a_value, year - 1)
    within_cap = np.maximum(capped(law, year, service, with_allowance) - award.pension, 0)

    without_credits = b_value(
        law, year, paid_years=service.total_years, revalued_earnings=service.total_earnings
    )
    by_paying = earned_pension(award.entitled.paid, a_value=1.0, b_value=without_credits)
    by_credits = np.maximum(award.entitled.earned - by_paying, 0)
    credited_share = share_of(by_credits, award.entitled.earned)
    child_share = share_of(np.asarray(credits.child_years), np.asarray(credits.years))
    basic = basic_amount(law, year, earned=by_paying, insured_years=service.total_years)
    deferral_factor = claim_factor(law, year, months_late=12 * np.maximum(claim.years_late, 0))
    return Pensions(
        paid_years=service.total_years,
        has_pension=has_pension,
        last_member_age=np.where(has_pension, year - members.birth_year, claim.closing_age),
        first_payment_age=claim.first_payment_age,
        years_late=claim.years_late,
        first_pension=at_wage_level(law, award, award.pension),
        mean_income=at_wage_level(law, award, service.mean_income),
        size=size,
        a_based_size=award.a_based_part * of_an_a_value,
        allowance_size=within_cap * of_an_a_value,
        child_credit_size=earned_size * credited_share * child_share,
        military_credit_size=earned_size * credited_share * (1 - child_share),
        basic_size=basic * of_an_a_value,
        survivor_limit=earned_size / deferral_factor,
    )
