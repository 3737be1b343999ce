"""Results as short tables of text, for a terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.fund.models import relevant_keys
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.civil.claim import pension_age
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.lifetime.cuts import some_cohorts
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.fitting.career_fit import CareerFit
from kpension.panel.provenance import Provenance
from kpension.report.analysis import Analysis
from kpension.report.charts.finances import SHOWN
from kpension.report.contents.appendix import assumed_from
from kpension.report.finances import Finances
from kpension.report.measures import Display, means_over_cells
from kpension.report.words import Words
from kpension.scenario.description import financing, in_words
from kpension.scenario.keys import DATED_CHOICES, INDEXED_AMOUNTS, KEYS
from kpension.scenario.scenario import Scenario

_MOST_REFORMS = 25
_BY_YEAR = "Law by year; the last row holds from then on"
_CIVIL_RULES = (
    "civil_contribution_rate",
    "civil_accrual_rate",
    "income_cap",
    "minimum_service",
    "indexed",
)
_EXAMPLE_HIRE = 2000


class TextTable(NamedTuple):
    caption: str
    frame: pd.DataFrame


def run_tables(analysis: Analysis) -> Iterator[tuple[str, TextTable]]:
    """Each scenario's net transfers, each reform's changes, the other rate's means, the fund."""
    for result in analysis.results:
        yield result.scenario.name, _cells_table(result.cells, "net_transfer_krw", "")
    if analysis.comparison is not None:
        changes = analysis.comparison.query("measure == 'net_transfer_krw'")
        against = f", change from {analysis.results[0].scenario.name}"
        for name, rows in changes.groupby("scenario", sort=False):
            rows.attrs = changes.attrs
            yield str(name), _cells_table(rows, "change", against)
    if (means := analysis.means_by_discounting()) is not None:
        display = _transfers(analysis.results[0].cells)
        text = _in_a_few_cohorts(means, display)
        text.columns = list(map(" at ".join, means.columns))
        caption = f"{display.caption}, by discount rate{_financing(analysis.results[0].cells)}"
        yield "", TextTable(caption, text.reset_index())
    if analysis.cases:
        yield from (("", table) for table in _financing_tables(analysis))
    if analysis.finances and analysis.finances.results:
        yield "", milestones_table(analysis.finances.milestones)


def _financing_tables(analysis: Analysis) -> Iterator[TextTable]:
    display = _transfers(analysis.results[0].cells)
    closed = Words("en")(f"closed.{analysis.cases[-1].way}")
    change = f", change from {analysis.results[0].scenario.name}"
    tables = {"": analysis.means_by_financing, change: analysis.changes_by_financing}
    for aside, values in tables.items():
        if values is not None:
            text = _in_a_few_cohorts(values, display)
            text.columns = list(map(", ".join, values.columns))
            caption = f"{display.caption}{aside}, with the gap unpaid and {closed}"
            yield TextTable(caption, text.reset_index())


def _in_a_few_cohorts(values: pd.DataFrame, display: Display) -> pd.DataFrame:
    born = values.index.to_numpy()
    rows = values[some_cohorts(born) & (born % 10 == 0 if len(born) > 60 else True)]
    return rows.map(display.text).rename_axis(index="born")


def _cells_table(cells: pd.DataFrame, column: str, aside: str) -> TextTable:
    display = _transfers(cells)
    table = cells.pivot(index="birth_year", columns="quintile", values=column)
    text = table[some_cohorts(table.index.to_numpy())].map(display.text).add_prefix("Q")
    frame = text.rename_axis(index="born", columns=None).reset_index()
    return TextTable(f"{display.caption}{aside}{_basis(cells)}", frame)


def _basis(rows: pd.DataFrame) -> str:
    rate = f", discounted at {rows['discounting'].iloc[0]}" if "discounting" in rows else ""
    return rate + _financing(rows)


def _financing(rows: pd.DataFrame) -> str:
    words = rows.attrs.get("financing", {}).get("en")
    return f" ({words})" if words else ""


def _transfers(rows: pd.DataFrame) -> Display:
    return Display.of("net_transfer_krw", Words("en"), rows.attrs)


