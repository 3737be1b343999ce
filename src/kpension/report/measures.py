"""How each measure is named, scaled and rounded for a reader."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.measures import ALL_MEASURES, LATER_PENSIONS, check_measure
from kpension.report.words import Words, phrases
from kpension.scenario.description import financing
from kpension.scenario.scenario import Scenario

# Older cohorts have few members, who paid for a few years only.
FIRST_FULL_COHORT = 1945
# Those near pension age, and those who will still be paying when the fund is empty.
OLD, YOUNG = 1970, 2020

# The kind of unit of each measure that is not wage-indexed won.
_KINDS = {
    "members": "people",
    "relative_income": "a_values",
    "contribution_years": "years",
    **dict.fromkeys(("monthly_pension_krw", *LATER_PENSIONS), "monthly_won"),
    "net_transfer_nominal_krw": "nominal_won",
    "benefit_cost_ratio": "times",
    "irr": "nominal_percent",
    "replacement_rate": "percent",
    "basic_pension_share": "percent",
    "life_expectancy": "exact_years",
    "life_expectancy_at_birth": "years",
    "contributions_at_claim_krw": "won_at_claim",
    "benefits_at_claim_krw": "won_at_claim",
    "backtest_sse": "ten_thousandths",
    "drift": "ten_thousandths",
    "covariance": "millionths",
    "peak_fund_krw": "trillions",
    "reserve_ratio": "years_of_spending",
    **dict.fromkeys(("service_at_60_male", "service_at_60_female"), "exact_years"),
    **dict.fromkeys(
        ("paygo_cost_rate", "required_contribution_rate", "dependency_ratio"), "percent"
    ),
    **{
        f"{name}_krw": "nominal_trillions"
        for name in ("fund", "contributions", "benefits", "investment", "income", "outgo")
    },
    **{f"{name}_krw": "nominal_trillions" for name in ("subsidy", "government_burden", "payroll")},
    "basic_pension_krw": "nominal_trillions",
}
# And of those that are known by their endings.
_ENDINGS = {
    "_year": "calendar_year",
    "_year_change": "whole_years",
    "_pct": "in_percent",
    "_share_of_gdp": "of_gdp",
    "_2000_prices_krw": "trillions_of_2000",
    "insured": "many_people",
    "pensioners": "many_people",
}
# Scale and decimals in English, and then in Korean.
_MONEY = (1e-6, 1), (1e-4, 0)
_SCALES = {
    "won": _MONEY,
    "nominal_won": _MONEY,
    "monthly_won": ((1e-3, 0), (1e-4, 1)),
    "won_at_claim": _MONEY,
    "exact_years": ((1, 2),) * 2,
    "ten_thousandths": ((1e4, 2),) * 2,
    "millionths": ((1e6, 6),) * 2,
    "people": ((1, 0),) * 2,
    "a_values": ((1, 2),) * 2,
    "years": ((1, 1),) * 2,
    "times": ((1, 2),) * 2,
    "nominal_percent": ((100, 2),) * 2,
    "percent": ((100, 1),) * 2,
    "in_percent": ((1, 1),) * 2,
    "of_gdp": ((100, 2),) * 2,
    "many_people": ((1e-6, 2), (1e-4, 0)),
    "years_of_spending": ((1, 1),) * 2,
    **dict.fromkeys(("calendar_year", "whole_years"), ((1, 0),) * 2),
    **dict.fromkeys(("trillions", "nominal_trillions", "trillions_of_2000"), ((1e-12, 1),) * 2),
}


@dataclass(frozen=True)
class Display:
    title: str
    unit: str
    scale: float
    decimals: int

    @classmethod
    def of(
        cls, measure: str, say: Words, attrs: Mapping[Any, Any], change: bool = False
    ) -> "Display":
        """`attrs` are a result table's, and give the year of its won if they were kept."""
        check_measure(measure, ("members", *ALL_MEASURES))
        return cls.named(measure, say, attrs, change)

    @classmethod
    def named(
        cls, measure: str, say: Words, attrs: Mapping[Any, Any], change: bool = False
    ) -> "Display":
        endings = (kind for ending, kind in _ENDINGS.items() if measure.endswith(ending))
        kind = _KINDS.get(measure) or next(endings, "won")
        year = attrs.get("base_year") or say("unit.some_year")
        unit = "points" if change and kind.endswith("percent") else kind
        scale, decimals = _SCALES[kind][say.lang == "ko"]
        return cls(measure_title(measure, say), say(f"unit.{unit}", year=year), scale, decimals)

    @property
    def caption(self) -> str:
        return f"{self.title} ({self.unit})"

    def fitting(self, values: "pd.DataFrame | pd.Series[float]") -> "Display":
        """In 억원 where these values would run to five figures in 만원."""
        largest = np.nan_to_num(np.abs(values.to_numpy(float))).max(initial=0)
        if not self.unit.startswith("만원") or largest * self.scale < 10_000:
            return self
        unit = self.unit.replace("만원", "억원", 1)
        return replace(self, unit=unit, scale=self.scale / 10_000, decimals=2)

    def text(self, value: float) -> str:
        return "" if pd.isna(value) else f"{value * self.scale:z,.{self.decimals}f}"


