"""All that a lifetime report computes, before it is put into words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from kpension.benefits.readings import means_test_shares
from kpension.experiments.comparison import Compared, changes_of, valued_together
from kpension.files.messages import message
from kpension.lifetime.comparable import are_comparable, check_values_careers
from kpension.lifetime.measures import measures_in
from kpension.lifetime.membership import value_the_same_members
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from kpension.lifetime.simulation import Keep, Result, stream
from kpension.panel.careers import Careers
from kpension.panel.provenance import Provenance
from kpension.report.finances import Finances, where_projectable
from kpension.report.measures import OLD, YOUNG, means_over_cells, typical_cohort
from kpension.report.notices import not_logging
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.financing import UNPAID
from kpension.scenario.languages import Language
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario, unfinanced

# As a share of a measure's largest mean.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Case:
    """The scenarios' values under one financing. It lacks any that cannot be financed so."""

    results: Sequence[Result]
    comparison: pd.DataFrame | None

    @property
    def way(self) -> str:
        return self.results[0].scenario.financed_by

    def result_of(self, name: str) -> Result | None:
        return next((result for result in self.results if result.scenario.name == name), None)

    def changes_under(self, name: str, measure: str = "net_transfer_krw") -> pd.DataFrame | None:
        """The comparison's rows of one reform and measure, if it has any."""
        rows = self._places_in_comparison.get((name, measure))
        return None if self.comparison is None or rows is None else self.comparison.take(rows)

    @cached_property
    def _places_in_comparison(self) -> Mapping[Any, Any]:
        if self.comparison is None:
            return {}
        return self.comparison.groupby(["scenario", "measure"]).indices

    def moves(self, name: str, measure: str) -> bool:
        """Whether a reform changes it in any cell, by more than rounding."""
        if (rows := self.changes_under(name, measure)) is None:
            return False
        return bool((rows["change"].abs() > _ROUNDING * rows["baseline"].abs().max()).any())

    def moves_only_basic_pension(self, name: str) -> bool:
        """Then its net transfers show nothing."""
        return self.moves(name, "pv_basic_pension_krw") and not self.moves(name, "net_transfer_krw")

    def mean_changes(self, name: str, measure: str) -> "pd.Series[float] | None":
        """The change in each whole cohort's mean."""
        if (rows := self.changes_under(name, measure)) is None:
            return None
        return means_over_cells(rows, "change", [rows["birth_year"]])