def accuracy_table(accuracy: pd.DataFrame) -> TextTable:
    figures = accuracy.filter(regex="error|target|from").map(_two_places)
    frame = accuracy[["scenario", "measure", "cells", "unit"]].join(figures)
    return TextTable("Errors against the published cells", frame)


def set_aside_lines(provenance: Provenance) -> list[str]:
    def counted(number: int, unit: str) -> str:
        return f"{number:,} {unit if number > 1 else unit.replace('people', 'person').rstrip('s')}"

    return [f"{counted(number, unit)}: {reason}" for unit, reason, number in provenance.set_aside]


def fit_tables(fit: CareerFit) -> list[TextTable]:
    if dynamic_seed(fit.careers.provenance) is not None:
        return _dynamic_fit_tables(fit)
    coefficients = fit.coefficients.drop(columns="data_origin").set_index(["equation", "term"])
    statistics = fit.statistics.drop(columns="data_origin").set_index("equation").T
    return [
        TextTable(
            "Coefficients",
            coefficients.map(_figure, blank="")
            .replace({"estimate": {"": "omitted"}})
            .reset_index(),
        ),
        TextTable("Fit", statistics.map(_figure, blank="").reset_index(names="statistic")),
    ]


def _dynamic_fit_tables(fit: CareerFit) -> list[TextTable]:
    """The logits have too many terms for a screen."""
    income = fit.coefficients.query("equation == 'income'")
    statistics = fit.statistics.dropna(axis=1, how="all")
    return [
        figures_table(
            "Log income; the logits' coefficients are in coefficients.csv",
            income[["sex", "term", "estimate", "std_error"]],
        ),
        figures_table("Fit", statistics.drop(columns="data_origin")),
    ]


def figures_table(caption: str, rows: pd.DataFrame) -> TextTable:
    return TextTable(caption, rows.assign(**rows.select_dtypes(float).map(_figure, blank="")))


