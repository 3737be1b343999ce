"""Benefits in structural mode, from the report's equations: year by sex by age, from 2000.

The report prints no claim rates, so old-age awards are those that give its printed pensioners, and
all come at the pension age.
"""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.members import HUNDRED_MILLION, INPUTS, KINDS, accumulated, by_age
from kpension.fund.stocks import aged, older, the_year_before
from kpension.law.national.disability import PENSION_GRADES, disability_lump_sum, disability_pension
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension
from kpension.law.national.survivor import survivor_pension
from kpension.law.schedule import Schedule
from kpension.mortality.life_tables import kannisto, probability_of, rate_of
from kpension.population.ages import AGES
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

_BANDS = np.arange(15, 85, 5)
# The report's own: 10 to 19 years earn 47.5% and up, pensions of the disabled end at 84, those of
# survivors last 5 years or 10, and refunds earn two points over the interest rate.
_SHORT_SERVICE_CUT, _LAST_DISABLED_AGE, _SURVIVOR_TERMS, _REFUND_PREMIUM = 0.025, 84, (5, 10), 0.02
_LAST_SHORT_REFUND = 2009
# Its scenarios leave refunds as they are, whatever the contribution rate.
_REFUNDED_RATE = 0.09


def structural_benefits(
    scenario: Scenario, years: Integers, members: dict[str, Floats], wages: Floats
) -> dict[str, Floats]:
    """In nominal won a year, by kind."""
    law, economy = scenario.law, scenario.economy
    everyone = np.sum([members[kind] for kind in KINDS], axis=0)
    prices, dying = economy.price_index(years), _death_probability(years)
    rises, service = economy.inflation.at(years), np.maximum(accumulated(np.ones(len(years))), 1e-9)
    a_value, b_value = _a_and_b(members, wages, prices)
    yearly, year = accrual_rates(law, years), years[:, None, None]
    accrued = Accrual(accumulated(yearly.on_a), accumulated(yearly.on_b))
    earned = 12 * earned_pension(accrued, a_value=a_value, b_value=b_value)
    basic, last_year = (
        basic_amount(law, year, earned=earned, insured_years=service),
        the_year_before(everyone[0], everyone),
    )

    def paid(awards: Floats, opening: Floats, survival: Floats = 1 - dying) -> Floats:
        return np.concatenate([opening[None], aged(opening, awards[1:], survival[1:], rises[1:])])

    def spread(kind: str, ages: slice) -> Floats:
        shape = everyone[0].sum(axis=1, keepdims=True) * np.isin(AGES, AGES[ages])
        return np.asarray(
            np.multiply.outer(
                INPUTS[f"{kind}_2000"] * np.array([1, HUNDRED_MILLION]), shape / shape.sum()
            )
        )

    at_pension_age = (law.at("pension_age", years[:, None] - AGES) == AGES)[:, None]
    retired, retired_won = spread("old_age", slice(60, 70))
    claims = _claims(years, retired, everyone[..., [59]] * at_pension_age, 1 - dying)
    cut = _SHORT_SERVICE_CUT * basic * ((service >= 10) & (service < 20))
    old_age = paid(claims * (earned - cut), retired_won)

    grades = np.array(INPUTS["disability_grades"]) / sum(INPUTS["disability_grades"])
    rates = np.stack(
        [disability_pension(law, year, grade=g, basic_amount=1) for g in PENSION_GRADES], axis=-1
    )
    cases = last_year * by_age("disability")
    staying = (1 - dying) * (AGES <= _LAST_DISABLED_AGE)
    disability = paid(
        cases * basic * (rates @ grades), spread("disability", slice(30, 60))[1], staying
    )
    lump_sums = (
        last_year
        * by_age("disability_lump_sum")
        * disability_lump_sum(law, year, yearly_basic_amount=basic)
    )

    deaths = members["workplace"] * by_age("workplace_deaths")
    deaths += (members["regional"] + members["voluntary"]) * by_age("regional_deaths")
    share = survivor_pension(law, year, basic_amount=1, insured_years=service)
    left = deaths * dying / dying[0] * basic * share + dying * share * (
        old_age + disability * (rates[..., :2] @ grades[:2]) / (rates @ grades)
    )
    survivors = _for_a_term(INPUTS["survivor_chance"] * left, prices)

    short = (
        (AGES == 60)
        * np.array(INPUTS["short_service_refunds"])[:, None]
        * (years <= _LAST_SHORT_REFUND)[:, None, None]
    )
    interest = np.cumsum(economy.deposit_rate.at(years) + _REFUND_PREMIUM)
    paid_in, weighted = (accumulated(12 * _REFUNDED_RATE * wages * w) for w in (1, interest))
    balance = by_age("income") * (paid_in * (1 + interest[:, None, None]) - weighted)
    refunds = everyone * (by_age("refunds") + short) * balance
    kinds = {"old_age": old_age, "disability": disability + lump_sums, "refunds": refunds}
    return {f"{kind}_krw": won.sum(axis=(1, 2)) for kind, won in kinds.items()} | {
        "survivor_krw": survivors
    }


