"""A table of text, and the names, captions and figures that all of them share."""

import re
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from kpension.files.errors import InputError
from kpension.report.document import Summary
from kpension.report.measures import Display, measure_title
from kpension.report.words import Words, phrases
from kpension.scenario.description import discounting
from kpension.scenario.keys import KEYS
from kpension.scenario.scenario import Scenario

MOST_REFORMS = 25
# The columns whose cells are names of ours, and not the user's.
_OF_TERMS = ("equation", "term", "statistic", "sex", "measure", "model", "jump_off", "kind")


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
    figures = rows.select_dtypes(float).map(figure_text)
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


def measure_caption(display: Display, say: Words) -> str:
    return say("terminal.measure", title=display.title, unit=display.unit)


def of_scenario(caption: str, scenario: Scenario, say: Words) -> str:
    return f"{scenario_name(scenario, say)}: {caption}"


def discounted(caption: str, scenarios: list[Scenario], say: Words) -> str:
    return say("terminal.discounted", caption=caption, rate=discounting(scenarios, say.lang))


def financed(caption: str, rows: pd.DataFrame, say: Words) -> str:
    words = rows.attrs.get("financing", {}).get(say.lang)
    return say("terminal.financed", caption=caption, financing=words) if words else caption


def key_heading(key: str, say: Words, label: str = "") -> str:
    return f"{label or KEYS[key].label('ko')}\n{key}" if say.lang == "ko" else key


def measure_name(measure: str, say: Words) -> str:
    try:
        return measure_title(measure, say) if say.lang == "ko" else measure
    except InputError:
        # Some can be solved for, but have no title since no report shows them.
        return measure


def two_places(value: float) -> str:
    return "" if pd.isna(value) else f"{value:,.2f}"


def figure_text(value: float) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.6g}"
