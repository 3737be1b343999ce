"""Results as short tables of text, for a terminal.

English keeps the names that the files have, of scenarios, columns and keys. Korean gives each its
title, and keeps a key beside it, since that is what the user types.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.fund.models import relevant_keys
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.civil.claim import pension_age
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.lifetime.cuts import some_cohorts
from kpension.panel.careers import CIRCUMSTANCES
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.fitting.career_fit import CareerFit
from kpension.report.analysis import Analysis
from kpension.report.charts.finances import SHOWN
from kpension.report.contents.appendix import assumed_from
from kpension.report.document import Summary
from kpension.report.finances import Finances
from kpension.report.measures import Display, means_over_cells, measure_title
from kpension.report.words import Words, phrases
from kpension.scenario.description import discounting, financing, financing_in_words, in_words
from kpension.scenario.keys import DATED_CHOICES, INDEXED_AMOUNTS, KEYS
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

_MOST_REFORMS = 25
_CIVIL_RULES = (
    "civil_contribution_rate",
    "civil_accrual_rate",
    "income_cap",
    "minimum_service",
    "indexed",
)
_EXAMPLE_HIRE = 2000
# The columns whose cells are names of ours, and not the user's.
_OF_TERMS = ("equation", "term", "statistic", "sex", "measure", "model", "jump_off", "kind")
_KOREAN_MONEY = {"조원": 1e12, "억원": 1e8, "만원": 1e4}


class TextTable(NamedTuple):
    """A heading may have several lines. The first `labels` columns say what each row is."""

    caption: str
    frame: pd.DataFrame
    labels: int = 1


def scenario_name(scenario: Scenario, say: Words) -> str:
    return scenario.title("ko") if say.lang == "ko" else scenario.name


def term(name: str, say: Words) -> str:
    """A name from a result file, as a heading or a label. Any other name stays as it is."""
    if f"term.{name}" in phrases():
        return say(f"term.{name}")
    for key, pair in phrases().items():
        table, _, pattern = key.partition(".")
        if table == "numbered_term" and (
            match := re.fullmatch(pattern.replace("N", r"(\d+)"), name)
        ):
            return pair[say.lang == "ko"].format(*match.groups())
    return name


def figures_table(caption: str, rows: pd.DataFrame, say: Words) -> TextTable:
    """For rows that are shown much as their file has them."""
    if "group" in rows and not rows["group"].any():
        rows = rows.drop(columns="group")
    figures = rows.select_dtypes(float).map(_figure)
    terms = rows.filter(_OF_TERMS).map(lambda name: term(name, say))
    frame = rows.assign(**{**figures, **terms}).rename(columns=lambda name: term(name, say))
    return TextTable(caption, frame, labels=list(rows).index(figures.columns[0]))


def summary_table(summary: Summary) -> TextTable:
    """As on the page, with each change in brackets."""
    rows = []
    for group, lines in groupby(summary.lines, key=lambda line: line.group):
        rows.append([group, *[""] * len(summary.scenarios)])
        for line in lines:
            cells = [f"{value} ({change})" if change else value for value, change in line.texts]
            rows.append([f"  {line.label}", *cells])
    return TextTable(summary.caption, pd.DataFrame(rows, columns=["", *summary.scenarios]))


def run_tables(analysis: Analysis, say: Words) -> Iterator[TextTable]:
    """Each scenario's net transfers, each reform's changes, the other rate's means, the fund."""
    scenarios = {result.scenario.name: result.scenario for result in analysis.results}
    baseline = analysis.results[0].scenario
    for result in analysis.results:
        yield _cells_table(result.cells, result.scenario, None, say)
    if analysis.comparison is not None:
        changes = analysis.comparison.query("measure == 'net_transfer_krw'")
        for name, rows in changes.groupby("scenario", sort=False):
            rows.attrs = changes.attrs
            yield _cells_table(rows, scenarios[str(name)], baseline, say)
    if (means := analysis.means_by_discounting("ko" if say.lang == "ko" else None)) is not None:
        cells = analysis.results[0].cells
        display = _transfers(cells, say).fitting(means)
        headings = [
            f"{name}\n{say('terminal.at_rate', rate=rate)}"
            for name, rate in means.columns.to_numpy()
        ]
        caption = _financed(say("terminal.by_rate", caption=_caption(display, say)), cells, say)
        yield TextTable(caption, _in_a_few_cohorts(means, headings, display, say))
    if analysis.cases:
        yield from _financing_tables(analysis, scenarios, say)
    if analysis.finances and analysis.finances.results:
        yield _milestones_of_scenarios(analysis.finances, say)


