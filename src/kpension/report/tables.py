"""Results as short tables of text, for a terminal or a page."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.panel.fitting.fits import CareerFit
from kpension.panel.provenance import Provenance

_MOST_COHORTS = 25


class Display(NamedTuple):
    title: str
    unit: str
    scale: float
    decimals: int


DISPLAYS = {
    "net_transfer_krw": Display("Net transfer", "million wage-indexed won of {year}", 1e-6, 1),
    "net_transfer_nominal_krw": Display("Nominal net transfer", "million won at age 60", 1e-6, 1),
    "benefit_cost_ratio": Display("Benefit/cost ratio", "times contributions", 1, 2),
    "irr": Display("Internal rate of return", "% a year, nominal", 100, 2),
    "replacement_rate": Display("Replacement rate", "% of own lifetime mean income", 100, 1),
    "members": Display("Members", "people", 1, 0),
}


class TextTable(NamedTuple):
    caption: str
    frame: pd.DataFrame


def caption(measure: str, base_year: int) -> str:
    display = DISPLAYS[measure]
    return f"{display.title} ({display.unit.format(year=base_year)})"


def shown(value: float, measure: str) -> str:
    display = DISPLAYS[measure]
    return "" if pd.isna(value) else f"{value * display.scale:z,.{display.decimals}f}"


def measure_table(result: Result, measure: str) -> TextTable:
    """Cohorts down and quintiles across. Of many cohorts, every fifth is shown."""
    table = result.table(measure)
    if len(table) > _MOST_COHORTS:
        table = table[table.index % 5 == 0]
    text = table.map(lambda value: shown(value, measure)).add_prefix("Q")
    frame = text.rename_axis(index="born", columns=None).reset_index()
    return TextTable(caption(measure, result.scenario.base_year), frame)


def accuracy_table(accuracy: pd.DataFrame) -> TextTable:
    columns: Sequence[str] = ("median_error", "median_target", "worst_error", "worst_from_1960")
    frame = accuracy[["scenario", "measure", "cells", "unit"]].assign(
        **{column: accuracy[column].map("{:.2f}".format) for column in columns}
    )
    return TextTable("Errors against the published cells", frame)


def set_aside_lines(provenance: Provenance) -> list[str]:
    def counted(number: int, unit: str) -> str:
        return f"{number:,} {unit if number > 1 else unit.replace('people', 'person').rstrip('s')}"

    return [f"{counted(number, unit)}: {reason}" for unit, reason, number in provenance.set_aside]


def fit_tables(fit: CareerFit) -> list[TextTable]:
    coefficients = fit.coefficients.drop(columns="data_origin").set_index(["equation", "term"])
    statistics = fit.statistics.drop(columns="data_origin").set_index("equation").T
    return [
        TextTable("Coefficients", coefficients.map(_figure, blank="omitted").reset_index()),
        TextTable("Fit", statistics.map(_figure, blank="").reset_index(names="statistic")),
    ]


def _figure(value: float, blank: str) -> str:
    if pd.isna(value):
        return blank
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.6g}"
