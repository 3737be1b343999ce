"""The fund from its flows, and the years at which it turns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.careers import Careers
from kpension.scenario.economy import Economy

# As a share of a year's outgo.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class CellFlows:
    """People and nominal won a year, year by sex by age, the years before the projection too."""

    years: Integers
    people: Floats
    contributions: Floats
    # Benefits are known only from the year of the opening stocks.
    benefit_years: Integers
    benefits: Floats
    old_age: Floats


@dataclass(frozen=True)
class Flows:
    """What a model gives: one value a year in each column, in nominal won.

    `columns` have at least insured, pensioners, contributions_krw, benefits_krw and admin_krw. With
    a `deflator` the peak is sought at constant prices. Only a model that knows them has `cells`.
    """

    years: Integers
    columns: Mapping[str, Floats]
    opening_fund: float = 0.0
    deflator: Floats | None = None
    cells: CellFlows | None = None
    notices: tuple[str, ...] = ()
    # Year of the refund by year of the payment: what a rate that is higher by 1 adds to refunds.
    refunds_per_rate: Floats | None = None
    # Whom they were summed from, if from anyone.
    careers: Careers | None = None
    # The parts of the state's subsidy that move with benefits, and with contributions.
    credit_subsidy: Floats | float = 0.0
    contribution_subsidy: Floats | float = 0.0

    @property
    def outgo(self) -> Floats:
        """Benefits + administration."""
        return self.columns["benefits_krw"] + self.columns["admin_krw"]

    @property
    def subsidy(self) -> Floats:
        """What the state pays in, which any scheme's model may give."""
        none = np.zeros(len(self.years))
        return self.columns.get("subsidy_krw", self.columns.get("state_subsidy_krw", none))

    @property
    def net(self) -> Floats:
        """Contributions - outgo + subsidy: the balance before investment income."""
        return self.columns["contributions_krw"] - self.outgo + self.subsidy

    def up_to(self, last_year: int) -> "Flows":
        """Without the later years. Every array here has the year first, and ends in the last."""
        dropped = int(self.years[-1]) - last_year

        def earlier(values: Any) -> Any:
            return values[: len(values) - dropped] if isinstance(values, np.ndarray) else values

        flows = Flows(**{name: earlier(values) for name, values in vars(self).items()})
        cells = self.cells and CellFlows(*map(earlier, vars(self.cells).values()))
        columns = {name: earlier(values) for name, values in self.columns.items()}
        refunds = flows.refunds_per_rate
        square = None if refunds is None else refunds[:, : len(refunds)]
        return replace(flows, columns=columns, cells=cells, refunds_per_rate=square)

    def at_peak_prices(self, position: Floats) -> Floats:
        """The fund by year, in the money in which its peak is sought."""
        return position if self.deflator is None else position / self.deflator


@dataclass(frozen=True)
class Ledger:
    """One value a year, in nominal won.

    The `position` is the fund at the year's end, or below zero the shortfalls added up.
    """

    investment: Floats
    position: Floats


def keep_ledger(flows: Flows, economy: Economy, is_financed: bool = False) -> Ledger:
    """Only the fund at a year's start earns a return, and debt bears no interest.

        investment(t) = return(t) * max(position(t - 1), 0)
        position(t)   = position(t - 1) + net flow(t) + investment(t)

    An economy's `deficit_cut` comes off the return from the first year with a deficit on. A
    fund that `is_financed` comes to zero but for rounding, and that is dropped.
    """
    years = flows.years
    zeros = np.zeros(len(years))
    returns = economy.fund_return.at(years) if economy.fund_return else zeros
    cuts = economy.deficit_cut.at(years) if economy.deficit_cut else zeros

    investments = []
    positions = []
    position = flows.opening_fund
    has_had_deficit = False
    roundings = _ROUNDING * is_financed * flows.outgo
    for net, rate, cut, rounding in np.column_stack([flows.net, returns, cuts, roundings]).tolist():
        invested = max(position, 0.0)
        has_had_deficit = has_had_deficit or net + rate * invested < 0
        investment = (rate - cut * has_had_deficit) * invested
        position += net + investment
        position = 0.0 if abs(position) < rounding else position
        investments.append(investment)
        positions.append(position)
    return Ledger(investment=np.array(investments), position=np.array(positions))


def milestones(flows: Flows, ledger: Ledger) -> dict[str, float]:
    """The fund's peak, its first deficit after investment income, and its first year below zero.

    A year that is not reached is NaN, as is the peak of a fund that is still growing.
    """
    years = flows.years
    size = flows.at_peak_prices(ledger.position)
    peak = int(size.argmax())
    has_peaked = peak < len(years) - 1 and size[peak] > 0
    return {
        "peak_year": int(years[peak]) if has_peaked else np.nan,
        "peak_fund_krw": float(size[peak]) if has_peaked else np.nan,
        "first_deficit_year": first_year_of(flows.net + ledger.investment < 0, years),
        "depletion_year": first_year_of(ledger.position < 0, years),
    }


def first_year_of(is_reached: Booleans, years: Integers) -> float:
    """The first of the `years` in which it is so, or NaN."""
    return int(years[is_reached.argmax()]) if is_reached.any() else np.nan


def at_start_of_year(flows: Flows, ledger: Ledger) -> Floats:
    """The position with which each year opens."""
    return np.append(flows.opening_fund, ledger.position[:-1])
