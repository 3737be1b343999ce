"""The members of some careers, ready to be valued under any scenarios."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import chain, groupby
from typing import Self, TypeVar

import pandas as pd

from kpension.benefits.whole.batching import end_of_span
from kpension.benefits.whole.society import family_notices
from kpension.lifetime.cells import CellSums
from kpension.lifetime.comparable import check_comparable
from kpension.lifetime.cuts import Cuts
from kpension.lifetime.idle_changes import idle_change_notices
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import Measures
from kpension.lifetime.membership import Membership, membership_of
from kpension.lifetime.scope import Scope
from kpension.lifetime.valuation import Valuing
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.provenance import Provenance
from kpension.panel.streaming.computing import on_threads, on_workers, resources
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.scenario import Scenario

Outcome = TypeVar("Outcome")
Measuring = Callable[[Valuing, Lives], Measures]

# More scenarios than this are seldom all projected next, as in a long sweep or a sensitivity table.
_MOST_LEAVING_TOTALS = 4


@dataclass(frozen=True)
class ValuedPeople:
    """The `baseline` says who qualifies. Any scenario then values those same people."""

    careers: Careers
    membership: Membership
    scope: Scope
    baseline: Scenario

    @classmethod
    def of(cls, careers: Careers, scenario: Scenario, scope: Scope) -> Self:
        """Finds who qualifies, and cuts each cohort by income."""
        return cls(careers, membership_of(careers, scenario, scope), scope, scenario)

    @classmethod
    def to_compare(cls, careers: Careers, scenarios: Sequence[Scenario], scope: Scope) -> Self:
        """The first scenario is the baseline. It warns of changes that will not show."""
        check_comparable(scenarios)
        people = cls.of(careers, scenarios[0], scope)
        notices = (notice for each in scenarios for notice in valuation_notices(careers, each))
        for notice in dict.fromkeys(notices):
            logging.getLogger("kpension").warning(notice)
        return people

    @property
    def threads_in_a_part(self) -> int:
        """A single part leaves the other workers free to share its cohorts."""
        return resources().workers if len(self.careers.parts.merged()) == 1 else 1

    def born_in(self, birth_years: int | Iterable[int]) -> Self:
        """Without the other cohorts."""
        return replace(self, membership=self.membership.only(birth_years))

    def valuing(self, scenarios: Sequence[Scenario], for_the_fund: bool = True) -> Valuing:
        """These scenarios, ready for any of the people. A few also leave totals `for_the_fund`."""
        valuing = Valuing(self.careers, scenarios, self.membership.cohorts)
        are_few = len(valuing.twins) <= _MOST_LEAVING_TOTALS
        for twins in valuing.twins if for_the_fund and are_few else ():
            twins.leave_totals(self.careers)
        return valuing

    def each_part(self, work: Callable[[CareerPart], Outcome]) -> Iterator[Outcome]:
        """What `work` gives for each part of the careers, in order."""
        return on_workers(work, self.careers.parts.merged(), "Valuing")

    def sums(self, scenarios: Sequence[Scenario], cuts: Cuts, measure: Measuring) -> CellSums:
        """Everyone's measures under each scenario, added up by cell."""
        work = partial(
            part_sums,
            membership=self.membership,
            scenarios=self.valuing(scenarios),
            cuts=cuts,
            measure=measure,
            threads=self.threads_in_a_part,
        )
        return reduce(CellSums.add, self.each_part(work))

    def marked(self, frame: pd.DataFrame, scenarios: Sequence[Scenario] = ()) -> pd.DataFrame:
        """The table with its basis, by default that of the baseline."""
        return marked(frame, self.careers.provenance, scenarios or [self.baseline])


def valuation_notices(careers: Careers, scenario: Scenario) -> list[str]:
    """What a reader of these people's values under this scenario should know."""
    families = family_notices(careers) if scenario.members.have_whole_lives else ()
    return [*idle_change_notices(careers, scenario), *families]


def basis_of(scenarios: Sequence[Scenario]) -> dict[str, str]:
    """The columns that state their discount rate and, where it is in question, their financing."""
    basis = {"discounting": discounting(scenarios, "en")}
    if any(scenario.financing or scenario.members.have_whole_lives for scenario in scenarios):
        basis["financing"] = " / ".join(dict.fromkeys(each.financed_by for each in scenarios))
    return basis


def marked(
    frame: pd.DataFrame, provenance: Provenance, scenarios: Sequence[Scenario]
) -> pd.DataFrame:
    """The table with what it rests on: its discount rate, its financing, and who its people are."""
    basis = basis_of(scenarios)
    if "discount_rate" in frame:
        del basis["discounting"]
    frame = frame.assign(**basis, data_origin=provenance.origin)
    frame.attrs = frame_attrs(scenarios)
    return frame


def part_sums(
    part: CareerPart,
    membership: Membership,
    scenarios: Valuing,
    cuts: Cuts,
    measure: Measuring,
    threads: int = 1,
) -> CellSums:
    """One part's share of `ValuedPeople.sums`."""
    sums = CellSums(membership.cohorts, cuts, len(scenarios.scenarios))
    for lives, measures in each_measured(membership.lives(part, cuts), scenarios, measure, threads):
        sums.count(lives, measures)
    return sums


def each_measured(
    members: Iterable[Lives], scenarios: Valuing, measure: Measuring, threads: int
) -> Iterator[tuple[Lives, Measures]]:
    """In order. The cohorts that are worked out together go to the same thread."""

    def measured(together: list[Lives]) -> list[tuple[Lives, Measures]]:
        return [(lives, measure(scenarios, lives)) for lives in together]

    length = max((twins.span_length for twins in scenarios.twins), default=1)
    groups = ([lives] for lives in members)
    if length > 1:
        spans = groupby(members, lambda lives: end_of_span(lives.birth_year, length))
        groups = (list(together) for _, together in spans)
    return chain.from_iterable(on_threads(measured, groups, threads))