@dataclass(frozen=True)
class Analysis:
    """All that was computed. The first result is the baseline's, and `cohort` serves as example.

    Where a fund runs out, `cases` are that with the gap unpaid and that with it closed. `results`
    and `comparison` are those of one of them.
    """

    careers: Careers
    results: Sequence[Result]
    provenance: Provenance
    comparison: pd.DataFrame | None
    alternatives: Sequence[Result] = ()
    finances: Finances | None = None
    cohort: int | None = None
    sweep: pd.DataFrame | None = None
    intervals: pd.DataFrame | None = None
    flows: pd.DataFrame | None = None
    cases: Sequence[Case] = ()
    # One table for each of `results`, or none.
    adequacy: Sequence[pd.DataFrame] = ()

    @property
    def as_asked(self) -> Case:
        return Case(self.results, self.comparison)

    @property
    def shown_cases(self) -> Sequence[Case]:
        """Both, or the only one where no fund runs out."""
        return self.cases or [self.as_asked]

    @property
    def has_gap(self) -> bool:
        """Whether any fund runs out."""
        projections = self.finances.unpaid if self.finances else []
        return bool(self.cases) or any((result.position < 0).any() for result in projections)

    @property
    def scenarios(self) -> list[Scenario]:
        return [result.scenario for result in self.results]

    @property
    def compared_reforms(self) -> list[Scenario]:
        return [] if self.comparison is None else self.scenarios[1:]

    @property
    def featured(self) -> int:
        """The place of the scenario to describe in full: the only reform, or else the baseline."""
        return int(len(self.compared_reforms) == 1)

    @property
    def kinds_of_lives(self) -> list[str]:
        return list(dict.fromkeys(scenario.members.lives for scenario in self.scenarios))

    @cached_property
    def basis(self) -> pd.DataFrame:
        """A table that knows every scenario's label, and their money, discounting and people."""
        cells = self.results[0].cells.copy()
        cells.attrs = frame_attrs(self.scenarios)
        return cells

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tidy tables, in won and fractions, by the names of their files."""
        frames = {
            "cells": _cells(self.results),
            "cells_at_fund_return": _cells(self.alternatives) if self.alternatives else None,
            "financing": _money_by_financing(self.cases) if self.cases else None,
            "changes": self.comparison,
            "sweep": self.sweep,
            "intervals": self.intervals,
            "cash_flows": self.flows,
            "adequacy": pd.concat(self.adequacy) if self.adequacy else None,
        }
        fund = self.finances.tables if self.finances and self.finances.results else {}
        return {name: rows for name, rows in frames.items() if rows is not None} | fund

    def means_by_discounting(self, lang: Language | None = None) -> pd.DataFrame | None:
        """Each cohort's mean net transfer, by scenario and discount rate: names, or titles."""
        names = [result.scenario.name for result in self.alternatives]
        both = [r for r in (*self.results, *self.alternatives) if r.scenario.name in names]
        means = {
            (s.title(lang) if lang else s.name, discounting([s], lang or "en")): cohort_means(
                result, "net_transfer_krw"
            )
            for result in both
            for s in [result.scenario]
        }
        return pd.DataFrame(means) if means else None

    def means(self, measure: str = "net_transfer_krw") -> pd.DataFrame:
        """Each cohort's mean, by the scenario's name and the financing."""
        means = {
            (asked.scenario.name, case.way): cohort_means(result, measure)
            for asked in self.results
            if are_comparable(self.results[0].scenario, asked.scenario)
            for case in self.shown_cases
            if (result := case.result_of(asked.scenario.name))
        }
        return pd.DataFrame(means).sort_index()

    def changes(self, measure: str = "net_transfer_krw") -> pd.DataFrame | None:
        """The same for each reform's change from the baseline under the same financing."""
        changes = {
            (reform.scenario.name, case.way): means
            for reform in self.results[1:]
            for case in self.shown_cases
            if (means := case.mean_changes(reform.scenario.name, measure)) is not None
        }
        return pd.DataFrame(changes).sort_index() if changes else None

    @cached_property
    def main_measure(self) -> str:
        """The net transfer. It counts the Basic Pension if a reform would not show otherwise."""
        names = [scenario.name for scenario in self.scenarios[1:]]
        needs_basic = any(map(self.as_asked.moves_only_basic_pension, names))
        return "net_transfer_with_basic_krw" if needs_basic else "net_transfer_krw"

    @cached_property
    def example_year(self) -> int:
        """The cohort that the answer and the examples are about."""
        return self.cohort or self.old_and_young[1]

    @cached_property
    def old_and_young(self) -> tuple[int, int]:
        old, young = (typical_cohort(self._fullest_cohorts, year) for year in (OLD, YOUNG))
        return old, young

    @cached_property
    def _fullest_cohorts(self) -> "pd.Series[int]":
        """Where possible, those with no blank or empty cell."""
        shown = self.results[0].table("members").count(axis=1)
        return shown[shown == shown.max()].index.to_series()


def cohort_means(result: Result, measure: str) -> "pd.Series[float]":
    """Not for a cohort with a blank cell, which could be worked out from the whole."""
    sums = result.sums.only([0], [measure])
    whole = sums.coarsened(())
    has_a_blank = sums.coarsened(("quintile",)).blank(result.min_cell_size).any(axis=1)
    means = np.where(has_a_blank, np.nan, whole.mean(measure).ravel())
    has_members = whole.weight.ravel() > 0
    birth_years = pd.Index(sums.cohorts[has_members], name="birth_year")
    return pd.Series(means[has_members], birth_years, name=measure)


def analyse(
    careers: Careers,
    scenarios: Sequence[Scenario],
    scope: Scope,
    keep: Keep | None = None,
    finances: Finances | None = None,
) -> Analysis:
    """Without `finances`, it projects the funds that it can."""
    for scenario in scenarios:
        check_values_careers(scenario)
    finances = finances or where_projectable(scenarios)
    scenarios = _with_the_same_measures(scenarios)
    keeps = [_stating_financing(keep, each, scenarios) for each in scenarios] if keep else []
    groups = [
        scenarios,
        _under_the_other_financing(scenarios, finances),
        # Each stands alone, since nothing compares them.
        *([scenario] for scenario in _at_fund_return(scenarios)),
    ]
    asked, other, *alternatives = _valued(careers, groups, scope, keeps)

    notices = dict.fromkeys(notice for result in asked.results for notice in result.notices)
    provenance = replace(asked.results[0].provenance, notices=tuple(notices))
    if not all(are_comparable(scenarios[0], scenario) for scenario in scenarios):
        provenance = provenance.noting(
            message("The scenarios are not compared: their bases differ in the year of their won.")
        )
    cases = []
    if other.results:
        has_baseline = other.results[0].scenario.name == scenarios[0].name
        can_compare = has_baseline and asked.changes is not None
        cases = [
            Case(asked.results, asked.changes),
            Case(other.results, other.changes if can_compare else None),
        ]
        cases.sort(key=lambda case: case.way != UNPAID)
    return Analysis(
        careers,
        asked.results,
        provenance,
        asked.changes,
        [alone.results[0] for alone in alternatives],
        finances,
        cases=cases,
    )


