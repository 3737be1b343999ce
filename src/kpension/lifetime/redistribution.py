"""How much the scheme redistributes within each cohort, and what keeps it from doing more."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Self, Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.by_age import flows_by_age
from kpension.benefits.flows import PersonalFlow
from kpension.benefits.late_years import with_late_years
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import survival_of
from kpension.benefits.whole.basis import curves_of, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.society import Society
from kpension.files.arguments import checked
from kpension.lifetime.cells import CellSums
from kpension.lifetime.decomposition import FACTORS, overall_ratio, with_factors
from kpension.lifetime.discounting import value_at_60
from kpension.lifetime.from_60 import values_at_60
from kpension.lifetime.inequality import indices
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import ratio
from kpension.lifetime.membership import Membership
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import Valuing
from kpension.lifetime.whole_lives import Expected, worth_at_60
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.ranking import QUINTILES
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class _Transfers:
    """One value a person of a cohort. Money is valued at 60, in the won of that year."""

    weight: Floats
    quintile: Integers
    lifetime_income: Floats
    actual: Floats
    with_equal_longevity: Floats
    with_equal_career_length: Floats

    @classmethod
    def joined(cls, batches: Sequence[Self]) -> Self:
        columns = ([getattr(batch, field.name) for batch in batches] for field in fields(cls))
        return cls(*map(np.concatenate, columns))


@checked
def redistribution(
    careers: Careers, scenario: AnyScenario, *others: AnyScenario, **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """Measure how much the scheme moves money from rich to poor within each birth year.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        *others: Any further scenarios to measure.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each scenario and birth year. `gini_before` and `gini_after` are
        the Gini coefficients of lifetime income without and with the scheme, and
        `reynolds_smolensky` is their difference. `lost_to_longevity` and `lost_to_career_length`
        say how much larger that difference would be if everyone lived, or paid, equally long. The
        manual's page on experiments defines the other columns.
    """
    scenarios = (scenario, *others)
    people = ValuedPeople.to_compare(careers, scenarios, Scope.of(options))
    rows = pd.concat((_rows_of(people, each) for each in scenarios), ignore_index=True)
    return people.marked(rows, scenarios)


def _rows_of(people: ValuedPeople, scenario: Scenario) -> pd.DataFrame:
    sums = people.sums([scenario], ("sex", "quintile"), with_factors)
    work = partial(
        _transfers, membership=people.membership, alone=people.valuing([scenario]), sums=sums
    )
    batches_by_cohort = defaultdict(list)
    for of_part in people.each_part(work):
        for cohort_place, batch in of_part:
            batches_by_cohort[cohort_place].append(batch)

    whole = sums.coarsened(())
    min_size = people.scope.min_cell_size
    columns = {"overall_ratio": overall_ratio(sums)} | {name: whole.mean(name) for name in FACTORS}
    for cohort_place, batches in batches_by_cohort.items():
        for name, figure in _figures(_Transfers.joined(batches), min_size).items():
            column = columns.setdefault(name, np.full((1, *whole.weight.shape), np.nan))
            column[0, cohort_place] = figure
    return whole.frame([scenario.name], min_size, columns)


def _transfers(
    part: CareerPart, membership: Membership, alone: Valuing, sums: CellSums
) -> list[tuple[int, _Transfers]]:
    """Each batch of a part, with its cohort's place."""
    mean_years = sums.coarsened(()).mean("contribution_years")[0, :, 0]
    batches = []
    for lives in membership.lives(part, ()):
        weight_by_group = sums.weight[lives.cohort_place]
        equal_careers = _equal_careers(lives, mean_years[lives.cohort_place])
        transfers = _Transfers(
            weight=lives.careers.weight,
            quintile=lives.quintile,
            lifetime_income=_lifetime_income(alone, lives),
            actual=_net_transfer(alone, lives),
            with_equal_longevity=_net_transfer(alone, lives, weight_by_group),
            with_equal_career_length=_net_transfer(alone, equal_careers),
        )
        batches.append((lives.cohort_place, transfers))
    return batches