def _a_and_b(members: dict[str, Floats], wages: Floats, prices: Floats) -> tuple[Floats, Floats]:
    heads = {kind: values.sum(axis=2) for kind, values in members.items()}
    income = sum(
        heads[k] * INPUTS["workplace_income" if k == "workplace" else "regional_income"]
        for k in KINDS
    )
    real = np.sum(income, axis=1) / np.sum(list(heads.values()), axis=(0, 2)) * wages / prices
    computed = np.convolve(np.pad(real, (2, 0), "edge"), np.ones(3) / 3, "valid") * prices
    weights = np.cumsum(by_age("coverage"), axis=1)
    career = np.cumsum(by_age("coverage") * by_age("income"), axis=1) / np.maximum(weights, 1e-9)
    a_value, revalued = (
        np.append(values[0], values[:-1])[:, None, None] for values in (computed, wages)
    )
    return a_value, career * revalued


def _claims(years: Integers, opening: Floats, shape: Floats, survival: Floats) -> Floats:
    """Nobody reaches the pension age in a year in which it rises, so the next makes that up."""
    wanted = 1000 * Schedule.of(INPUTS["old_age_pensioners"]).joined(years)
    claims, stock = np.zeros(shape.shape), opening
    for at in range(1, len(years)):
        stock = older(stock) * survival[at]
        claims[at] = max(wanted[at] - stock.sum(), 0) * shape[at] / max(shape[at].sum(), 1e-9)
        stock = stock + claims[at]
    return claims


def _for_a_term(awards: Floats, prices: Floats) -> Floats:
    real = np.zeros(len(prices))
    for ages, term in zip((AGES < 60, AGES >= 60), _SURVIVOR_TERMS, strict=True):
        new = awards[..., ages].sum(axis=(1, 2)) / prices
        real += np.convolve(new * (np.arange(len(new)) > 0), np.ones(term))[: len(new)]
    opening = INPUTS["survivor_2000"][1] * HUNDRED_MILLION / prices[0]
    return np.asarray(
        (real + opening * np.maximum(1 - np.arange(len(real)) / _SURVIVOR_TERMS[0], 0)) * prices
    )


def _death_probability(years: Integers) -> Floats:
    """The report's, held after 2050 and carried past 84 by Kannisto's curve."""
    by_sex, widths = [], np.full(len(_BANDS), 5.0)
    for sex in SEXES:
        known = INPUTS["death_probability"][sex]
        printed = np.transpose(
            [
                np.interp(years, list(map(int, known)), band)
                for band in zip(*known.values(), strict=True)
            ]
        )
        oldest = kannisto(rate_of(printed, widths), _BANDS, widths, AGES[85:])
        yearly = 1 - (1 - printed[:, np.maximum(AGES[:85] // 5 - 3, 0)]) ** 0.2
        by_sex.append(np.hstack([yearly, probability_of(oldest, np.ones(1))]))
    return np.stack(by_sex, axis=1)
