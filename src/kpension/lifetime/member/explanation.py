"""A member's steps and years as text, in English or Korean."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from rich.cells import cell_len

from kpension.files.months import spelled
from kpension.files.settings import read_toml
from kpension.lifetime.member.benefits import Steps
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
    heading = {name: pair[lang == "ko"] for name, pair in _WORDS["columns"].items()}
    by_year = [
        [heading[str(name)], *map(_DECIMALS.get(str(name), "{:,.0f}").format, values)]
        for name, values in years.items()
    ]
    shown = {key: step for key, step in _WORDS["steps"].items() if any(key in one for one in steps)}
    columns = [
        [heading["step"], *(step[lang] for step in shown.values())],
        *(
            [
                scenario.title(lang),
                *(_written(one.get(key), step["form"]) for key, step in shown.items()),
            ]
            for scenario, one in zip(scenarios, steps, strict=True)
        ),
        [heading["article"], *(_cited(step.get("article", ""), lang) for step in shown.values())],
    ]
    notes = (
        pair[lang == "ko"].format(rate=discounting(scenarios, lang))
        for pair in _WORDS["notes"].values()
    )
    return "\n\n".join(
        [_aligned(by_year, {0}), _aligned(columns, {0, len(columns) - 1}), "\n".join(notes)]
    )


def _written(value: float | None, form: str) -> str:
    if value is None or pd.isna(value):
        return "-"
    return spelled(int(value)) if form == "month" else _FORMS[form].format(value)


def _cited(article: str, lang: Language) -> str:
    act, _, numbers = article.partition(" ") if article[:1].isalpha() else ("", "", article)
    if not numbers:
        return ""
    if lang == "en":
        return {"addenda": "2007 addenda ", "basic": "Basic Pension Act ", "": ""}[
            act
        ] + f"art. {numbers}"
    parts = (number.partition("-") for number in numbers.split(", "))
    cited = ", ".join(f"제{main}조{'의' * bool(sub)}{sub}" for main, _, sub in parts)
    return {"addenda": "2007년 부칙 ", "basic": "기초연금법 ", "": "법 "}[act] + cited


def _aligned(columns: list[list[str]], left: set[int]) -> str:
    """By the width on a terminal, where Hangul takes two places."""
    padded = []
    for at, column in enumerate(columns):
        width = max(map(cell_len, column))
        gaps = (" " * (width - cell_len(text)) for text in column)
        padded.append(
            [
                text + gap if at in left else gap + text
                for text, gap in zip(column, gaps, strict=True)
            ]
        )
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