def _financing_tables(
    analysis: Analysis, scenarios: dict[str, Scenario], say: Words
) -> Iterator[TextTable]:
    baseline = analysis.results[0]
    closed = say(f"closed.{analysis.cases[-1].way}")
    for values, is_change in ((analysis.means(), False), (analysis.changes(), True)):
        if values is None:
            continue
        display = _transfers(baseline.cells, say).fitting(values)
        caption = _caption(display, say)
        if is_change:
            caption = _changed(caption, baseline.scenario, say)
        headings = [
            f"{scenario_name(scenarios[name], say)}\n{_way(way, say)}"
            for name, way in values.columns.to_numpy()
        ]
        frame = _in_a_few_cohorts(values, headings, display, say)
        yield TextTable(say("terminal.both_cases", caption=caption, closed=closed), frame)


def _way(way: str, say: Words) -> str:
    return financing_in_words(way, "ko") if say.lang == "ko" else way


def _in_a_few_cohorts(
    values: pd.DataFrame, headings: list[str], display: Display, say: Words
) -> pd.DataFrame:
    born = values.index.to_numpy()
    rows = values[some_cohorts(born) & (born % 10 == 0 if len(born) > 60 else True)]
    text = rows.map(display.text).set_axis(headings, axis=1)
    return text.reset_index(names=term("born", say))


def _cells_table(
    cells: pd.DataFrame, scenario: Scenario, baseline: Scenario | None, say: Words
) -> TextTable:
    """A scenario's net transfers, or with a `baseline` their changes."""
    column = "change" if baseline else "net_transfer_krw"
    table = cells.pivot(index="birth_year", columns="quintile", values=column)
    display = _transfers(cells, say).fitting(table)
    text = table[some_cohorts(table.index.to_numpy())].map(display.text)
    text = text.rename(columns=lambda number: say("terminal.quintile", number=number))
    caption = _caption(display, say)
    if baseline:
        caption = _changed(caption, baseline, say)
    caption = _discounted(caption, [baseline or scenario, scenario], say)
    caption = _of_scenario(_financed(caption, cells, say), scenario, say)
    return TextTable(caption, text.reset_index(names=term("born", say)))


def _caption(display: Display, say: Words) -> str:
    return say("terminal.measure", title=display.title, unit=display.unit)


def _of_scenario(caption: str, scenario: Scenario, say: Words) -> str:
    return f"{scenario_name(scenario, say)}: {caption}"


def _changed(caption: str, baseline: Scenario, say: Words) -> str:
    return say("terminal.change", caption=caption, baseline=scenario_name(baseline, say))


def _discounted(caption: str, scenarios: list[Scenario], say: Words) -> str:
    return say("terminal.discounted", caption=caption, rate=discounting(scenarios, say.lang))


def _financed(caption: str, rows: pd.DataFrame, say: Words) -> str:
    words = rows.attrs.get("financing", {}).get(say.lang)
    return say("terminal.financed", caption=caption, financing=words) if words else caption


def _transfers(rows: pd.DataFrame, say: Words) -> Display:
    return Display.of("net_transfer_krw", say, rows.attrs)


def _key_heading(key: str, say: Words, label: str = "") -> str:
    return f"{label or KEYS[key].label('ko')}\n{key}" if say.lang == "ko" else key


def _measure_name(measure: str, say: Words) -> str:
    try:
        return measure_title(measure, say) if say.lang == "ko" else measure
    except InputError:
        # Some can be solved for, but have no title since no report shows them.
        return measure


def accuracy_table(study: str, accuracy: pd.DataFrame, say: Words) -> TextTable:
    units = _by_english("error", say) | _by_english("choi2021_error", say)
    named = accuracy[["scenario", "measure", "cells", "unit"]].assign(
        measure=[_measure_name(measure, say) for measure in accuracy["measure"]],
        unit=accuracy["unit"].replace(units),
    )
    figures = accuracy.filter(regex="error|target|from").map(_two_places)
    frame = named.join(figures).rename(columns=lambda name: term(name, say))
    return TextTable(f"{study}: {say('terminal.accuracy')}", frame, labels=2)


def _by_english(table: str, say: Words) -> dict[str, str]:
    """For values that are recorded as the English of one of this table's phrases."""
    return dict(zip(Words("en").all_in(table), say.all_in(table), strict=True))


