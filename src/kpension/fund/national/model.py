"""The National Pension's flows: the people, their contributions, and then their benefits."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.ledger import CellFlows, Flows
from kpension.fund.national.a_values import a_values
from kpension.fund.national.basis import Basis
from kpension.fund.national.disability import disability_pensions
from kpension.fund.national.inputs import COMMON, Inputs, inputs_named
from kpension.fund.national.insured_record import insured_record
from kpension.fund.national.members import membership
from kpension.fund.national.old_age import old_age_pensions
from kpension.fund.national.refunds import refunds
from kpension.fund.national.service import service
from kpension.fund.national.setting import columns_around_the_scheme
from kpension.fund.national.subsidy import with_state_subsidy
from kpension.fund.national.survivor import survivor_pensions
from kpension.law.national import FIRST_YEAR
from kpension.law.national.contributions import contribution_rates
from kpension.law.national.indexation import pension_rises
from kpension.population.ages import AGES, yearly_total
from kpension.population.bands import scaled_by_band
from kpension.population.components import NO_SHOCK, PopulationShock
from kpension.population.headcounts import projected
from kpension.scenario.bases import load_base
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario


def national_flows(
    scenario: Scenario,
    last_year: int,
    inputs: Inputs | None = None,
    shock: PopulationShock = NO_SHOCK,
) -> Flows:
    """Each projected year's members, pensioners and nominal won.

        contributions = 12 * workplace mean income * people * income paid on * rate

    `inputs` replace the shipped calibration. `shock` is that of one random path.
    """
    economy = scenario.economy
    inputs = inputs or inputs_named(scenario.fund.inputs)
    population = projected(scenario, last_year, shock)
    years = population.years
    if isinstance(scenario.fund.population, OwnPopulation):
        people = population.people
    else:
        people = scaled_by_band(population, inputs.bands)

    members = membership(inputs, scenario.base, last_year)
    insured = people * members.insured
    _reject_years_without_members(scenario, years, insured)
    wage = inputs.income_level * economy.a_value(years)
    contribution_base = 12 * wage[:, None, None] * people * members.income_paid_on
    # Regional members' lower rates ended in 2005, before any projection, and are left out.
    rates = contribution_rates(scenario.law, years[:, None], years[:, None] - AGES)
    contributions = contribution_base * rates[:, None]

    since_opening = slice(COMMON.opening.year - years[0], None)
    basis = Basis(
        law=scenario.law,
        base=load_base(scenario.base),
        inputs=inputs,
        service=service(inputs, scenario.base, last_year),
        years=years[since_opening],
        people=people[since_opening],
        survival=population.survival[since_opening],
        insured=insured[since_opening],
        a_values_since_1988=a_values(scenario, years, people=people, members=members, wage=wage),
        pension_index_since_1988=_pension_index(scenario, years, insured),
    )
    record = insured_record(basis)
    old_age = old_age_pensions(basis)
    disability = disability_pensions(basis, record)
    survivor = survivor_pensions(basis, record, old_age.total)
    share_paid = scenario.law.financing_factor.at(basis.cell_years)
    refunded = refunds(basis) * share_paid
    pensions = old_age.total + disability + survivor
    benefits = pensions.won * share_paid + refunded

    shown_years = years[years >= scenario.first_projected_year]
    # Every array ends in the last year, wherever it starts.
    shown = slice(-len(shown_years), None)
    by_cell = {
        "insured": insured,
        "pensioners": pensions.people,
        "contributions_krw": contributions,
        "benefits_krw": benefits,
        "insured_workplace": people * members.workplace,
        "insured_regional": people * members.regional,
        "insured_voluntary": people * members.voluntary,
        "old_age_pensioners": old_age.total.people,
        "disability_pensioners": disability.people,
        "survivor_pensioners": survivor.people,
        "early_pensioners": old_age.early.people,
        "old_age_krw": old_age.total.won * share_paid,
        "disability_krw": disability.won * share_paid,
        "survivor_krw": survivor.won * share_paid,
        "early_krw": old_age.early.won * share_paid,
        "refunds_krw": refunded,
        "contribution_base_krw": contribution_base,
    }
    columns = {name: yearly_total(values[shown]) for name, values in by_cell.items()}

    around = columns_around_the_scheme(scenario, inputs, shown_years, people)
    columns["admin_krw"] = around.pop("admin_krw")
    columns["a_value_krw"] = basis.a_value(shown_years)
    columns |= around

    cells = CellFlows(
        years=years,
        people=people,
        contributions=contributions,
        benefit_years=basis.years,
        benefits=benefits,
        old_age=old_age.total.won * share_paid,
    )
    flows = Flows(shown_years, columns, scenario.fund.opening_fund, cells=cells)
    return with_state_subsidy(flows, scenario)


def _reject_years_without_members(scenario: Scenario, years: Integers, insured: Floats) -> None:
    empty_years = years[yearly_total(insured) < 1]
    if len(empty_years):
        raise InputError(
            message(
                "{name}: nobody is left to pay in {year}", name=scenario.name, year=empty_years[0]
            )
        )


def _pension_index(scenario: Scenario, years: Integers, insured: Floats) -> Floats:
    """By year. An automatic adjustment follows the model's own members."""
    member_counts = yearly_total(insured)

    def members_in(some_years: Integers) -> Floats:
        return member_counts.take(some_years - FIRST_YEAR, mode="clip")

    rises = pension_rises(
        scenario.law, years, inflation=scenario.economy.inflation, members=members_in
    )
    return np.asarray(np.cumprod(1 + rises))
