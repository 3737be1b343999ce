"""Who pays once a fund is empty: the two cases that a report sets side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from kpension.experiments.financing import with_financing
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.ledger import Flows
from kpension.fund.models import flows_and_long_run, flows_of
from kpension.fund.projection import FundResult
from kpension.scenario.financing import Way
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario, unfinanced

# What stands beside the unpaid case, unless another way is asked for.
USUAL_WAY: Way = "contributions"


@dataclass(frozen=True)
class Closing:
    """One scenario's projection with the gap unpaid, and the same scenario with it closed."""

    unpaid: FundResult
    financed: Scenario

    @property
    def depletion_year(self) -> int | None:
        """It can be after the projection's last year. None if the fund never runs out."""
        assert self.financed.financing
        return self.financed.financing.depletion_year

    @property
    def rates(self) -> "pd.Series[float]":
        """The contribution rate with the gap closed, by year."""
        law = self.financed.law
        rates = law.at("contribution_rate", self._years) + law.financing_rate.at(self._years)
        return pd.Series(rates, self._years)

    @property
    def cuts(self) -> "pd.Series[float]":
        """The share of benefits that is not paid with the gap closed, by year."""
        return pd.Series(1 - self.financed.law.financing_factor.at(self._years), self._years)

    @property
    def gaps(self) -> "pd.Series[float]":
        """What each projected year adds to the unpaid shortfall, as a share of GDP."""
        figures = self.unpaid.figures
        added = np.diff(figures["shortfall_krw"], prepend=0)
        return pd.Series(added / figures["gdp_krw"], self.unpaid.flows.years)

    @property
    def _years(self) -> np.ndarray:
        return np.arange(self.financed.first_projected_year, LATEST_YEAR + 1)


def financed_as_asked(scenarios: Sequence[Scenario], way: Way | None) -> list[Scenario]:
    """Under their own names and labels. Without a way they stay as they are."""
    return [with_financing(scenario, way) if way else scenario for scenario in scenarios]


def projected_with_closings(
    scenarios: Sequence[Scenario], until: int | None
) -> tuple[list[FundResult], list[Closing], list[str]]:
    """Each one's projection; the closings, if any fund runs out; and why some cannot be closed."""
    results, closings = [], []
    notices: list[str] = []
    for scenario in scenarios:
        if scenario.financing:
            flows, long_run = flows_of(scenario, until), None
        else:
            flows, long_run = flows_and_long_run(scenario, until)
        results.append(FundResult.of(scenario, flows))
        try:
            if scenario.fund.model == "national":
                closings.append(_closing_of(results[-1], long_run))
        except InputError as error:
            notices.append(message("Shown only with the gap unpaid: {error}.", error=error))
    any_runs_out = any(closing.depletion_year for closing in closings)
    return results, closings if any_runs_out else [], notices


def _closing_of(result: FundResult, long_run: Flows | None) -> Closing:
    scenario = result.scenario
    if not scenario.financing:
        return Closing(result, with_financing(scenario, USUAL_WAY, long_run))
    unpaid = unfinanced(scenario)
    flows = flows_of(unpaid, until=int(result.flows.years[-1]))
    return Closing(FundResult.of(unpaid, flows), scenario)