def fit_tables(fit: CareerFit, say: Words) -> list[TextTable]:
    if dynamic_seed(fit.careers.provenance) is not None:
        return _dynamic_fit_tables(fit, say)
    coefficients = fit.coefficients.drop(columns="data_origin")
    estimates = coefficients["estimate"].map(_figure).replace("", say("terminal.omitted"))
    statistics = fit.statistics.drop(columns="data_origin").set_index("equation").T
    return [
        figures_table(say("terminal.coefficients"), coefficients.assign(estimate=estimates), say),
        figures_table(say("terminal.fit"), statistics.reset_index(names="statistic"), say),
    ]


def _dynamic_fit_tables(fit: CareerFit, say: Words) -> list[TextTable]:
    """The logits have too many terms for a screen."""
    income = fit.coefficients.query("equation == 'income'")
    income = income[["sex", "term", "estimate", "std_error"]]
    statistics = fit.statistics.dropna(axis=1, how="all").drop(columns="data_origin")
    statistics.insert(1, "sex", statistics.pop("sex"))
    return [
        figures_table(say("terminal.log_income"), income, say),
        figures_table(say("terminal.fit"), statistics.round(3), say),
    ]


def panel_tests_table(fit: CareerFit, say: Words) -> TextTable:
    """What linearmodels' summaries, which are only in English, add to our own tables."""
    tests = {
        equation: {
            "log_likelihood": results.loglik,
            "f_statistic": results.f_statistic.stat,
            "f_p_value": round(results.f_statistic.pval, 4),
            "poolability_f": results.f_pooled.stat,
            "poolability_p_value": round(results.f_pooled.pval, 4),
        }
        for equation, results in fit.panel_ols.items()
    }
    rows = pd.DataFrame(tests).reset_index(names="statistic")
    return figures_table(say("terminal.tests"), rows, say)


