"""The National Pension's flows, as the sum of everyone's whole lives."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial, reduce
from heapq import merge

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.basis import FIRST_COHORT
from kpension.benefits.whole.batching import Batching
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.kept_totals import KeptTotals, kept_totals
from kpension.benefits.whole.society import family_notices
from kpension.benefits.whole.totals import Totals, totals_of
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.ledger import CellFlows, Flows
from kpension.fund.national.inputs import inputs_named
from kpension.fund.national.setting import columns_around_the_scheme
from kpension.fund.national.subsidy import with_state_subsidy
from kpension.fund.people.passes import each_batch
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import AGES
from kpension.population.korea.people import korean_careers
from kpension.population.residents import residents
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

_KINDS = ("old_age_krw", "disability_krw", "survivor_krw", "refunds_krw")
_TYPES = ("insured_workplace", "insured_regional", "insured_voluntary")
_KEPT_BY_CELL = ("contributions_krw", "old_age_krw", "benefits_krw")


@dataclass(frozen=True)
class Wanted:
    """What a sum needs to work out. Won are always summed."""

    people: bool = True
    # People are counted in full up to this year.
    people_until: int = LATEST_YEAR
    # Whether a spouse stands for as many as the member, in place of their own weight.
    as_members: bool = False

    def counts(self, birth_year: int) -> bool:
        """Whether the people of a batch that starts with this birth year are counted."""
        return self.people and birth_year + int(PAYING_AGES[0]) <= self.people_until


@dataclass
class Sums:
    """From 1988. `by_cell` is year by sex by age, with ages for spouses who outlive a member."""

    years: Integers
    by_year: dict[str, Floats] = field(default_factory=dict)
    by_cell: dict[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        years = len(self.years)
        self.refunds_per_rate = np.zeros((years, years))
        shape = years, len(SEXES), self.years[-1] - FIRST_COHORT + 1
        self.by_cell = {name: np.zeros(shape) for name in _KEPT_BY_CELL}

    def count(self, totals: Totals) -> None:
        """Adds one batch."""
        first_row = int(totals.years[0]) - FIRST_YEAR
        shown = slice(max(-first_row, 0), max(len(self.years) - first_row, 0))
        years = totals.years[shown]
        rows = years - FIRST_YEAR
        benefits = reduce(np.add, (totals.by_group[kind] for kind in _KINDS))
        by_group = totals.by_group | {"benefits_krw": benefits}
        ages = years - totals.birth_years[:, None]
        for name, by_cell in self.by_cell.items():
            by_cell[rows, :, ages] += by_group[name][..., shown].swapaxes(1, 2)

        of_everyone = {name: sums.sum(axis=(0, 1)) for name, sums in by_group.items()}
        for name, by_year in (of_everyone | totals.other_won | totals.people).items():
            self.by_year.setdefault(name, np.zeros(len(self.years)))[rows] += by_year[shown]

        block = totals.refunds_per_rate[shown, shown]
        self.refunds_per_rate[np.ix_(rows[: len(block)], rows[: len(block)])] += block


def people_flows(
    scenario: Scenario, last_year: int, careers: Careers | None = None, *, wanted: Wanted
) -> Flows:
    """Each projected year's members, pensioners and nominal won. By default, of all Korea."""
    careers = careers or korean_careers()
    sums = summed(careers, scenario, last_year, wanted)
    is_projected = sums.years >= scenario.first_projected_year
    years = sums.years[is_projected]
    if not sums.by_year or not sums.by_year["benefits_krw"][is_projected].any():
        raise InputError(
            message(
                "{source}: nobody draws anything from {year} on",
                source=careers.provenance.source,
                year=years[0],
            )
        )
    figures = defaultdict(
        lambda: np.zeros(len(years)),
        {name: by_year[is_projected] for name, by_year in sums.by_year.items()},
    )
    without_members = years[figures["contribution_base_krw"] <= 0]
    if careers.all_of_korea and len(without_members):
        raise InputError(
            message(
                "{name}: nobody is left to pay in {year}",
                name=scenario.name,
                year=without_members[0],
            )
        )

    pensions = (figures[f"{kind}_pensioners"] for kind in ("old_age", "disability", "survivor"))
    people = residents(scenario, last_year)
    contribution_subsidy = figures.pop("contribution_subsidy_krw", np.zeros(len(years)))
    columns = {
        "insured": reduce(np.add, (figures[name] for name in _TYPES)),
        "pensioners": reduce(np.add, pensions) - figures.pop("with_two_pensions", 0),
        **figures,
        "a_value_krw": readings.a_value(scenario, years - 1),
        **columns_around_the_scheme(scenario, inputs_named(scenario.fund.inputs), years, people),
    }
    flows = Flows(
        years,
        columns,
        scenario.fund.opening_fund,
        cells=_cells(sums, people),
        notices=() if careers.all_of_korea else _notices(careers, scenario, columns),
        refunds_per_rate=sums.refunds_per_rate[np.ix_(is_projected, is_projected)],
        careers=careers,
        credit_subsidy=figures["state_subsidy_krw"],
        contribution_subsidy=contribution_subsidy,
    )
    return with_state_subsidy(flows, scenario)