def measure_title(measure: str, say: Words) -> str:
    """One without a name of its own is named after the measure that it is made from."""
    if f"measure.{measure}" in phrases():
        return say(f"measure.{measure}")
    for key in (key for key in phrases() if key.startswith("made_from.")):
        pattern = key.removeprefix("made_from.").replace("X", "(.+)")
        if found := re.fullmatch(pattern, measure):
            inner = f"{found[1]}_krw" if f"measure.{found[1]}_krw" in phrases() else found[1]
            return say(key, measure=measure_title(inner, say))
    raise InputError(message("measure: there is no chart of '{measure}'", measure=measure))


def scenario_title(name: str, attrs: Mapping[Any, Any], say: Words) -> str:
    return str(attrs.get("labels", {}).get(say.lang, {}).get(name, name))


def change_title(reform: str, display: Display, attrs: Mapping[Any, Any], say: Words) -> str:
    """It names the baseline, if the comparison whose `attrs` these are still knows it."""
    baseline = next(iter(attrs.get("labels", {}).get(say.lang, {}).values()), say("word.baseline"))
    # A financed scenario's label names its financing, which the reform's label has said already.
    financing = attrs.get("financing", {}).get(say.lang, "")
    baseline = baseline.removesuffix(f" ({financing})") if financing in reform else baseline
    return say("chart.gains", scenario=reform, measure=display.title, baseline=baseline)


def financing_of(scenario: Scenario, say: Words) -> str:
    """Who pays once its fund is empty, in a few words. It is empty without a fund."""
    return financing([scenario], say.lang)


def under_financing(title: str, attrs: Mapping[Any, Any], say: Words) -> str:
    """A title with the financing of the table whose `attrs` these are, unless it has it already."""
    words = attrs.get("financing", {}).get(say.lang, "")
    return title if words in title else say("word.financed", text=title, financing=words)


def typical_cohort(birth_years: "pd.Series[int]", near: int = 2000) -> int:
    """The one that examples are drawn from: by default, young enough for any reform to reach."""
    return int(min(birth_years.unique(), key=lambda year: (abs(year - near), year)))


def means_over_cells(
    rows: pd.DataFrame, measure: str, groups: list["pd.Series[Any]"]
) -> "pd.Series[float]":
    """Weighted by members. A group with a blank cell is blank, since it could give that away."""
    totals = pd.DataFrame({"total": rows[measure] * rows["members"], "members": rows["members"]})
    sums = totals.groupby(groups, sort=False).sum()
    has_a_blank = totals["total"].isna().groupby(groups, sort=False).any()
    return (sums["total"] / sums["members"]).mask(has_a_blank)
