"""A member's steps and years as text, in English or Korean."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from rich.cells import cell_len

from kpension.files.months import spelled
from kpension.files.settings import read_toml
from kpension.lifetime.member.steps import Steps
from kpension.scenario.description import discounting
from kpension.scenario.languages import Language
from kpension.scenario.scenario import Scenario

_WORDS = read_toml(Path(__file__).parent / "steps.toml")
_FORMS = {"won": "{:z,.0f}", "count": "{:g}", "percent": "{:.2%}", "ratio": "{:.2f}"}
_DECIMALS = {
    "revaluation_rate": "{:.3f}",
    "constant": "{:.3f}",
    "earnings_weight": "{:g}",
    "year": "{}",
}


def explanation(
    scenarios: Sequence[Scenario], steps: Sequence[Steps], years: pd.DataFrame, lang: Language
) -> str:
    """The years are those of the first scenario, and the steps of all stand side by side."""
    year_columns = [
        [_heading(str(name), lang), *map(_DECIMALS.get(str(name), "{:,.0f}").format, values)]
        for name, values in years.items()
    ]
    step_columns = _step_columns(scenarios, steps, lang)
    rate = discounting(scenarios, lang)
    notes = [_in_language(pair, lang).format(rate=rate) for pair in _WORDS["notes"].values()]
    parts = [
        _aligned(year_columns, left={0}),
        _aligned(step_columns, left={0, len(step_columns) - 1}),
        "\n".join(notes),
    ]
    return "\n\n".join(parts)


def _step_columns(
    scenarios: Sequence[Scenario], steps: Sequence[Steps], lang: Language
) -> list[list[str]]:
    """The steps' names, their values under each scenario, and their articles."""
    applying = {name for of_scenario in steps for name in of_scenario}
    shown = {name: words for name, words in _WORDS["steps"].items() if name in applying}
    columns = [[_heading("step", lang), *(words[lang] for words in shown.values())]]
    for scenario, of_scenario in zip(scenarios, steps, strict=True):
        values = [_written(of_scenario.get(name), words["form"]) for name, words in shown.items()]
        columns.append([scenario.title(lang), *values])
    articles = [_cited(words.get("article", ""), lang) for words in shown.values()]
    return [*columns, [_heading("article", lang), *articles]]


def _heading(name: str, lang: Language) -> str:
    return _in_language(_WORDS["columns"][name], lang)


def _in_language(pair: list[str], lang: Language) -> str:
    english, korean = pair
    return korean if lang == "ko" else english


def _written(value: float | None, form: str) -> str:
    if value is None or pd.isna(value):
        return "-"
    return spelled(int(value)) if form == "month" else _FORMS[form].format(value)


def _cited(article: str, lang: Language) -> str:
    """From "63-2", "62, 63" or "basic 5, 6": an Act's short name if any, and its articles."""
    if not article:
        return ""
    act, numbers = article.split(" ", 1) if article[0].isalpha() else ("act", article)
    act_name = _in_language(_WORDS["acts"][act], lang)
    if lang == "en":
        return f"{act_name}art. {numbers}"
    return act_name + ", ".join(map(_in_korean, numbers.split(", ")))


def _in_korean(number: str) -> str:
    article, _, branch = number.partition("-")
    return f"제{article}조의{branch}" if branch else f"제{article}조"


def _aligned(columns: list[list[str]], left: set[int]) -> str:
    """By the width on a terminal, where Hangul takes two places."""
    padded_columns = []
    for place, column in enumerate(columns):
        width = max(map(cell_len, column))
        padded = []
        for text in column:
            gap = " " * (width - cell_len(text))
            padded.append(text + gap if place in left else gap + text)
        padded_columns.append(padded)
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded_columns, strict=True))