def summed(careers: Careers, scenario: Scenario, last_year: int, wanted: Wanted) -> Sums:
    """Over everyone who is old enough to pay by `last_year`, in order of birth for Korea's."""
    last_cohort = last_year - int(PAYING_AGES[0])
    batching = Batching.of(careers, scenario)
    can_keep = batching.cohorts.are_whole and not wanted.as_members
    kept = kept_totals(careers, scenario) if can_keep else KeptTotals()
    known = {
        span: totals
        for span in batching.spans(FIRST_COHORT, last_cohort)
        if (totals := kept.of_batch(span, last_year, with_people=wanted.counts(span.start)))
    }
    others = each_batch(
        careers,
        scenario,
        partial(_totals, wanted=wanted),
        last_cohort=last_cohort,
        last_year=last_year,
        label="Projecting",
        scaled=not wanted.as_members,
        leaving_out=known,
    )
    sums = Sums(np.arange(FIRST_YEAR, last_year + 1))
    for totals in merge(known.values(), others, key=lambda totals: totals.birth_years[0]):
        sums.count(totals)
        span = batching.span_of(int(totals.birth_years[0]))
        if can_keep and span not in known:
            kept.keep(span, totals, last_year)
    return sums


def _totals(course: Course, factors: Floats, wanted: Wanted) -> Totals:
    basic = basic_pension_of(course) if wanted.counts(course.batch.birth_year[0]) else None
    return totals_of(WholeFlows.of(course), basic, factors, wanted.as_members)


def _cells(sums: Sums, people: Floats) -> CellFlows:
    ages_with_benefits = np.flatnonzero(sums.by_cell["benefits_krw"].any(axis=(0, 1)))
    ages = slice(max(len(AGES), ages_with_benefits[-1] + 1))
    return CellFlows(
        years=sums.years,
        people=people,
        contributions=sums.by_cell["contributions_krw"][..., ages],
        benefit_years=sums.years,
        benefits=sums.by_cell["benefits_krw"][..., ages],
        old_age=sums.by_cell["old_age_krw"][..., ages],
    )


def _notices(careers: Careers, scenario: Scenario, columns: dict[str, Floats]) -> tuple[str, ...]:
    members = message(
        "The fund is summed from {source}, whose weights give {members:,.0f} "
        "members in {first_projected_year}. Nobody else joins. The opening fund, "
        "administration, population and GDP are still all of Korea's.",
        source=careers.provenance.source,
        members=columns["insured"][0],
        first_projected_year=scenario.first_projected_year,
    )
    return (members, *family_notices(careers))
