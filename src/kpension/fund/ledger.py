"""The fund from its flows, and the years at which it turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.scenario.economy import Economy


@dataclass(frozen=True)
class Flows:
    """What a model gives, in nominal won.

    `columns` start with insured, pensioners, contributions_krw, benefits_krw and admin_krw. With a
    `deflator` the peak is sought at constant prices.
    """

    years: Integers
    columns: Mapping[str, Floats]
    opening_fund: float = 0.0
    deflator: Floats | None = None
    details: Mapping[str, Floats] = field(default_factory=dict)
    notices: tuple[str, ...] = ()

    @property
    def outgo(self) -> Floats:
        return self.columns["benefits_krw"] + self.columns["admin_krw"]

    @property
    def net(self) -> Floats:
        return self.columns["contributions_krw"] - self.outgo + self.columns.get("subsidy_krw", 0)

    def at_peak_prices(self, position: Floats) -> Floats:
        return position if self.deflator is None else position / self.deflator


def kept(flows: Flows, economy: Economy) -> tuple[Floats, Floats]:
    """Investment income and the closing position. Only the opening fund earns, and debt is free."""
    years = flows.years
    returns = economy.fund_return.at(years) if economy.fund_return else np.zeros(len(years))
    cuts = economy.deficit_cut.at(years) if economy.deficit_cut else np.zeros(len(years))
    position, shrinking, entries = flows.opening_fund, False, []
    for net, rate, cut in zip(flows.net.tolist(), returns.tolist(), cuts.tolist(), strict=True):
        invested = max(position, 0.0)
        shrinking = shrinking or net + rate * invested < 0
        income = (rate - cut * shrinking) * invested
        position += net + income
        entries.append((income, position))
    investment, closing = np.array(entries).T
    return investment, closing


def milestones(flows: Flows, investment: Floats, position: Floats) -> dict[str, float]:
    """A year that is not reached is NaN, as is the peak of a fund that is still growing."""
    years, size = flows.years, flows.at_peak_prices(position)
    peak = int(size.argmax())
    peaked = peak < len(years) - 1 and size[peak] > 0
    return {
        "peak_year": int(years[peak]) if peaked else np.nan,
        "peak_fund_krw": float(size[peak]) if peaked else np.nan,
        "first_deficit_year": first(years, flows.net + investment < 0),
        "depletion_year": first(years, position < 0),
    }


def first(years: Integers, reached: np.ndarray) -> float:
    return int(years[reached.argmax()]) if reached.any() else np.nan
