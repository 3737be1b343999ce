"""Uncertainty about the sample: a bootstrap over people."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.experiments.comparison import by_measure, listed
from kpension.files.arguments import Level, Seed, Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.cuts import By, Cuts, cuts_of
from kpension.lifetime.measures import Measures
from kpension.lifetime.membership import Averages, Membership
from kpension.lifetime.people import ValuedPeople, part_sums
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import Valuing, value
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.fitting.refits import Refits
from kpension.panel.streaming.computing import on_workers
from kpension.scenario.naming import AnyScenario

# The bootstrap holds about 1 KB for each person.
MOST_PEOPLE = 2_000_000
# It also holds every mean of every draw, in 8 bytes each.
MOST_MEANS = 1_000_000_000
_DRAWS_IN_A_TASK = 5

Draws = Annotated[int, Within(2, limit=100_000)]

_log = logging.getLogger("kpension")


@checked
def bootstrap(
    careers: Careers,
    baseline: AnyScenario,
    *reforms: AnyScenario | Iterable[AnyScenario],
    draws: Draws = 200,
    seed: Seed = 0,
    level: Level = 0.95,
    by: By = "quintile",
    irr: bool = False,
    sampling_weights: bool = False,
    **options: Unpack[ScopeOptions],
) -> pd.DataFrame:
    """Show how much lifetime values depend on which people happen to be in the sample.

    Each draw resamples the people. It then repeats the fits of income and of months paid, the test
    of who has enough years, and the division into quintiles. Careers from `read_careers` or the
    dynamic model are not fitted again. The intervals cover sampling error only, and not the
    assumptions or the form of the model.

    Args:
        careers: The people, such as those from `korean_careers`.
        baseline: A `Scenario`, a built-in name or the path of a scenario file.
        *reforms: Any scenarios to compare with the baseline. They use the same draws.
        draws: The number of samples to draw.
        seed: The same seed always gives the same draws.
        level: The share of the draws that an interval holds.
        by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
            "member_type", or None for whole birth years.
        irr: If true, the internal rate of return is included, which is slow.
        sampling_weights: If false, a person with a weight of 3 is three people who are drawn
            separately. If true, they are drawn as one person, as a survey needs.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with each group's `estimate`, its `std_error`, and an interval from `low` to
        `high`. A reform's rows also have its `change` from the baseline, with an interval.
    """
    scenarios = [baseline, *listed(reforms)]
    if len(careers) > MOST_PEOPLE:
        raise InputError(
            message(
                "bootstrap: {count:,} people are over the limit of {most_people:,}",
                count=len(careers),
                most_people=MOST_PEOPLE,
            )
        )
    people = ValuedPeople.to_compare(careers, scenarios, Scope.of(options))
    source = Refits.of(careers.register) if careers.register else _Given.of(careers)
    _warn(careers, source.people.weight, sampling_weights)

    sums = people.sums(scenarios, cuts := cuts_of(by), partial(value, irr=irr))
    _check_size(draws, sum(totals.size for totals in sums.totals.values()))
    valuing = people.valuing(scenarios)
    job = _Job(source, people.membership, valuing, cuts, tuple(sums.totals), seed, sampling_weights)
    starts = range(0, draws, _DRAWS_IN_A_TASK)
    tasks = [partial(range, at, min(at + _DRAWS_IN_A_TASK, draws)) for at in starts]
    means = np.concatenate(list(on_workers(job.means, tasks, "Resampling")))

    columns = {}
    for at, measure in enumerate(job.measures):
        estimate, drawn = sums.mean(measure), means[:, at]
        change = _interval(estimate - estimate[:1], drawn - drawn[:, :1], level)
        for values in change.values():
            values[0] = np.nan
        columns[measure] = _interval(estimate, drawn, level) | {
            f"change_{name}".removesuffix("_estimate"): change[name]
            for name in change
            if len(scenarios) > 1
        }
    rows = by_measure(people, sums, [scenario.name for scenario in scenarios], columns)
    rows = people.marked(rows, scenarios)
    rows.attrs["level"] = level
    return rows


@dataclass(frozen=True)
class _Given:
    """Careers that were read finished, and so have no fits to repeat."""

    people: CareerPart

    @classmethod
    def of(cls, careers: Careers) -> "_Given":
        parts = list(careers.parts)
        return cls(type(parts[0]).joined(parts))

    def careers(self, weight: Floats) -> CareerPart:
        return replace(self.people, weight=weight).take(np.flatnonzero(weight))


@dataclass(frozen=True)
class _Job:
    source: Refits | _Given
    membership: Membership
    scenarios: Valuing
    cuts: Cuts
    measures: tuple[str, ...]
    seed: int
    sampling_weights: bool

    def means(self, draws: range) -> Floats:
        """Draw by measure by scenario by cohort by cell."""
        found, measure = [], partial(value, irr="irr" in self.measures)
        for draw in draws:
            part = self.source.careers(self._weights(np.random.default_rng([self.seed, draw])))
            membership = self.membership.cut([Averages.of(part)])
            sums = part_sums(part, membership, self.scenarios, self.cuts, measure)
            found.append([sums.mean(name) for name in self.measures])
        return np.array(found)

    def _weights(self, random: np.random.Generator) -> Floats:
        weight = self.source.people.weight
        units = np.ones(len(weight)) if self.sampling_weights else weight
        count = max(round(units.sum()), 1)
        return np.asarray(random.multinomial(count, units / units.sum()) * (weight / units))


def _interval(estimate: Floats, drawn: Floats, level: float) -> Measures:
    """A cell that is empty in some draws gets its interval from the others."""
    draws = pd.DataFrame(drawn.reshape(len(drawn), -1))
    low, high = draws.quantile([(1 - level) / 2, (1 + level) / 2]).to_numpy()
    spread = {"std_error": draws.std().to_numpy(), "low": low, "high": high}
    return {"estimate": estimate} | {k: v.reshape(estimate.shape).copy() for k, v in spread.items()}


def _check_size(draws: int, means_in_a_draw: int) -> None:
    most = MOST_MEANS // means_in_a_draw
    if draws > most:
        raise InputError(
            message("draws: with so many cells and scenarios, the limit is {most:,}", most=most)
        )


def _warn(careers: Careers, weight: Floats, sampling_weights: bool) -> None:
    if dynamic_seed(careers.provenance) is not None:
        _log.warning(
            message(
                "These careers were drawn by the dynamic model, which the bootstrap does "
                "not fit again. So the intervals leave out the error of its estimates."
            )
        )
    elif not careers.register:
        _log.warning(
            message("These careers were read finished, so the intervals leave out the fits' error.")
        )
    if not sampling_weights and (weight != 1).any():
        _log.warning(
            message(
                "Each weight is taken as that many people. If they are a survey's weights, "
                "the intervals are too narrow; set sampling_weights=True."
            )
        )
