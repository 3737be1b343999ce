"""The fund in a budget office's terms: present values, liabilities and a reform's yearly cost."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from kpension.fund.projection import FundResult
from kpension.report.contents import appendix
from kpension.report.contents.fund_findings import under
from kpension.report.document import Block, Heading, Section, Table, Text, slug
from kpension.report.finances import Finances
from kpension.report.measures import under_financing
from kpension.report.words import Words, phrases
from kpension.scenario.description import frame_attrs

_TRILLION = 1e12
_AMOUNTS = ("pv_benefits_krw", "pv_contributions_krw", "unfunded_krw", "accrued_liability_krw")
_RATES = ("rate_gap", "mean_discount_rate")


def _indicator_findings(finances: Finances, say: Words) -> Iterator[str]:
    """Of the baseline, if its indicators are wanted."""
    for result in finances.indicated[:1]:
        row = result.indicators.iloc[0]
        has_gap = row["unfunded_krw"] >= _TRILLION / 2
        unfunded = say(
            "finding.indicators" if has_gap else "finding.no_gap",
            scenario=_title(result, say),
            years=row["horizon_years"],
            unfunded=say.trillions(row["unfunded_krw"]),
            rate=100 * row["mean_discount_rate"],
        )
        sentences = [unfunded]
        if has_gap and row["rate_gap"] > 0:
            points = 100 * row["rate_gap"]
            sentences.append(say("finding.rate_gap", points=points, year=row["first_year"]))
        if not np.isnan(accrued := row["accrued_liability_krw"]):
            sentences.append(say("finding.accrued", accrued=say.trillions(accrued)))
        yield " ".join(sentences)


def indicator_blocks(finances: Finances, say: Words) -> Iterator[Block]:
    """If the indicators are wanted."""
    if finances.indicated:
        yield Heading(say("heading.indicators"))
        yield from map(Text, _indicator_findings(finances, say))
        yield _indicators(finances, say)
        yield from (Text(say("text.indicators")), Text(say("text.accrued")))


def costs_section(finances: Finances, say: Words) -> Iterator[Section]:
    """If there are reforms."""
    if not (pairs := finances.reforms_and_baselines):
        return
    blocks: list[Block] = [Text(" ".join(_budget_finding(*pair, say) for pair in pairs))]
    blocks += [_costs(place, *pair, say) for place, pair in enumerate(pairs)]
    blocks.append(Text(say("text.costs")))
    switch = appendix.scenario_switch([reform.scenario for reform, _ in pairs], say)
    yield Section(say("heading.costs"), blocks, [replace(switch, chosen="0")])


def _budget_finding(reform: FundResult, baseline: FundResult, say: Words) -> str:
    """The year in which a reform costs or saves the budget most."""
    costs = reform.against(baseline)
    percent_of_gdp = 100 * costs["budget_cost_share_of_gdp"].fillna(0).to_numpy()
    row = np.abs(percent_of_gdp).argmax()
    largest, year = percent_of_gdp[row], costs["year"].iloc[row]
    kind = "none" if round(largest, 2) == 0 else "cost" if largest > 0 else "saving"
    opening = under(reform.scenario, say, baseline.scenario)
    return say(f"budget.{kind}", under=opening, share=abs(largest), year=year)


def _indicators(finances: Finances, say: Words) -> Table:
    rows = pd.concat((result.indicators for result in finances.indicated), ignore_index=True)
    years = rows["first_year"].astype(str) + "\u2013" + rows["last_year"].astype(str)
    amounts = {say(f"indicator.{name}"): rows[name] / _TRILLION for name in _AMOUNTS}
    rates = {say(f"indicator.{name}"): 100 * rows[name] for name in _RATES}
    titles = [_title(result, say) for result in finances.indicated]
    shown = pd.DataFrame(
        {say("word.scenario"): titles, say("indicator.years"): years, **amounts, **rates}
    )
    decimals = dict.fromkeys(amounts, 0) | dict.fromkeys(rates, 2)
    caption, unit = say("table.indicators"), say("unit.trillions")
    return Table("indicators", caption, shown, unit, decimals, origin=finances.origin)


def _costs(place: int, reform: FundResult, baseline: FundResult, say: Words) -> Table:
    costs = reform.against(baseline).dropna(axis=1, how="all")
    columns = {say("axis.year"): costs["year"]}
    decimals = {}
    for name in (name for name in costs if f"cost.{name}" in phrases()):
        is_won = str(name).endswith("_krw")
        columns[say(f"cost.{name}")] = costs[name] / _TRILLION if is_won else 100 * costs[name]
        decimals[say(f"cost.{name}")] = 1 if is_won else 2

    # A budget office looks at the first five years one by one.
    years = costs["year"].to_numpy()
    short = (years < years[0] + 5) | (years % 10 == 0) | (years == years[-1])
    titles = {"scenario": _title(reform, say), "baseline": baseline.scenario.title(say.lang)}
    return Table(
        f"{slug(place, reform.scenario.name)}-costs",
        say("table.costs", **titles),
        pd.DataFrame(columns),
        say("unit.costs"),
        decimals,
        short.tolist(),
        {"scenario": str(place)},
        reform.origin,
    )


def _title(result: FundResult, say: Words) -> str:
    """A projection follows the law, unless it says that it is financed."""
    title = result.scenario.title(say.lang)
    if not result.scenario.financing:
        return title
    return under_financing(title, frame_attrs([result.scenario]), say)
