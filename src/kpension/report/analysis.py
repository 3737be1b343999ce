"""All that a lifetime report computes, before it is put into words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import pyarrow as pa

from kpension.benefits.readings import means_test_shares
from kpension.experiments.comparison import compare_results
from kpension.lifetime.comparable import are_comparable, check_values_careers
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from kpension.lifetime.simulation import Result, stream
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.panel.provenance import Provenance
from kpension.report.finances import Finances, where_projectable
from kpension.report.measures import typical_cohort
from kpension.scenario.description import discounting
from kpension.scenario.languages import Language
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Analysis:
    """All that was computed. The first result is the baseline's, and `cohort` serves as example."""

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

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tidy tables, in won and fractions, by the names of their files."""
        frames = {
            "cells": pd.concat(result.cells for result in self.results),
            "cells_at_fund_return": pd.concat(r.cells for r in self.alternatives)
            if self.alternatives
            else None,
            "changes": self.comparison,
            "sweep": self.sweep,
            "intervals": self.intervals,
            "cash_flows": self.flows,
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

    @property
    def example_year(self) -> int:
        """Where possible, a cohort with no blank or empty cell."""
        shown = self.results[0].table("members").count(axis=1)
        return self.cohort or typical_cohort(shown[shown == shown.max()].index.to_series())


def cohort_means(result: Result, measure: str) -> "pd.Series[float]":
    """Not for a cohort with a blank cell, which could be worked out from the whole."""
    cells, means = result.cells, result.table(measure, None)[measure]
    return means.mask(means.index.isin(cells["birth_year"][cells["members"].isna()]))


def analyse(
    careers: Careers,
    scenarios: Sequence[Scenario],
    scope: Scope,
    keep: Callable[[pa.Table], None] | None = None,
) -> Analysis:
    finances = where_projectable(scenarios)
    for scenario in scenarios:
        check_values_careers(scenario)
    if any(scenario.members.basic_pension for scenario in scenarios):
        # So that all have the same columns.
        scenarios = [_with_basic_pension(scenario) for scenario in scenarios]
    results = [stream(careers, scenario, scope, keep) for scenario in scenarios]
    notices = dict.fromkeys(notice for result in results for notice in result.notices)
    provenance, comparison = replace(results[0].provenance, notices=tuple(notices)), None
    if not all(are_comparable(scenarios[0], scenario) for scenario in scenarios):
        provenance = provenance.noting(
            "The scenarios are not compared: their bases differ in the year of their won."
        )
    elif len(results) > 1:
        comparison = compare_results(careers, results, scope)
    alternatives = _at_fund_return(careers, results, scope)
    return Analysis(careers, results, provenance, comparison, alternatives, finances)


def _with_basic_pension(scenario: Scenario) -> Scenario:
    members = replace(scenario.members, basic_pension=means_test_shares(scenario))
    return replace(scenario, scheme=NationalPension(scenario.law, members))


def _at_fund_return(careers: Careers, results: Sequence[Result], scope: Scope) -> list[Result]:
    """Where wage growth is the discount rate, the usual alternative, without the IRR."""
    chosen = [
        result
        for result in results
        if (economy := result.scenario.economy).discount_rate == "wage_growth"
        and economy.has_past_returns
        and are_comparable(results[0].scenario, result.scenario)
    ]
    if not chosen:
        return []
    scenarios = [
        replace(
            r.scenario.reform(r.scenario.name, discount_rate="fund_return"), label=r.scenario.label
        )
        for r in chosen
    ]
    sums = ValuedPeople.of(careers, scenarios[0], scope).sums(
        scenarios, ("quintile",), partial(value, irr=False)
    )
    return [
        replace(result, scenario=scenarios[at], sums=sums.of_scenario(at))
        for at, result in enumerate(chosen)
    ]
