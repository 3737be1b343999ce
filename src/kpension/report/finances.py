"""All that a report computes of a scheme's finances, before it is put into words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import msgspec
import pandas as pd

from kpension.experiments.reconciling import reconcile
from kpension.experiments.stochastic.paths import MOST_PATHS, FundPaths, simulate_fund
from kpension.files.arguments import Seed, Within, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.models import check_projectable
from kpension.fund.projection import FundResult
from kpension.lifetime.civil_servant import civil_service_lifetime
from kpension.lifetime.comparable import reject_repeated_names
from kpension.lifetime.scope import ScopeOptions
from kpension.panel.careers import Careers
from kpension.report.financing import Closing, projected_with_closings
from kpension.scenario.civil.settings import BEFORE_2015
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario

PathsIfAny = Annotated[int, Within(0, limit=MOST_PATHS)]


class FundOptions(msgspec.Struct, frozen=True):
    until: int | None = None
    paths: Annotated[int, msgspec.Meta(ge=0)] = 0
    accounts: bool = False
    indicators: bool = False


@dataclass(frozen=True)
class Finances:
    """The first of `results` is the baseline. `gaps` sets each one's accounts beside lifetimes.

    `closings` set the gap unpaid beside the gap closed. There are none unless a fund runs out.
    """

    results: Sequence[FundResult]
    notices: Sequence[str] = ()
    paths: Sequence[FundPaths] = ()
    gaps: Sequence[pd.DataFrame] = ()
    civil_lifetimes: pd.DataFrame | None = None
    closings: Sequence[Closing] = ()
    # They take seconds for a fund that is summed from people.
    with_indicators: bool = False

    @property
    def scenarios(self) -> list[Scenario]:
        return [result.scenario for result in self.results]

    @property
    def unpaid(self) -> list[FundResult]:
        """`results` under the law as it stands, even if a financing was asked for."""
        by_name = {closing.financed.name: closing.unpaid for closing in self.closings}
        return [by_name.get(result.scenario.name, result) for result in self.results]

    @property
    def featured(self) -> int:
        """The place of the scenario to describe in full: the only reform, or else the baseline."""
        return int(len(self.results) == 2)

    @property
    def origin(self) -> str:
        """What a table of all the projections says of itself."""
        return " / ".join(dict.fromkeys(result.origin for result in self.results))

    @property
    def milestones(self) -> pd.DataFrame:
        return pd.concat((result.milestones for result in self.results), ignore_index=True)

    @property
    def indicated(self) -> list[FundResult]:
        """The results whose indicators are shown."""
        national = [one for one in self.results if one.scenario.fund.model == "national"]
        return national if self.with_indicators else []

    @property
    def reforms_and_baselines(self) -> list[tuple[FundResult, FundResult]]:
        """Each against the first that is projected alike, since other differences are no cost."""
        baselines: dict[object, FundResult] = {}
        pairs = []
        for result in self.results:
            fund = result.scenario.fund
            how = fund.model, fund.projection, fund.mode, result.flows.years[0]
            if (baseline := baselines.setdefault(how, result)) is not result:
                pairs.append((result, baseline))
        return pairs

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tidy tables, by the names of their files."""
        frames = {
            "fund": [result.yearly for result in self.results],
            "milestones": [self.milestones],
            "indicators": [result.indicators for result in self.indicated],
            "costs": [reform.against(baseline) for reform, baseline in self.reforms_and_baselines],
            "fan": [paths.fan for paths in self.paths],
            "paths": [paths.milestones for paths in self.paths],
            "sources": [paths.sources for paths in self.paths],
            "accounts": [result.accounts for result in self.results] if self.gaps else [],
            "accounts_and_lifetimes": list(self.gaps),
            "lifetimes": [] if self.civil_lifetimes is None else [self.civil_lifetimes],
        }
        tables = {name: pd.concat(rows) for name, rows in frames.items() if rows}
        tables["fund"]["data_origin"] = tables["fund"].pop("data_origin")
        return tables

    def by_model(self) -> dict[str, "Finances"]:
        models = dict.fromkeys(str(scenario.fund.model) for scenario in self.scenarios)
        return {
            model: replace(
                self,
                results=[r for r in self.results if r.scenario.fund.model == model],
                civil_lifetimes=self.civil_lifetimes if model == "civil_service" else None,
                closings=self.closings if model == "national" else (),
            )
            for model in models
        }


def finances(
    scenarios: Sequence[Scenario],
    options: FundOptions,
    seed: int = 0,
    careers: Careers | None = None,
    scope: ScopeOptions | None = None,
) -> Finances:
    accepted("paths", options.paths, PathsIfAny)
    accepted("seed", seed, Seed)
    reject_repeated_names(scenarios)
    results, closings, unfinanceable = projected_with_closings(scenarios, options.until)
    for scenario in scenarios if options.paths or options.accounts else ():
        if scenario.fund.model != "national":
            raise InputError(
                message(
                    "{name}: only the National Pension has paths and accounts", name=scenario.name
                )
            )
    notices = [
        notice
        for one in results
        for notice in (*one.flows.notices, *_apart(one.scenario, scenarios))
    ]
    found = Finances(results, [*notices, *unfinanceable], closings=closings)
    if options.accounts:
        assert careers is not None
        found = replace(found, gaps=[reconcile(careers, one, **scope or {}) for one in scenarios])
    if options.paths:
        paths = [
            simulate_fund(one, paths=options.paths, seed=seed, until=options.until)
            for one in scenarios
        ]
        found = replace(found, paths=paths)
    if civil := [one for one in scenarios if one.fund.model == "civil_service"]:
        found = replace(found, civil_lifetimes=civil_service_lifetime(*_of_distinct_laws(civil)))
    return found


def where_projectable(scenarios: Sequence[Scenario]) -> Finances | None:
    """For a lifetime report, which goes on without any scenario that has no projection."""
    kept = []
    notices: list[str] = []
    for scenario in scenarios if scenarios[0].fund.model else ():
        try:
            check_projectable(scenario)
            kept.append(scenario)
        except InputError as error:
            notices.append(message("Left out of the fund's results: {error}.", error=error))
    if not kept:
        return Finances([], notices) if notices else None
    found = finances(kept, FundOptions())
    return replace(found, notices=[*notices, *found.notices])


def _apart(scenario: Scenario, scenarios: Sequence[Scenario]) -> list[str]:
    first = next(one for one in scenarios if one.fund.model == scenario.fund.model)
    if first.first_projected_year == scenario.first_projected_year:
        return []
    return [
        message(
            "{name} rests on {base} and {first} on {first_base}, "
            "so they differ in their assumptions too.",
            name=scenario.name,
            base=scenario.base,
            first=first.name,
            first_base=first.base,
        )
    ]


def _of_distinct_laws(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """With the law before 2015 first. Each is named after the simplest scenario that has it."""
    distinct: list[Scenario] = []
    for scenario in (load_scenario(BEFORE_2015), *scenarios):
        while scenario.parent and scenario.parent.civil_service.law == scenario.civil_service.law:
            scenario = scenario.parent
        law = scenario.civil_service.law
        if all(law != one.civil_service.law and scenario.name != one.name for one in distinct):
            distinct.append(scenario)
    return distinct
