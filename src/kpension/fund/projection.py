"""From a scenario to its scheme's yearly figures and milestones."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.fund import ledger
from kpension.fund.accounts import accounts
from kpension.fund.ledger import Flows
from kpension.fund.models import ProjectedYear, flows_of
from kpension.fund.national.inputs import CONTRIBUTION_AGES, inputs_named
from kpension.fund.national.service import SERVICE, service
from kpension.law.national import FIRST_YEAR
from kpension.population.ages import AGES
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.naming import FundScenario
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

ORIGIN = "approximation"
NOTE = "The projection approximates the official models from their published figures."
_LEADING = (
    "insured",
    "pensioners",
    "contributions_krw",
    "benefits_krw",
    "investment_krw",
    "admin_krw",
    "fund_krw",
)


@dataclass(frozen=True, eq=False, repr=False)
class FundResult:
    """`yearly` has a row a year in nominal won, and `milestones` one row."""

    scenario: Scenario
    flows: Flows
    investment: Floats
    # The fund, or below zero the shortfalls added up without interest.
    position: Floats

    @classmethod
    def of(cls, scenario: Scenario, flows: Flows) -> "FundResult":
        return cls(scenario, flows, *ledger.kept(flows, scenario.economy))

    @cached_property
    def figures(self) -> dict[str, Floats]:
        """The columns of `yearly`, with a fund that goes on below zero."""
        flows, position = self.flows, self.position
        columns = {**flows.columns, "investment_krw": self.investment, "fund_krw": position}
        columns = {name: columns[name] for name in _LEADING} | columns
        if "subsidy_krw" in columns:
            return columns
        columns |= {
            "balance_krw": flows.net + self.investment,
            "shortfall_krw": np.maximum(-position, 0),
            "paygo_cost_rate": columns["benefits_krw"] / columns["contribution_base_krw"],
            "reserve_ratio": np.append(flows.opening_fund, position[:-1]) / flows.outgo,
            "dependency_ratio": columns["old_age_pensioners"] / columns["insured"],
        }
        if flows.deflator is not None:
            names = "contributions", "benefits", "investment", "balance", "fund"
            return columns | {
                f"{n}_2000_prices_krw": columns[f"{n}_krw"] / flows.deflator for n in names
            }
        return columns | {
            f"{n}_share_of_gdp": columns[f"{n}_krw"] / columns["gdp_krw"]
            for n in ("benefits", "fund")
        }

    @cached_property
    def yearly(self) -> pd.DataFrame:
        columns = dict(self.figures)
        if self.scenario.fund.model == "national":
            spent = np.append(self.flows.opening_fund, self.position[:-1]) < 0
            columns["fund_krw"] = np.where(spent & (self.position < 0), np.nan, self.position)
            columns["fund_share_of_gdp"] = np.where(
                self.position < 0, np.nan, columns["fund_share_of_gdp"]
            )
        if "reserve_ratio" in columns:
            columns["reserve_ratio"] = np.maximum(columns["reserve_ratio"], 0)
        return self._marked(pd.DataFrame({"year": self.flows.years} | columns))

    @cached_property
    def turning_points(self) -> dict[str, float]:
        found = ledger.milestones(self.flows, self.investment, self.position)
        columns = self.flows.columns
        if "subsidy_krw" in columns:
            found["first_deficit_year"] = ledger.first(self.flows.years, columns["subsidy_krw"] > 0)
        crossed = ledger.first(self.flows.years, columns["pensioners"] > columns["insured"])
        return found | {"crossover_year": crossed, "last_year": self.flows.years[-1]}

    @property
    def milestones(self) -> pd.DataFrame:
        """Blank years are not reached by `last_year`. Pensioners pass members at the crossover."""
        row = milestone_rows([self.turning_points])
        return self._marked(
            row.assign(peak_prices="nominal" if self.flows.deflator is None else "2000")
        )

    @property
    def accounts(self) -> pd.DataFrame:
        """The flows by birth cohort, in present value. The last row is the sum of the others."""
        rows = self._marked(
            accounts(self._national(), self.scenario.economy, self.investment, self.position)
        )
        rows.insert(rows.shape[1] - 1, "discounting", discounting([self.scenario], "en"))
        rows.attrs |= frame_attrs([self.scenario]) | {"valued_at": int(self.flows.years[0]) - 1}
        return rows

    @property
    def population(self) -> pd.DataFrame:
        """By year, sex and age. Only the National Pension model has one."""
        people = self._national().details["people"][self.flows.years - FIRST_YEAR]
        names = ["year", "sex", "age"]
        index = pd.MultiIndex.from_product([self.flows.years, SEXES, AGES], names=names)
        return self._marked(pd.DataFrame({"persons": people.ravel()}, index).reset_index())

    @property
    def service(self) -> pd.DataFrame:
        """The share of each cohort with each number of years paid at 60."""
        last_year = int(self._national().years[-1])
        found = service(inputs_named(self.scenario.fund.inputs), last_year)
        names = ["birth_year", "sex", "years"]
        index = pd.MultiIndex.from_product([found.cohorts, SEXES, SERVICE], names=names)
        rows = pd.DataFrame({"share": found.distribution.ravel()}, index).reset_index()
        known = (rows["share"] > 0) & (rows["birth_year"] + CONTRIBUTION_AGES[-1] <= last_year)
        return self._marked(rows[known].reset_index(drop=True))

    def _national(self) -> Flows:
        if self.scenario.fund.model != "national":
            raise InputError(f"{self.scenario.name}: only the National Pension model has this")
        return self.flows

    def _marked(self, rows: pd.DataFrame) -> pd.DataFrame:
        rows.insert(0, "scenario", self.scenario.name)
        rows = rows.assign(data_origin=ORIGIN)
        rows.attrs = {"labels": frame_attrs([self.scenario])["labels"]}
        return rows

    def __repr__(self) -> str:
        points = self.turning_points
        facts = ", ".join(f"{k} {v:.0f}" for k, v in points.items() if "year" in k and v > 0)
        if (share := self.figures.get("subsidy_share_of_gdp")) is not None:
            facts = f"a subsidy of {share[-1]:.2%} of GDP in {points['last_year']}"
        return f"<FundResult of {self.scenario.name!r}: {facts}>\n{NOTE}"

    def _repr_html_(self) -> str:
        shown = [*_LEADING[:4], "subsidy_krw"] if "subsidy_krw" in self.figures else list(_LEADING)
        rows = self.yearly.set_index("year")[shown].loc[lambda rows: rows.index % 10 == 0]
        rows = rows.div([1e12 if "krw" in str(name) else 1e6 for name in rows])
        table = rows.rename(columns=lambda n: n.removesuffix("_krw")).to_html(
            float_format="{:,.1f}".format, na_rep=""
        )
        summary = escape(repr(self)[1:].replace(">\n", ". "))
        return f"<p>{summary}</p><p>In millions of people and trillions of won:</p>{table}"


def milestone_rows(points: Sequence[dict[str, float]]) -> pd.DataFrame:
    """With whole years, which can be blank."""
    rows = pd.DataFrame(points)
    return rows.astype(dict.fromkeys(rows.filter(like="year").columns, "Int64"))


@checked
def project_fund(scenario: FundScenario, *, until: ProjectedYear | None = None) -> FundResult:
    """Project the scheme of the scenario's base, to its own last year unless told `until` when."""
    flows = flows_of(scenario, until)
    for notice in flows.notices:
        logging.getLogger("kpension").warning(notice)
    return FundResult.of(scenario, flows)
