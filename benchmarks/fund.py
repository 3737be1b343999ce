"""Projections and random paths, against working each one out in full with nothing kept."""

import sys
from dataclasses import dataclass, field, replace
from unittest.mock import patch

import numpy as np
from measuring import fastest, measured, verdict

import kpension as kp
from kpension.experiments.stochastic.draws import batches
from kpension.experiments.stochastic.volatility import past_volatility
from kpension.fund.national.members import membership
from kpension.fund.national.model import national_flows
from kpension.fund.national.service import service
from kpension.fund.projection import depletion_time
from kpension.fund.shocks import Rescaling, Shocks, shocked
from kpension.law.national import FIRST_YEAR
from kpension.population.components import PopulationShock
from kpension.population.headcounts import projected
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.variants import Variant

CHECKED_PATHS = 5
SOURCES = ("wages", "prices", "mortality", "fertility", "migration")


@dataclass(frozen=True)
class DeathsOfPath(Variant):
    """One path's death rates, in the form in which whole lives take a low or high variant's."""

    shock: PopulationShock = field(compare=False)

    def applied_to(self, table):
        ratio = _in_years(self.shock.death_ratio, table.years)
        of_sex = ratio[:, SEXES.index(table.sex)] if np.ndim(ratio) else ratio
        return replace(table, rates=table.rates * of_sex)


def _in_years(values, years):
    return values.take(years - FIRST_YEAR, axis=0, mode="clip") if np.ndim(values) else values


def in_full(central: kp.FundResult, shocks: Shocks, path: int, name: str) -> kp.FundResult:
    """One path, by the scenario's own model from the start."""
    medium, years, shock = central.scenario, central.flows.years, shocks.population_of(path)
    economy = replace(
        medium.economy,
        fund_return=shocked(medium.economy.fund_return, years, shocks.returns[path]),
        wage_growth=shocked(medium.economy.wage_growth, years, shocks.wages[path]),
        inflation=shocked(medium.economy.inflation, years, shocks.prices[path]),
    )
    scenario = replace(medium, economy=economy)
    if scenario.fund.projection == "cohorts":
        return kp.FundResult.of(scenario, national_flows(scenario, int(years[-1]), shock=shock))

    def population_of_path(_, last_year):
        every_year = np.arange(FIRST_YEAR, last_year + 1)
        parts = (_in_years(part, every_year) for part in vars(shock).values())
        return projected(medium, last_year, PopulationShock(*parts))

    deaths = DeathsOfPath(f"{name} {path}", years[0], shock)
    scenario = replace(scenario, mortality=replace(medium.mortality, variant=deaths))
    # No scenario can state a path's migrants by age, so they are handed to the people directly.
    with patch("kpension.population.residents.projected", population_of_path):
        return kp.project_fund(scenario)


def check_rescaling(scenario: kp.Scenario) -> float:
    """Prints its largest errors under each source, and gives the seconds of a path in full."""
    central = kp.project_fund(scenario)
    rescaling = Rescaling(scenario, central.flows)
    batch = next(batches(central.flows.years, CHECKED_PATHS, 0, past_volatility()))
    by_source = {name: getattr(batch, name)() for name in SOURCES}
    by_source["all"] = batch.together([batch.returns(), *by_source.values()])

    print(f"{scenario.name}: rescaling's largest error in any year of {CHECKED_PATHS} paths")
    for name, shocks in by_source.items():
        errors, seconds = [], []
        for path, flows in enumerate(rescaling.flows(shocks)):
            taken, full = fastest(lambda: in_full(central, shocks, path, name), 1)  # noqa: B023
            quick = kp.FundResult.of(full.scenario, flows)
            paid, drawn = (
                flows.columns[column] / full.flows.columns[column] - 1
                for column in ("contributions_krw", "benefits_krw")
            )
            late = depletion_time(quick) - depletion_time(full)
            errors.append([np.abs(paid).max(), np.abs(drawn).max(), abs(late)])
            seconds.append(taken)
        paid, drawn, late = np.nanmax(errors, axis=0)
        print(f"  {name}: contributions {paid:.2%}, benefits {drawn:.2%}, depletion {late:.2f} y")
    return min(seconds)


def afresh(scenario: kp.Scenario) -> kp.FundResult:
    """Who pays, and for how long, depends on no reform, and is otherwise worked out once."""
    membership.cache_clear()
    service.cache_clear()
    return kp.project_fund(scenario)


def cohort_models() -> None:
    national, civil = kp.load_scenario("law2026"), kp.load_scenario("kdi2016")
    reform = national.reform("15%", contribution_rate={2035: 0.15})
    first, rows = fastest(lambda: afresh(national).yearly, 5)
    verdict(f"{len(rows)} years, afresh", first, "s", "at most", 0.2)
    later = fastest(lambda: kp.project_fund(reform).yearly, 5)[0]
    verdict("A reform of it", later, "s", "at most", 0.2)
    print(f"1,000 paths afresh would take {1000 * first:.0f} s")
    paths = fastest(lambda: kp.simulate_fund(national, paths=1000), 1)[0]
    verdict("1,000 random paths", paths, "s", "at most", 60)
    check_rescaling(national)
    verdict("Civil servants", fastest(lambda: kp.project_fund(civil).yearly)[0], "s", "at most", 2)


def built_in_people() -> None:
    """A new process, so that imports, the people and the central projection are all counted."""
    script = (
        "import time, kpension as kp; paths = kp.simulate_fund('current'); "
        "paths.fan, paths.sources; print(time.process_time())"
    )
    run = measured(sys.executable, "-c", script)
    label = f"1,000 random paths of the built-in people, in {run.peak_mib:.0f} MiB"
    verdict(label, run.seconds, "s", "at most", 20)
    print(f"  {float(run.output):.1f} s of it on a processor")
    one_path = check_rescaling(kp.load_scenario("current"))
    print(f"1,000 paths in full would take {1000 * one_path:,.0f} s, without their sources")
    check_rescaling(kp.load_scenario("automatic_adjustment"))


if __name__ == "__main__":
    cohort_models()
    built_in_people()
