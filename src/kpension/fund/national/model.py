"""The National Pension's flows: members and contributions, and then benefits."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.fund.ledger import Flows
from kpension.fund.national.benefits import OPENING, Benefits
from kpension.fund.national.inputs import CONTRIBUTION_AGES, Inputs, inputs_named
from kpension.fund.national.members import WORKING, Shares, shares
from kpension.fund.national.service import service
from kpension.law.national import FIRST_YEAR
from kpension.law.national.contributions import contribution_rates
from kpension.law.national.indexation import pension_rises
from kpension.law.schedule import Schedule
from kpension.population.bands import band_totals, scaled_by_band
from kpension.population.headcounts import projected
from kpension.scenario.bases import load_base
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario

_YEARS_IN_A = 3


def national_flows(
    scenario: Scenario,
    last_year: int,
    inputs: Inputs | None = None,
    mortality_shock: Floats | float = 1.0,
) -> Flows:
    law, economy = scenario.law, scenario.economy
    inputs = inputs or inputs_named(scenario.fund.inputs)
    population = projected(scenario, last_year, mortality_shock)
    own = isinstance(scenario.fund.population, OwnPopulation)
    years, people = (
        population.years,
        population.people if own else scaled_by_band(population, inputs.bands),
    )
    share, working = shares(inputs, last_year), people[..., WORKING]
    wage = inputs.income_level * economy.a_value(years)
    base, contributions, insured = np.zeros((3, *people.shape))
    base[..., WORKING] = 12 * wage[:, None, None] * working * share.income_paid_on
    rates = contribution_rates(law, years[:, None], years[:, None] - CONTRIBUTION_AGES)
    contributions[..., WORKING] = base[..., WORKING] * rates[:, None]
    kinds = {k: working * getattr(share, k) for k in ("workplace", "regional", "voluntary")}
    insured[..., WORKING] = sum(kinds.values())

    members = insured.sum(axis=(1, 2))
    if members.min() < 1:
        raise InputError(
            f"{scenario.name}: nobody is left to pay in {years[np.argmax(members < 1)]}"
        )
    rises = pension_rises(
        law,
        years,
        inflation=economy.inflation,
        members=lambda y: members[np.maximum(y - FIRST_YEAR, 0)],
    )
    a_value, recent = _a_values(scenario, years, wage, share, working), years >= OPENING["year"]
    benefits = Benefits(
        law,
        load_base(scenario.base),
        inputs,
        service(inputs, last_year),
        years[recent],
        people[recent],
        population.survival[recent],
        insured[recent],
        a_value,
        np.asarray(np.cumprod(1 + rises)),
    )
    old_age, early = benefits.old_age
    stocks = {
        "old_age": old_age,
        "disability": benefits.disability(),
        "survivor": benefits.survivors(),
    }
    refunds = benefits.refunds()
    paid = refunds + sum(stock.won for stock in stocks.values())

    shown = np.arange(scenario.first_projected_year, last_year + 1)
    cells = {
        "insured": insured,
        "pensioners": sum(stock.people for stock in stocks.values()),
        "contributions_krw": contributions,
        "benefits_krw": paid,
        **{f"insured_{kind}": values for kind, values in kinds.items()},
        **{
            f"{kind}_pensioners": stock.people
            for kind, stock in (stocks | {"early": early}).items()
        },
        **{f"{kind}_krw": stock.won for kind, stock in (stocks | {"early": early}).items()},
        "refunds_krw": refunds,
        "contribution_base_krw": base,
    }
    columns = {
        name: np.asarray(values)[-len(shown) :].sum(axis=(1, 2)) for name, values in cells.items()
    }
    columns |= {
        "admin_krw": OPENING["admin"] * economy.a_value(shown) / economy.a_value(OPENING["year"]),
        "a_value_krw": a_value[shown - FIRST_YEAR],
        "gdp_krw": 1e12 * Schedule.of(inputs.published["paths"]["gdp"]).grown(shown),
        **{f"population_{band}": n for band, n in band_totals(people[-len(shown) :]).items()},
    }
    details = {
        "people": people,
        "contributions": contributions,
        "benefits": paid,
        "old_age": old_age.won,
    }
    return Flows(shown, columns, scenario.fund.opening_fund, details=details)


def _a_values(
    scenario: Scenario, years: Integers, wage: Floats, share: Shares, people: Floats
) -> Floats:
    """By the year in which they apply. After the actual ones they follow members' mean income."""
    groups = (share.workplace, share.workplace_income), (share.declaring, share.regional_income)
    income = sum((people * heads * level).sum(axis=(1, 2)) for heads, level in groups)
    prices = scenario.economy.price_index(years)
    real = wage * income / (people * (share.workplace + share.declaring)).sum(axis=(1, 2)) / prices
    mean = np.convolve(real, np.ones(_YEARS_IN_A))[: len(years)] * prices
    last_actual = scenario.first_projected_year - 1
    later = scenario.economy.a_value(last_actual) * mean / mean[last_actual - FIRST_YEAR]
    computed = np.where(years > last_actual, later, scenario.economy.a_value(years))
    return np.append(computed[0], computed[:-1])