def _lifetime_income(scenario: SideBySide, lives: Lives) -> Floats:
    """Of the time paid for, before the floor and the ceiling."""
    yearly_a_value = 12 * scenario.yearly(readings.wage_level, lives.years)
    income = PersonalFlow(lives.ages, lives.service.earnings, yearly_a_value)
    return np.asarray(value_at_60(scenario, lives.birth_year, income)[0])


def _net_transfer(scenario: Valuing, lives: Lives, weight_by_group: Floats | None = None) -> Floats:
    """Given the cohort's weight by sex and quintile, each has the mean survival of their sex."""
    if scenario.society:
        return _over_whole_lives(scenario.society, lives, weight_by_group)
    lives = with_late_years(scenario.scenarios[0], lives)
    survival = survival_of(scenario, lives)
    if weight_by_group is not None:
        survival = replace(survival, curves=_equalised(survival.curves[0], weight_by_group)[None])
    values = values_at_60(scenario, lives, flows_by_age(scenario, lives, survival))
    return np.asarray((values.old_age + values.refunds - values.contributions)[0])


def _over_whole_lives(society: Society, lives: Lives, weight_by_group: Floats | None) -> Floats:
    course = Course.of_cohort(society, lives)
    if weight_by_group is not None:
        female, quintile = np.divmod(np.arange(len(weight_by_group)), QUINTILES)
        curves = curves_of(lives.birth_year, female > 0, quintile + 1, has_paid=True)
        by_group = in_years(course.basis.alive, curves, course.years).T
        survival = np.vstack([np.ones(len(curves)), _equalised(by_group, weight_by_group).T])
        course = replace(course, survival=survival, curve=QUINTILES * lives.careers.female)
    expected = Expected.of(WholeFlows.of(course))
    benefits, contributions = worth_at_60(course, [expected.benefits, expected.contributions])
    return np.asarray((benefits - contributions)[0])


def _equalised(curves: Floats, weight_by_group: Floats) -> Floats:
    """Group by age, with each sex's mean in place of its quintiles' curves."""
    weight = weight_by_group.reshape(-1, QUINTILES, 1)
    by_sex_and_quintile = curves.reshape(len(weight), QUINTILES, -1)
    by_sex = ratio((by_sex_and_quintile * weight).sum(axis=1), weight.sum(axis=1))
    return np.repeat(by_sex, QUINTILES, axis=0)


def _equal_careers(lives: Lives, years: float) -> Lives:
    """Everyone's density is scaled to the cohort's mean years, keeping its timing and income."""
    scale = years / np.maximum(lives.service.total_years[:, None], 1e-9)
    return replace(
        lives, service=Service.of(lives.service.years_paid * scale, lives.service.income)
    )


def _figures(cohort: _Transfers, min_size: int) -> dict[str, float]:
    def mean_of(transfer: Floats, chosen: Booleans) -> float:
        too_few = min(chosen.sum(), cohort.weight[chosen].sum()) < min_size or not chosen.any()
        return np.nan if too_few else np.average(transfer[chosen], weights=cohort.weight[chosen])

    def quintile_ratio(transfer: Floats) -> float:
        top = mean_of(transfer, cohort.quintile == QUINTILES)
        bottom = mean_of(transfer, cohort.quintile == 1)
        return top / bottom if bottom > 0 else np.nan

    figures = {"quintile_ratio": quintile_ratio(cohort.actual)}
    figures |= indices(cohort.lifetime_income, cohort.actual, cohort.weight)
    for cause, transfer in (
        ("longevity", cohort.with_equal_longevity),
        ("career_length", cohort.with_equal_career_length),
    ):
        without = indices(cohort.lifetime_income, transfer, cohort.weight)["reynolds_smolensky"]
        figures[f"lost_to_{cause}"] = without - figures["reynolds_smolensky"]
        figures[f"quintile_ratio_equal_{cause}"] = quintile_ratio(transfer)
    return figures
