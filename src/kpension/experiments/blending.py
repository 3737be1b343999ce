"""Many reforms as blends of a few.

What a person pays is linear in each year's contribution rate. Without a cap or a minimum, their
pension is linear in each year's accrual too. So if one reform's rates and accruals are a weighted
mean of a few others', the same weights give its money, and only those few need to be valued.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.experiments.grids import Point, point_in_words
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import STATUTORY
from kpension.law.national.old_age import accrual_rates
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import Cuts
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import Measures
from kpension.lifetime.membership import Membership
from kpension.lifetime.people import ValuedPeople, each_measured
from kpension.lifetime.valuation import Valuing, value
from kpension.panel.careers import CareerPart
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

_YEARS = np.arange(FIRST_YEAR, LATEST_YEAR + 1)
_ACCRUAL_KEYS = ("target_replacement", "earnings_weight")
_RATIO = "benefit_cost_ratio"
# Of the largest rate or accrual. A blend could not give a value near zero to enough digits.
_SMALLEST_SHARE = 1e-3
_ROUNDING = 1e-13
_MOST_INGREDIENTS = 8
# So few that their ratios stay in the processor's cache.
_REFORMS_AT_A_TIME = 32


@dataclass(frozen=True)
class Blend:
    """Some reforms of a sweep, by their places in it. `weights` are reform by ingredient."""

    places: list[int]
    ingredients: list[Scenario]
    weights: Floats


def blends_among(points: Sequence[Point], reforms: Sequence[Scenario]) -> Iterator[Blend]:
    """Of those that differ only in keys on which money depends linearly, where that saves work."""
    groups = defaultdict(list)
    for place, (point, reform) in enumerate(zip(points, reforms, strict=True)):
        keys = _linear_keys(reform)
        others = {key: change for key, change in point.items() if key not in keys}
        groups[keys, point_in_words(others)].append(place)

    for (keys, _), places in groups.items():
        # A start at the first deficit, for one, moves with the rate.
        rest = _without(reforms[places[0]], keys)
        alike = [place for place in places if _without(reforms[place], keys) == rest]
        if len(alike) > 2 and (blend := _blend_of(alike, reforms)):
            yield blend


def _linear_keys(reform: Scenario) -> tuple[str, ...]:
    law, members = reform.law, reform.members
    has_minimum = law.at("minimum_pension", _YEARS).any()
    is_bent = law.statutory_limits or has_minimum or law.formula != STATUTORY
    has_choices = members.have_whole_lives or members.have_basic_pension
    of_pensions = () if is_bent or has_choices else _ACCRUAL_KEYS
    return of_pensions if law.contribution_phase_in else ("contribution_rate", *of_pensions)


def _without(reform: Scenario, keys: tuple[str, ...]) -> object:
    return reform.law.without(keys), reform.members, reform.economy, reform.mortality, reform.fund


def _blend_of(places: list[int], reforms: Sequence[Scenario]) -> Blend | None:
    """The first ingredient is the first reform, which a sweep of the fund starts from too.

    Each of the others is the reform that the earlier ones are furthest from making.
    """
    terms = np.array([_terms(reforms[place]) for place in places])
    is_large_enough = (terms >= _SMALLEST_SHARE * terms.max(axis=0)).all(axis=1)
    places = np.array(places)[is_large_enough].tolist()
    # Most years are like the one before.
    terms = terms[np.ix_(is_large_enough, np.diff(terms, prepend=0).any(axis=0))]

    chosen: list[int] = []
    missing = terms.copy()
    while np.abs(missing).max(initial=0) > _ROUNDING:
        if len(chosen) == _MOST_INGREDIENTS:
            return None
        chosen.append(int(np.square(missing).sum(axis=1).argmax()) if chosen else 0)
        direction = missing[chosen[-1]] / np.linalg.norm(missing[chosen[-1]])
        missing -= np.outer(missing @ direction, direction)
    if len(chosen) == len(places):
        return None
    weights = np.linalg.lstsq(terms[chosen].T, terms.T)[0].T
    return Blend(places, [reforms[places[row]] for row in chosen], weights)


def _terms(reform: Scenario) -> Floats:
    """Each year's rates and accruals, of like size. The 1 makes a blend's weights add up to 1."""
    rates = reform.law.at("contribution_rate", _YEARS)
    regional_rates = rates * readings.regional_share_of_rate(reform, _YEARS)
    accrual = accrual_rates(reform.law, _YEARS)
    accruals = 100 * np.append(accrual.on_a, accrual.on_b)
    return np.concatenate([[1], 5 * rates, 5 * regional_rates, accruals])


def blended_sums(people: ValuedPeople, blend: Blend, cuts: Cuts, for_the_fund: bool) -> CellSums:
    """As if each of its reforms had been valued. The first may leave its totals `for_the_fund`."""
    valuing = people.valuing(blend.ingredients, for_the_fund)
    threads = people.threads_in_a_part if valuing.twins else 1
    work = partial(_part_sums, people.membership, valuing, blend.weights, cuts, threads)
    return reduce(CellSums.add, people.each_part(work))


def _part_sums(
    membership: Membership,
    ingredients: Valuing,
    weights: Floats,
    cuts: Cuts,
    threads: int,
    part: CareerPart,
) -> CellSums:
    """A ratio of two linear things is not linear, so that one is worked out for each person."""
    sums = CellSums(membership.cohorts, cuts, len(ingredients.scenarios))
    ratios = np.zeros((len(weights), *sums.weight.shape))
    measure = partial(value, irr=False, by_kind=False)
    for lives, measures in each_measured(
        membership.lives(part, cuts), ingredients, measure, threads
    ):
        sums.count(lives, measures)
        cells = lives.cell[lives.cell_starts]
        ratios[:, lives.cohort_place, cells] += _ratios(lives, measures, weights)

    sums.scenarios = len(weights)
    for of_measures in (sums.totals, sums.undefined):
        for name, of_ingredients in of_measures.items():
            of_measures[name] = np.einsum("ri,icq->rcq", weights, of_ingredients)
    if _RATIO in sums.totals:
        sums.totals[_RATIO] = ratios
    return sums


def _ratios(lives: Lives, measures: Measures, weights: Floats) -> Floats:
    """The weighted sum of benefits over contributions: reform by each cell that has members."""
    shape = weights.shape[1], len(lives.cell)
    pays = ~np.isnan(measures[_RATIO]).any(axis=0)
    benefits = np.broadcast_to(measures["pv_benefits_krw"], shape) * (lives.careers.weight * pays)
    contributions = np.where(pays, measures["pv_contributions_krw"], np.ones(shape))
    cell_starts = lives.cell_starts

    by_cell = []
    for start in range(0, len(weights), _REFORMS_AT_A_TIME):
        of_some = weights[start : start + _REFORMS_AT_A_TIME]
        ratios = of_some @ benefits
        ratios /= of_some @ contributions
        by_cell.append(np.add.reduceat(ratios, cell_starts, axis=1))
    return np.concatenate(by_cell)