def sweep_table(rows: pd.DataFrame, parameters: list[str]) -> TextTable:
    """Each reform's mean net transfer in a few cohorts."""
    reforms, years = rows["scenario"].unique(), rows["birth_year"].unique()
    rows = rows[rows["scenario"].isin(reforms[:_MOST_REFORMS])]
    rows = rows[
        rows["birth_year"].isin(
            years[years % 20 == 0] if len(years) > 60 else years[:: len(years) // 6 + 1]
        )
    ]
    groups = [rows[column] for column in (*parameters, "birth_year")]
    means = means_over_cells(rows, "net_transfer_krw", groups).unstack().map(_transfers(rows).text)
    some = f", first {_MOST_REFORMS} reforms" if len(reforms) > _MOST_REFORMS else ""
    title = f"{_transfers(rows).caption} by birth year{some}{_basis(rows)}"
    return TextTable(title, means.rename_axis(columns=None).reset_index())


def solution_table(rows: pd.DataFrame) -> TextTable:
    figures = rows[["value", "target", "achieved"]].round(6).map(_figure, blank="")
    frame = (
        rows.filter(["birth_year", "year"])
        .dropna(axis=1)
        .join(figures)
        .rename(columns={"value": rows["parameter"][0]})
    )
    return TextTable(f"Where {rows['measure'][0]} hits its target{_basis(rows)}", frame)


def milestones_table(rows: pd.DataFrame, columns: Sequence[str] = ("scenario",)) -> TextTable:
    dates = rows[["peak_year", "first_deficit_year", "depletion_year"]].astype("string").fillna("-")
    peak = rows["peak_fund_krw"].map(lambda won: "-" if pd.isna(won) else f"{won / 1e12:,.0f}")
    frame = pd.concat([rows[list(columns)], peak.rename("peak_fund"), dates], axis=1)
    prices = " of 2000 for kihasa2001" * bool((rows["peak_prices"] == "2000").any())
    return TextTable(f"The fund, in trillion won{prices}; a dash is a year not reached", frame)


def fund_tables(finances: Finances) -> Iterator[TextTable]:
    """Each model's main measure in every tenth year, and the milestones of those with a fund."""
    for model, of_model in finances.by_model().items():
        measure = SHOWN[model][0]
        display = Display.named(measure, Words("en"), {})
        columns = {
            result.scenario.name: result.yearly.set_index("year")[measure]
            for result in of_model.results
        }
        values = pd.DataFrame(columns).dropna(how="all")
        is_first_or_last = values.index.isin(values.index[[0, -1]])
        shown = values[is_first_or_last | (values.index % 10 == 0)]
        caption = display.caption
        if of_model.scenarios[0].financing:
            caption += f" ({financing(of_model.scenarios, 'en')})"
        yield TextTable(caption, shown.map(display.text).reset_index())
        if model != "civil_service":
            yield milestones_table(of_model.milestones)


def fund_sweep_table(rows: pd.DataFrame, parameters: list[str], base: Scenario) -> TextTable:
    """Each reform's milestones or, for civil servants, who have no fund, its shares of GDP."""
    if base.fund.model == "civil_service":
        shares = (100 * rows.filter(like="_of_gdp")).map(_two_places)
        frame = rows[parameters].join(shares.rename(columns=lambda name: name.split("_share")[0]))
        caption = f"% of GDP in {rows['year'][0]}"
    else:
        caption, frame = milestones_table(rows, parameters)
    if len(rows) > _MOST_REFORMS:
        caption += f"; first {_MOST_REFORMS} reforms"
    return TextTable(caption, frame[:_MOST_REFORMS])


def law_tables(scenario: Scenario) -> list[TextTable]:
    """The law by year until it stops changing, and by birth year; then all else."""
    is_civil = scenario.fund.model == "civil_service"
    tables = _civil_law(scenario) if is_civil else _national_law(scenario)
    shown = {column for table in tables for column in table.frame}
    rest = [
        (key, in_words(scenario, key, "en", assumed_from(scenario, key)))
        for key in relevant_keys(scenario)
        if key not in shown
    ]
    return [*tables, TextTable("Other settings", pd.DataFrame(rest, columns=["key", "value"]))]


def _civil_law(scenario: Scenario) -> list[TextTable]:
    """From the law of 2009 to the last change in any rule by year."""
    law = scenario.civil_service.law
    first_year = CIVIL_STATUTE.rules["civil_contribution_rate"].schedule.first_year
    last_year = max(schedule.last_year for schedule in law.schedules.values())
    years = np.arange(first_year, last_year + 1)
    rules = {name: law.at(name, years) for name in _CIVIL_RULES}
    rules["pension_age"] = pension_age(law, years, hired=_EXAMPLE_HIRE)
    rules["service_cap"] = law.at("service_cap", years)
    columns = {name: [f"{value:.6g}" for value in values] for name, values in rules.items()}
    title = (
        f"{_BY_YEAR}. The age is for one hired in {_EXAMPLE_HIRE}, "
        "and the cap for that year's hires"
    )
    return [TextTable(title, pd.DataFrame({"year": years, **columns}))]


def _national_law(scenario: Scenario) -> list[TextTable]:
    tables = []
    # An indexed amount and a choice are not one number a year, and `describe` gives them.
    rules = (
        key for key in relevant_keys(scenario) if key not in (*INDEXED_AMOUNTS, *DATED_CHOICES)
    )
    settings = {key: scenario.setting(key) for key in rules if KEYS[key].table == "law"}
    law = {key: path for key, path in settings.items() if isinstance(path, Schedule)}
    for by_birth, index in ((False, "year"), (True, "born from")):
        schedules = {key: path for key, path in law.items() if KEYS[key].by_birth_year == by_birth}
        years = sorted({year for path in schedules.values() for year, _ in path.steps})
        years = years if by_birth else list(range(FIRST_YEAR, years[-1] + 1))
        columns = {key: [f"{v:.6g}" for v in path.at(years)] for key, path in schedules.items()}
        title = "Law by birth year" if by_birth else _BY_YEAR
        tables.append(TextTable(title, pd.DataFrame({index: years, **columns})))
    return tables


def _two_places(value: float) -> str:
    return "" if pd.isna(value) else f"{value:,.2f}"


def _figure(value: float, blank: str) -> str:
    if pd.isna(value):
        return blank
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.6g}"
