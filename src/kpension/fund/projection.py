"""From a scenario to its scheme's yearly figures and milestones."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import Named, checked
from kpension.files.display import own_table
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.accounts import accounts
from kpension.fund.accrued import accrued_liability
from kpension.fund.costs import costs_of
from kpension.fund.figures import LEADING_COLUMNS, figures_of_any_scheme, figures_of_funded_scheme
from kpension.fund.indicators import HORIZON_YEARS, balance_of
from kpension.fund.ledger import (
    CellFlows,
    Flows,
    Ledger,
    at_start_of_year,
    first_year_of,
    keep_ledger,
    milestones,
)
from kpension.fund.models import ProjectedYear, flows_of, is_from_people, won_flows_of
from kpension.fund.national.inputs import inputs_named
from kpension.fund.national.service import service
from kpension.fund.people.service import service_at_60
from kpension.panel.careers import Careers
from kpension.population.ages import AGES
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.loading import scenario_beside
from kpension.scenario.naming import FundScenario
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario, unfinanced

ORIGIN = "approximation"
NOTE = message("The projection approximates the official models from their published figures.")
PEOPLE_NOTE = message(
    "The projection is the sum of synthetic people's lives, and is not an official one."
)
_OWN_NOTE = message("The projection is the sum of the careers that were given.")
_SHOWN_WITHOUT_FUND = ("insured", "pensioners", "contributions_krw", "benefits_krw", "subsidy_krw")


def _beside(reference: str | Path, earlier: list["FundResult"]) -> Scenario:
    return scenario_beside(reference, [result.scenario for result in earlier])


_Baseline = Annotated[Scenario, Named(_beside)]


@dataclass(frozen=True, eq=False, repr=False)
class FundResult:
    """A projection of a pension fund, as `project_fund` returns it.

    Start with `milestones` for the key years, and `yearly` for the whole path.

    Attributes:
        scenario: The `Scenario` that was projected.
    """

    scenario: Scenario
    flows: Flows
    ledger: Ledger

    @classmethod
    def of(cls, scenario: Scenario, flows: Flows) -> "FundResult":
        """These flows, with the ledger kept at the scenario's returns."""
        return cls(scenario, flows, keep_ledger(flows, scenario.economy, bool(scenario.financing)))

    @property
    def investment(self) -> Floats:
        """Each year's investment income, in nominal won."""
        return self.ledger.investment

    @property
    def position(self) -> Floats:
        """The fund at each year's end, or below zero the shortfalls added up without interest."""
        return self.ledger.position

    @cached_property
    def figures(self) -> dict[str, Floats]:
        """The columns of `yearly`, with a fund that goes on below zero."""
        if self._is_funded:
            return figures_of_funded_scheme(self.flows, self.ledger)
        return figures_of_any_scheme(self.flows, self.ledger)

    @cached_property
    def yearly(self) -> pd.DataFrame:
        """A DataFrame of members, pensioners, income, spending and the fund in each year.

        Money is in nominal won. The National Pension's `fund_krw` is blank after the year in which
        the fund runs out.
        """
        return self._marked(pd.DataFrame(self.figures_shown))

    @property
    def figures_shown(self) -> dict[str, np.ndarray]:
        """The numbers of `yearly`, by column."""
        columns = dict(self.figures)
        if self.scenario.fund.model == "national":
            ends_spent = self.position < 0
            starts_spent = at_start_of_year(self.flows, self.ledger) < 0
            columns["fund_krw"] = np.where(starts_spent & ends_spent, np.nan, self.position)
            share_of_gdp = columns["fund_share_of_gdp"]
            columns["fund_share_of_gdp"] = np.where(ends_spent, np.nan, share_of_gdp)
        if self._is_funded:
            columns["reserve_ratio"] = np.maximum(columns["reserve_ratio"], 0)
        return {"year": self.flows.years} | columns

    @cached_property
    def turning_points(self) -> dict[str, float]:
        """The figures of `milestones`, with NaN for a blank."""
        years = self.flows.years
        points = milestones(self.flows, self.ledger)
        if not self._is_funded:
            points["first_deficit_year"] = first_year_of(self.flows.subsidy > 0, years)
        financing = self.scenario.financing
        ran_out = financing and financing.depletion_year
        if ran_out and ran_out <= years[-1] and not points["depletion_year"] < ran_out:
            points["depletion_year"] = ran_out
        has_crossed = self.flows.columns["pensioners"] > self.flows.columns["insured"]
        points["crossover_year"] = first_year_of(has_crossed, years)
        points["last_year"] = years[-1]
        return points

    @property
    def milestones(self) -> pd.DataFrame:
        """A DataFrame of one row, with the years of the peak, the first deficit and depletion.

        `crossover_year` is the first year in which pensioners outnumber members. A year is blank if
        the event has not happened by `last_year`, the end of the projection.
        """
        row = milestone_rows([self.turning_points])
        peak_prices = "nominal" if self.flows.deflator is None else "2000"
        return self._marked(row.assign(peak_prices=peak_prices))

    @property
    def accounts(self) -> pd.DataFrame:
        """The generational accounts: a DataFrame of what each birth cohort pays in and draws.

        The amounts are present values at the start of the projection. The last row is the sum of
        the others.
        """
        rows = accounts(self.flows, self._cells(), self.ledger, self.scenario.economy)
        rows = self._marked(rows.assign(discounting=discounting([self.scenario], "en")))
        rows.attrs |= frame_attrs([self.scenario]) | {"valued_at": int(self.flows.years[0]) - 1}
        return rows

    @cached_property
    def indicators(self) -> pd.DataFrame:
        """A DataFrame of one row, which says how large the National Pension's gap is.

        `unfunded_krw` is the spending of the next 70 years that income and the opening fund do not
        cover. `rate_gap` is the rise in the contribution rate, from the first year on, that would
        cover it. `accrued_liability_krw` is the value of the benefits that people have already
        earned. All amounts are discounted to the start of the projection at the fund's return.
        """
        scenario, flows = self.scenario, self.flows
        if scenario.fund.model != "national":
            raise InputError(
                message(
                    "{name}: only the National Pension model has indicators", name=scenario.name
                )
            )
        first_year = int(flows.years[0])
        last_year = first_year + HORIZON_YEARS - 1
        figures = balance_of(flows_over_horizon(self), scenario.economy)
        mean_rate = figures.pop("mean_discount_rate")
        at_return = replace(scenario.economy, discount_rate="fund_return", discount_spread=0)
        valued = replace(scenario, economy=at_return)
        basis = {
            "accrued_liability_krw": accrued_liability(scenario, flows.careers),
            "first_year": first_year,
            "last_year": last_year,
            "horizon_years": HORIZON_YEARS,
            "mean_discount_rate": mean_rate,
            "discounting": discounting([valued], "en"),
        }
        row = self._marked(pd.DataFrame([figures | basis]))
        row.attrs |= frame_attrs([valued]) | {"base_year": first_year}
        return row

    @checked
    def against(self, baseline: "FundResult | _Baseline") -> pd.DataFrame:
        """Work out what this scenario costs the fund and the state's budget, beside a baseline.

        Args:
            baseline: Another `FundResult`, or a scenario. A scenario is projected over the same
                years, and from the same people, as this result.

        Returns:
            A DataFrame with a row for each year. Each figure is this result's less the baseline's,
            in nominal won and as a share of GDP. The totals are `fund_cost_krw` and
            `budget_cost_krw`, in which a saving is negative.
        """
        other = baseline.scenario if isinstance(baseline, FundResult) else baseline
        if other.fund.model and other.fund.model != self.scenario.fund.model:
            raise InputError(
                message(
                    "baseline: {name} has another model than {own}",
                    name=other.name,
                    own=self.scenario.name,
                )
            )
        if not isinstance(baseline, FundResult):
            until = max(int(self.flows.years[-1]), other.first_projected_year + 1)
            careers = self.flows.careers if is_from_people(other) else None
            baseline = project_fund(other, until=until, careers=careers)
        rows = pd.DataFrame(costs_of(self.flows, baseline.flows))
        if rows.empty:
            raise InputError(
                message(
                    "baseline: {name} shares no year with {own}",
                    name=other.name,
                    own=self.scenario.name,
                )
            )
        rows.insert(0, "baseline", other.name)
        rows = self._marked(rows)
        rows.attrs = {"labels": frame_attrs([other, self.scenario])["labels"]}
        return own_table(rows)

    @property
    def population(self) -> pd.DataFrame:
        """A DataFrame of the population by year, sex and age, for the National Pension only."""
        cells = self._cells()
        people = cells.people[np.isin(cells.years, self.flows.years)]
        names = ["year", "sex", "age"]
        index = pd.MultiIndex.from_product([self.flows.years, SEXES, AGES], names=names)
        return self._marked(pd.DataFrame({"persons": people.ravel()}, index).reset_index())

    @property
    def service(self) -> pd.DataFrame:
        """A DataFrame of how many years people have paid by age 60, for the National Pension only.

        Each row gives the `share` of one birth year and sex who have paid for that many `years`.
        """
        last_year = int(self._cells().years[-1])
        if self.flows.careers:
            return self._marked(service_at_60(self.flows.careers, last_year))
        served = service(inputs_named(self.scenario.fund.inputs), self.scenario.base, last_year)
        names = ["birth_year", "sex", "years"]
        index = pd.MultiIndex.from_product([served.cohorts, SEXES, served.paid_years], names=names)
        rows = pd.DataFrame({"share": served.distribution.ravel()}, index).reset_index()
        has_finished = rows["birth_year"] + served.ages[-1] <= last_year
        return self._marked(rows[has_finished & (rows["share"] > 0)].reset_index(drop=True))

    @property
    def origin(self) -> str:
        """What its tables say of themselves: an approximation, or else whose sum they are."""
        return self.flows.careers.provenance.origin if self.flows.careers else ORIGIN

    @property
    def note(self) -> str:
        """The same in a sentence."""
        if self.flows.careers is None:
            return NOTE
        return PEOPLE_NOTE if self.flows.careers.provenance.synthetic else _OWN_NOTE

    @property
    def _is_funded(self) -> bool:
        """The civil servants' scheme is not: the state pays each year's deficit."""
        return isinstance(self.scenario.scheme, NationalPension)

    def _cells(self) -> CellFlows:
        if self.flows.cells is None:
            raise InputError(
                message("{name}: only the National Pension model has this", name=self.scenario.name)
            )
        return self.flows.cells

    def _marked(self, rows: pd.DataFrame) -> pd.DataFrame:
        rows.insert(0, "scenario", self.scenario.name)
        if self.scenario.financing:
            rows = rows.assign(financing=self.scenario.financed_by)
        rows = rows.assign(data_origin=self.origin)
        rows.attrs = {"labels": frame_attrs([self.scenario])["labels"]}
        return own_table(rows)

    def _summary(self) -> str:
        points = self.turning_points
        if self._is_funded:
            years = {name: year for name, year in points.items() if name.endswith("_year")}
            facts = ", ".join(f"{name} {year:.0f}" for name, year in years.items() if year > 0)
        else:
            last_share = self.figures["subsidy_share_of_gdp"][-1]
            facts = f"a subsidy of {last_share:.2%} of GDP in {points['last_year']}"
        return f"FundResult of {self.scenario.name!r}: {facts}"

    def __repr__(self) -> str:
        return f"<{self._summary()}>\n{self.note}"

    def _repr_html_(self) -> str:
        shown = LEADING_COLUMNS if self._is_funded else _SHOWN_WITHOUT_FUND
        rows = self.yearly.set_index("year")[list(shown)]
        rows = rows[rows.index % 10 == 0]
        rows = rows.div([1e12 if name.endswith("_krw") else 1e6 for name in shown])
        rows = rows.rename(columns=lambda name: name.removesuffix("_krw"))
        table = rows.to_html(float_format="{:,.1f}".format, na_rep="")
        summary = escape(f"{self._summary()}. {self.note}")
        return f"<p>{summary}</p><p>In millions of people and trillions of won:</p>{table}"