def sweep_table(rows: pd.DataFrame, parameters: list[str], base: Scenario, say: Words) -> TextTable:
    """Each reform's mean net transfer in a few cohorts."""
    reforms, years = rows["scenario"].unique(), rows["birth_year"].unique()
    shown_years = years[years % 20 == 0] if len(years) > 60 else years[:: len(years) // 6 + 1]
    rows = rows[rows["scenario"].isin(reforms[:_MOST_REFORMS])]
    rows = rows[rows["birth_year"].isin(shown_years)]
    groups = [rows[column] for column in (*parameters, "birth_year")]
    means = means_over_cells(rows, "net_transfer_krw", groups).unstack()
    display = _transfers(rows, say).fitting(means)
    means = means.map(display.text).rename(columns=lambda year: say("terminal.cohort", year=year))
    frame = means.reset_index(names=[_key_heading(key, say) for key in parameters])

    caption = say("terminal.by_birth_year", caption=_caption(display, say))
    if len(reforms) > _MOST_REFORMS:
        caption = say("terminal.first_reforms", caption=caption, count=_MOST_REFORMS)
    if "discount_rate" not in parameters:
        caption = _discounted(caption, [base], say)
    caption = _of_scenario(_financed(caption, rows, say), base, say)
    return TextTable(caption, frame, len(parameters))


def solution_table(rows: pd.DataFrame, base: Scenario, say: Words) -> TextTable:
    parameter, measure = rows["parameter"][0], rows["measure"][0]
    aims = rows[["target", "achieved"]].rename(columns=lambda name: term(name, say))
    if say.lang == "ko" and measure.endswith("_krw"):
        aims = _in_korean_money(aims)
    figures = rows[["value"]].join(aims).round(6).map(_figure)
    labels = rows.filter(["birth_year", "year"]).dropna(axis=1)
    frame = labels.rename(columns=lambda name: term(name, say)).join(figures)

    caption = say("terminal.solution", measure=_measure_name(measure, say))
    if "discounting" in rows and parameter != "discount_rate":
        caption = _discounted(caption, [base], say)
    caption = _of_scenario(_financed(caption, rows, say), base, say)
    return TextTable(caption, frame.rename(columns={"value": _key_heading(parameter, say)}))


def _in_korean_money(won: pd.DataFrame) -> pd.DataFrame:
    """In the one unit that suits the largest amount."""
    largest = won.abs().max().max()
    unit = next((unit for unit, size in _KOREAN_MONEY.items() if largest >= size), "원")
    return (won / _KOREAN_MONEY.get(unit, 1)).round(4).add_suffix(f"({unit})")


def _milestones_of_scenarios(finances: Finances, say: Words) -> TextTable:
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
        caption = _caption(display, say)
        if of_model.scenarios[0].financing:
            ways = financing(of_model.scenarios, say.lang)
            caption = say("terminal.financed", caption=caption, financing=ways)
        yield TextTable(caption, shown.map(display.text).reset_index(names=term("year", say)))
        if model != "civil_service":
            yield _milestones_of_scenarios(of_model, say)


def fund_sweep_table(
    rows: pd.DataFrame, parameters: list[str], base: Scenario, say: Words
) -> TextTable:
    """Each reform's milestones or, for civil servants, who have no fund, its shares of GDP."""
    labels = rows[parameters].rename(columns=lambda key: _key_heading(key, say))
    if base.fund.model == "civil_service":
        shares = (100 * rows.filter(like="_of_gdp")).map(_two_places)
        frame = labels.join(shares.rename(columns=lambda name: _share_heading(name, say)))
        caption = say("terminal.shares_of_gdp", year=rows["year"][0])
    else:
        caption, frame, _ = _milestones_table(rows, labels, say)
    if len(rows) > _MOST_REFORMS:
        caption = say("terminal.first_reforms", caption=caption, count=_MOST_REFORMS)
    return TextTable(_of_scenario(caption, base, say), frame[:_MOST_REFORMS], len(parameters))


def _share_heading(column: str, say: Words) -> str:
    amount = column.removesuffix("_share_of_gdp")
    return measure_title(f"{amount}_krw", say) if say.lang == "ko" else amount


def law_tables(scenario: Scenario, say: Words) -> list[TextTable]:
    """The law by year until it stops changing, and by birth year; then all else."""
    is_civil = scenario.fund.model == "civil_service"
    tables = _civil_law(scenario, say) if is_civil else _national_law(scenario, say)
    shown = {heading.splitlines()[-1] for table in tables for heading in table.frame.columns}
    if not is_civil and scenario.members.have_whole_lives:
        # These lives have their own, so "none" or 0 would mislead.
        shown |= {"basic_pension", *CIRCUMSTANCES} - set(changed_keys(scenario))
    keys = [key for key in relevant_keys(scenario) if key not in shown]
    values = [in_words(scenario, key, say.lang, assumed_from(scenario, key)) for key in keys]
    rest = pd.DataFrame({term("key", say): keys, term("value", say): values})
    if say.lang == "ko":
        rest.insert(1, say("word.item"), [KEYS[key].label("ko") for key in keys])
    return [*tables, TextTable(say("terminal.other_settings"), rest)]


def _civil_law(scenario: Scenario, say: Words) -> list[TextTable]:
    """From the law of 2009 to the last change in any rule by year."""
    law = scenario.civil_service.law
    first_year = CIVIL_STATUTE.rules["civil_contribution_rate"].schedule.first_year
    last_year = max(schedule.last_year for schedule in law.schedules.values())
    years = np.arange(first_year, last_year + 1)
    rules = {name: law.at(name, years) for name in _CIVIL_RULES}
    rules["pension_age"] = pension_age(law, years, hired=_EXAMPLE_HIRE)
    rules["service_cap"] = law.at("service_cap", years)
    labels = {name: rule.name_ko for name, rule in CIVIL_STATUTE.rules.items()}
    columns = {
        _key_heading(name, say, labels.get(name, "")): [f"{value:.6g}" for value in values]
        for name, values in rules.items()
    }
    caption = say("terminal.civil_law_by_year", hired=_EXAMPLE_HIRE)
    return [TextTable(caption, pd.DataFrame({term("year", say): years, **columns}))]


def _national_law(scenario: Scenario, say: Words) -> list[TextTable]:
    tables = []
    # An indexed amount and a choice are not one number a year, and `describe` gives them.
    rules = (
        key for key in relevant_keys(scenario) if key not in (*INDEXED_AMOUNTS, *DATED_CHOICES)
    )
    settings = {key: scenario.setting(key) for key in rules if KEYS[key].table == "law"}
    law = {key: path for key, path in settings.items() if isinstance(path, Schedule)}
    for by_birth, index in ((False, "year"), (True, "born_from")):
        schedules = {key: path for key, path in law.items() if KEYS[key].by_birth_year == by_birth}
        years = sorted({year for path in schedules.values() for year, _ in path.steps})
        years = years if by_birth else list(range(FIRST_YEAR, years[-1] + 1))
        columns = {
            _key_heading(key, say): [f"{value:.6g}" for value in path.at(years)]
            for key, path in schedules.items()
        }
        caption = say("terminal.law_by_birth" if by_birth else "terminal.law_by_year")
        tables.append(TextTable(caption, pd.DataFrame({term(index, say): years, **columns})))
    return tables


def _two_places(value: float) -> str:
    return "" if pd.isna(value) else f"{value:,.2f}"


def _figure(value: float) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.6g}"