def _valued(
    careers: Careers, groups: list[list[Scenario]], scope: Scope, keeps: list[Keep]
) -> list[Compared]:
    """Each group's results. One pass serves them all, unless they are of different members."""
    baseline = groups[0][0]
    if all(value_the_same_members(baseline, each) for group in groups for each in group):
        return valued_together(careers, groups, scope, keeps)

    def apart(group: list[Scenario], keeps: list[Keep]) -> Compared:
        results = [stream(careers, each, scope, keep) for each, keep in zip_longest(group, keeps)]
        if len(group) < 2 or not all(are_comparable(group[0], each) for each in group):
            return Compared(results, None)
        people = ValuedPeople.of(careers, group[0], scope)
        return Compared(results, changes_of(people, group, "quintile"))

    asked = apart(groups[0], keeps)
    # The other cases would log the same notices again.
    with not_logging():
        return [asked, *(apart(group, []) for group in groups[1:])]


def _under_the_other_financing(
    scenarios: list[Scenario], finances: Finances | None
) -> list[Scenario]:
    """With the gap closed if it was asked for unpaid, and the other way round."""
    if not (finances and finances.closings):
        return []
    if scenarios[0].financing:
        return [unfinanced(scenario) for scenario in scenarios]
    return _with_the_same_measures([closing.financed for closing in finances.closings])


def _at_fund_return(scenarios: list[Scenario]) -> list[Scenario]:
    """Where wage growth is the discount rate, the usual alternative."""
    return [
        replace(scenario.reform(scenario.name, discount_rate="fund_return"), label=scenario.label)
        for scenario in scenarios
        if scenario.economy.discount_rate == "wage_growth"
        and scenario.economy.has_past_returns
        and are_comparable(scenarios[0], scenario)
    ]


def _with_the_same_measures(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """If any has the Basic Pension, the others get one of zero, so that all have its columns."""

    def with_basic_pension(scenario: Scenario) -> Scenario:
        members = replace(scenario.members, basic_pension=means_test_shares(scenario))
        return replace(scenario, scheme=NationalPension(scenario.law, members))

    if not any(scenario.members.have_basic_pension for scenario in scenarios):
        return list(scenarios)
    return [one if one.members.have_basic_pension else with_basic_pension(one) for one in scenarios]


def _states_financing(scenarios: Sequence[Scenario]) -> bool:
    """As the engine's own tables do."""
    return any(scenario.financing or scenario.members.have_whole_lives for scenario in scenarios)


def _stating_financing(keep: Keep, scenario: Scenario, together: Sequence[Scenario]) -> Keep:
    """If any scenario's members have that column, all must, since they share a file."""
    if not _states_financing(together):
        return keep

    def keep_with_column(rows: pa.Table) -> None:
        if "financing" not in rows.column_names:
            ways = pa.repeat(scenario.financed_by, len(rows))
            rows = rows.add_column(rows.num_columns - 1, "financing", ways)
        keep(rows)

    return keep_with_column


def _cells(results: Sequence[Result]) -> pd.DataFrame:
    if _states_financing([result.scenario for result in results]):
        return pd.concat(map(_cells_with_financing, results))
    return pd.concat(result.cells for result in results)


def _cells_with_financing(result: Result) -> pd.DataFrame:
    cells = result.cells.drop(columns="data_origin")
    return cells.assign(financing=result.scenario.financed_by, data_origin=result.provenance.origin)


def _money_by_financing(cases: Sequence[Case]) -> pd.DataFrame:
    cells = pd.concat(_cells_with_financing(result) for case in cases for result in case.results)
    keys = ["scenario", "financing", "birth_year", "quintile", "members"]
    money = [name for name in measures_in(cells.columns) if name.endswith("_krw")]
    return cells[[*keys, *money, "discounting", "data_origin"]]
