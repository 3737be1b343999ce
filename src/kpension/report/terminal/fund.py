"""Tables of a scheme's finances."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from kpension.report.charts.finances import SHOWN
from kpension.report.finances import Finances
from kpension.report.measures import Display, measure_title
from kpension.report.terminal.text import (
    MOST_REFORMS,
    TextTable,
    key_heading,
    measure_caption,
    of_scenario,
    scenario_name,
    term,
    two_places,
)
from kpension.report.words import Words
from kpension.scenario.description import financing
from kpension.scenario.scenario import Scenario


def milestones_of_scenarios(finances: Finances, say: Words) -> TextTable:
    names = [scenario_name(scenario, say) for scenario in finances.scenarios]
    return _milestones_table(finances.milestones, pd.DataFrame({term("scenario", say): names}), say)


def _milestones_table(rows: pd.DataFrame, labels: pd.DataFrame, say: Words) -> TextTable:
    dates = rows[["peak_year", "first_deficit_year", "depletion_year"]].astype("string").fillna("-")
    peak = rows["peak_fund_krw"].map(lambda won: "-" if pd.isna(won) else f"{won / 1e12:,.0f}")
    figures = pd.concat([peak.rename("peak_fund"), dates], axis=1)
    frame = labels.join(figures.rename(columns=lambda name: term(name, say)))
    in_prices_of_2000 = (rows["peak_prices"] == "2000").any()
    caption = say("terminal.milestones_of_2000" if in_prices_of_2000 else "terminal.milestones")
    return TextTable(caption, frame, labels.shape[1])


def fund_tables(finances: Finances, say: Words) -> Iterator[TextTable]:
    """Each model's main measure in every tenth year, and the milestones of those with a fund."""
    for model, of_model in finances.by_model().items():
        measure = SHOWN[model][0]
        # The unit says that it is a share of GDP, or at constant prices.
        amount = re.sub("_share_of_gdp|_2000_prices_krw", "_krw", measure)
        display = replace(Display.named(measure, say, {}), title=measure_title(amount, say))
        columns = {
            scenario_name(result.scenario, say): result.yearly.set_index("year")[measure]
            for result in of_model.results
        }
        values = pd.DataFrame(columns).dropna(how="all")
        if model == "national":
            # An empty fund is zero, and neither a blank nor the shortfall of its last year.
            values = values.fillna(0).clip(lower=0).where(values.ffill().notna())
        is_first_or_last = values.index.isin(values.index[[0, -1]])
        shown = values[is_first_or_last | (values.index % 10 == 0)]
        caption = measure_caption(display, say)
        if of_model.scenarios[0].financing:
            ways = financing(of_model.scenarios, say.lang)
            caption = say("terminal.financed", caption=caption, financing=ways)
        yield TextTable(caption, shown.map(display.text).reset_index(names=term("year", say)))
        if model != "civil_service":
            yield milestones_of_scenarios(of_model, say)


def fund_sweep_table(
    rows: pd.DataFrame, parameters: list[str], base: Scenario, say: Words
) -> TextTable:
    """Each reform's milestones or, for civil servants, who have no fund, its shares of GDP."""
    labels = rows[parameters].rename(columns=lambda key: key_heading(key, say))
    if base.fund.model == "civil_service":
        shares = (100 * rows.filter(like="_of_gdp")).map(two_places)
        frame = labels.join(shares.rename(columns=lambda name: _share_heading(name, say)))
        caption = say("terminal.shares_of_gdp", year=rows["year"][0])
    else:
        caption, frame, _ = _milestones_table(rows, labels, say)
    if len(rows) > MOST_REFORMS:
        caption = say("terminal.first_reforms", caption=caption, count=MOST_REFORMS)
    return TextTable(of_scenario(caption, base, say), frame[:MOST_REFORMS], len(parameters))


def _share_heading(column: str, say: Words) -> str:
    amount = column.removesuffix("_share_of_gdp")
    return measure_title(f"{amount}_krw", say) if say.lang == "ko" else amount
