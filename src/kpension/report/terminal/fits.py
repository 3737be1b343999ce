"""Tables of how well careers are fitted, and how closely a study is matched."""

import pandas as pd

from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.fitting.career_fit import CareerFit
from kpension.report.terminal.text import (
    TextTable,
    figure_text,
    figures_table,
    measure_name,
    term,
    two_places,
)
from kpension.report.words import Words


def accuracy_table(study: str, accuracy: pd.DataFrame, say: Words) -> TextTable:
    units = _by_english("error", say) | _by_english("choi2021_error", say)
    named = accuracy[["scenario", "measure", "cells", "unit"]].assign(
        measure=[measure_name(measure, say) for measure in accuracy["measure"]],
        unit=accuracy["unit"].replace(units),
    )
    figures = accuracy.filter(regex="error|target|from").map(two_places)
    frame = named.join(figures).rename(columns=lambda name: term(name, say))
    return TextTable(f"{study}: {say('terminal.accuracy')}", frame, labels=2)


def _by_english(table: str, say: Words) -> dict[str, str]:
    """For values that are recorded as the English of one of this table's phrases."""
    return dict(zip(Words("en").all_in(table), say.all_in(table), strict=True))


def fit_tables(fit: CareerFit, say: Words) -> list[TextTable]:
    if dynamic_seed(fit.careers.provenance) is not None:
        return _dynamic_fit_tables(fit, say)
    coefficients = fit.coefficients.drop(columns="data_origin")
    estimates = coefficients["estimate"].map(figure_text).replace("", say("terminal.omitted"))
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