def flows_over_horizon(result: FundResult) -> Flows:
    """Its flows for the indicators' 70 years. A shorter projection is run on that far."""
    flows = result.flows
    last_year = int(flows.years[0]) + HORIZON_YEARS - 1
    if flows.years[-1] < last_year:
        return flows_of(result.scenario, last_year, flows.careers)
    return flows


def depletion_time(result: FundResult) -> float:
    """The depletion year, plus the part of it that the fund lasts. It is infinite without one."""
    is_spent = result.position < 0
    if not is_spent.any():
        return np.inf
    row = is_spent.argmax()
    opening = at_start_of_year(result.flows, result.ledger)[row]
    return float(result.flows.years[row] + opening / (opening - result.position[row]))


def milestone_rows(points: Sequence[dict[str, float]]) -> pd.DataFrame:
    """A row for each projection's turning points, with whole years, which can be blank."""
    rows = pd.DataFrame(points)
    return rows.astype(dict.fromkeys(rows.filter(like="year").columns, "Int64"))


@checked
def project_fund(
    scenario: FundScenario, *, until: ProjectedYear | None = None, careers: Careers | None = None
) -> FundResult:
    """Project a pension fund year by year, to see when it runs out.

    Args:
        scenario: A `Scenario`, a built-in name or the path of a scenario file. Its base decides
            which scheme and which model are used.
        until: The last year to project. By default it is the base's own last year, which is 2100
            under "current".
        careers: Your own people, to add up in place of the built-in people. The scenario must have
            `projection = "people"`, as "current" does. Your people count by their weights, but the
            opening fund is still that of all Korea.

    Returns:
        A `FundResult`.
    """
    flows = flows_of(scenario, until, careers)
    for notice in flows.notices:
        logging.getLogger("kpension").warning(notice)
    return FundResult.of(scenario, flows)


def first_deficit_year(scenario: Scenario) -> int | None:
    """That of its milestones, if there is one by its base's last year."""
    scenario = unfinanced(scenario)
    flows = won_flows_of(scenario, scenario.fund.last_year)
    year = milestones(flows, keep_ledger(flows, scenario.economy))["first_deficit_year"]
    return None if np.isnan(year) else int(year)
