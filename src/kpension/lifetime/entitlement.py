"""What each member's career costs and earns under the law, scenario by person."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from kpension.arrays import Floats
from kpension.law.basic_pension import basic_pension
from kpension.law.formulas import ServiceRecords, pension_under
from kpension.law.old_age import benefit_cap, earned_pension
from kpension.law.statute import STATUTORY
from kpension.lifetime.membership import ROUNDING_YEARS, Lives
from kpension.lifetime.terms import Terms

_MANY_SCENARIOS = 20


class Entitlement(NamedTuple):
    """`cost` and `refund` are won at 60, and the rest monthly multiples of the A value.

    `pension` is before any early or deferred factor, and `flat` is its A-based part.
    """

    income: Floats
    cost: Floats
    pension: Floats
    flat: Floats
    refund: Floats | None


def entitlement(terms: Terms, lives: Lives) -> Entitlement:
    if terms.limits is None:
        return _within_limits(terms, lives, slice(None), lives.relative_income, lives.earnings)
    parts, order = [], []
    for scenarios, income in _insured_incomes(terms, lives):
        parts.append(_within_limits(terms, lives, scenarios, income, lives.density * income))
        order += scenarios
    if len(parts) == 1:
        return parts[0]
    columns = ([np.broadcast_to(part[at], part.cost.shape) for part in parts] for at in range(5))  # type: ignore[arg-type]
    return Entitlement(*(np.concatenate(column)[np.argsort(order)] for column in columns))


def insured_earnings(terms: Terms, lives: Lives, scenario: int) -> Floats:
    if terms.limits is None:
        return lives.earnings
    return np.asarray(lives.density * np.clip(lives.relative_income, *terms.limits[scenario]))


def over_ages(paths: Floats, by_age: Floats) -> Floats:
    """Scenario by person. BLAS is far quicker for many, but rounds each scenario its own way."""
    if len(by_age) >= _MANY_SCENARIOS:
        return by_age @ paths.T
    return np.asarray(np.einsum("pa,sa->sp", paths, by_age))


def basic_pension_value(terms: Terms, lives: Lives, earned: Entitlement) -> tuple[Floats, Floats]:
    """Its present value at 60, and its amount a month over the standard one once both are paid."""
    assert terms.monthly is not None and terms.basic_worth is not None
    assert terms.basic_standard is not None and terms.basic_share is not None
    group, values, shares = lives.survival_group, [], []
    for at, standard in enumerate(terms.basic_standard):
        monthly, unadjusted = (
            terms.monthly[at, group],
            earned.flat[at] / terms.claim_factor[at, group],
        )
        amounts = basic_pension(
            standard, earned.pension[at, :, None] * monthly, unadjusted[:, None] * monthly
        )
        passing = terms.basic_share[at, lives.quintile - 1]
        values.append(passing * np.einsum("pa,pa->p", amounts, terms.basic_worth[at, group]))
        shares.append(passing * amounts[:, -1] / max(standard[-1], 1))
    return np.array(values), np.array(shares)


def _insured_incomes(terms: Terms, lives: Lives) -> Iterator[tuple[list[int], Floats]]:
    """Scenarios with the same wages have the same limits, and share the work."""
    assert terms.limits is not None
    alike = defaultdict(list)
    for at, limits in enumerate(terms.limits):
        alike[limits.tobytes()].append(at)
    for scenarios in alike.values():
        yield scenarios, np.clip(lives.relative_income, *terms.limits[scenarios[0]])


def _within_limits(
    terms: Terms, lives: Lives, chosen: Any, income: Floats, earnings: Floats
) -> Entitlement:
    years = lives.careers.contribution_years
    mean = lives.careers.mean_income if terms.limits is None else earnings.sum(axis=1) / years
    flat, own = (
        over_ages(lives.density, a[chosen]) for a in (terms.flat_accrual, terms.earnings_accrual)
    )
    insured_years, b_value = years, mean
    if terms.credit_accrual is not None:
        children, service = (credit[chosen] for credit in _credited_years(terms, lives))
        insured_years, accrual = years + children + service, terms.credit_accrual[chosen]
        service_income = terms.laws[0].constant("military_income")
        b_value = (years * mean + children + service_income * service) / insured_years
        flat, own = (
            s + (children + service) * accrual[:, [at]] for at, s in enumerate((flat, own))
        )
    pension = earned_pension(flat, own, 1, b_value)

    laws = [terms.laws[at] for at in np.arange(len(terms.laws))[chosen]]
    limited = laws[0].statutory_limits
    if limited and len(high := np.flatnonzero((pension > mean).any(axis=0))):
        cap = benefit_cap(laws[0], lives.density[high], income[high])
        pension[:, high] = np.minimum(pension[:, high], cap)
    for at, law in enumerate(laws):
        if law.formula != STATUTORY:
            records = lives.birth_year, lives.years, lives.density, income, years, mean, pension[at]
            pension[at] = pension_under(law.formula, ServiceRecords(*records))

    refund = None if terms.refund is None else np.zeros(pension.shape)
    short = insured_years < laws[0].qualifying_years.at(lives.birth_year) - ROUNDING_YEARS
    if limited and terms.refund is not None and short.any():
        refund = over_ages(earnings, terms.refund[chosen]) * short
        pension, flat = pension * ~short, flat * ~short
    return Entitlement(
        mean[None], over_ages(earnings, terms.contribution_at_60[chosen]), pension, flat, refund
    )


def _credited_years(terms: Terms, lives: Lives) -> Iterator[Floats]:
    careers = lives.careers
    for table, own, usual, eligible in (
        (terms.child_years, careers.children, terms.usual_children, np.ones(len(careers), bool)),
        (
            terms.military_years,
            careers.military_months,
            terms.usual_military_months,
            ~careers.female,
        ),
    ):
        assert table is not None and usual is not None
        if own is None:
            yield np.take_along_axis(table, usual.astype(np.int64), axis=1) * eligible
        else:
            yield table[:, own]
