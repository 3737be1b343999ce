"""The members of some careers, ready to be valued under any scenarios."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Self, TypeVar

import pandas as pd

from kpension.files.errors import InputError
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import Cuts
from kpension.lifetime.membership import Lives, Membership, membership
from kpension.lifetime.scope import Scope
from kpension.lifetime.terms import Terms
from kpension.lifetime.valuation import Measures
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.provenance import Provenance
from kpension.panel.streaming.computing import on_threads, on_workers, resources
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.scenario import Scenario

Outcome = TypeVar("Outcome")
Measuring = Callable[[Terms, Lives], Measures]


@dataclass(frozen=True)
class Population:
    careers: Careers
    plan: Membership
    scope: Scope
    baseline: Scenario

    @classmethod
    def of(cls, careers: Careers, scenario: Scenario, scope: Scope) -> Self:
        return cls(careers, membership(careers, scenario, scope), scope, scenario)

    @property
    def threads_in_a_part(self) -> int:
        """A single part leaves the other workers free to share its cohorts."""
        return resources().workers if len(self.careers.parts.merged()) == 1 else 1

    def each_part(self, work: Callable[[CareerPart], Outcome]) -> Iterator[Outcome]:
        return on_workers(work, self.careers.parts.merged(), "Valuing")

    def sums(self, scenarios: Sequence[Scenario], cuts: Cuts, measure: Measuring) -> CellSums:
        work = partial(
            part_sums,
            plan=self.plan,
            scenarios=scenarios,
            cuts=cuts,
            measure=measure,
            threads=self.threads_in_a_part,
        )
        return reduce(CellSums.add, self.each_part(work))

    def marked(self, frame: pd.DataFrame, scenarios: Sequence[Scenario] = ()) -> pd.DataFrame:
        return marked(frame, self.careers.provenance, scenarios or [self.baseline])


def marked(
    frame: pd.DataFrame, provenance: Provenance, scenarios: Sequence[Scenario]
) -> pd.DataFrame:
    basis = {} if "discount_rate" in frame else {"discounting": discounting(scenarios, "en")}
    frame = frame.assign(**basis, data_origin=provenance.origin)
    frame.attrs = frame_attrs(scenarios)
    return frame


def part_sums(
    part: CareerPart,
    plan: Membership,
    scenarios: Sequence[Scenario],
    cuts: Cuts,
    measure: Measuring,
    threads: int = 1,
) -> CellSums:
    terms, sums = (
        Terms.by_cohort(scenarios, plan.cohorts, part),
        CellSums(plan.cohorts, cuts, len(scenarios)),
    )

    def measured(lives: Lives) -> tuple[Lives, Measures]:
        return lives, measure(terms[lives.cohort], lives)

    for lives, measures in on_threads(measured, plan.lives(part, cuts), threads):
        sums.count(lives, measures)
    return sums


def check_comparable(scenarios: Sequence[Scenario]) -> None:
    """Scenarios valued together need their own names, the same members and the same money."""
    reject_repeated_names(scenarios)
    for scenario in scenarios:
        if not are_comparable(scenarios[0], scenario):
            raise InputError(
                f"'{scenario.name}' cannot be compared with '{scenarios[0].name}': their bases "
                "differ in who qualifies or in the year of their won"
            )


def are_comparable(first: Scenario, second: Scenario) -> bool:
    same_people = first.law.qualifying_years == second.law.qualifying_years
    return same_people and first.base_year == second.base_year


def reject_repeated_names(scenarios: Sequence[Scenario]) -> None:
    for name, count in Counter(scenario.name for scenario in scenarios).items():
        if count > 1:
            raise InputError(f"{count} scenarios have the name '{name}'; give each its own")
