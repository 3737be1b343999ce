"""A question as scenario files, and the command that gives its figures from them."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

import kpension as kp
from kpension.explorer.cases import Case, Question
from kpension.scenario.financing import UNPAID
from kpension.scenario.keys import KEYS
from kpension.scenario.loading import FORMAT_VERSION


def file_name(case: Case) -> str:
    return f"{case.name}.toml"


def cases_to_save(question: Question) -> list[Case]:
    """A baseline needs a file only if its economy was changed."""
    reform = [question.reform] if question.has_reform else []
    return reform + ([question.baseline] if question.baseline.changes else [])


def scenario_file(case: Case, base: kp.Scenario) -> str:
    """It can be saved in any folder. The financing is no part of it, but an option."""
    lines = [
        f"format_version = {FORMAT_VERSION}",
        f"name = {_toml(case.name)}",
        f"base = {_toml(_reference(case, base))}",
    ]
    for table in dict.fromkeys(KEYS[key].table for key in case.changes):
        lines += ["", f"[{table}]"]
        lines += [
            f"{key} = {_toml(change)}"
            for key, change in case.changes.items()
            if KEYS[key].table == table
        ]
    return "\n".join(lines) + "\n"


def command(question: Question, base: kp.Scenario, options: Sequence[str]) -> str:
    """To be run in the folder of the saved files. `options` say whose lives are valued."""
    baseline, reform = question.baseline, question.reform
    words = ["kpension", "run"]
    words.append(file_name(baseline) if baseline.changes else _reference(baseline, base))
    if question.has_reform:
        words.append(file_name(reform))
    if reform.financing != UNPAID:
        words += ["--financed-by", reform.financing]
    return " ".join(map(_quoted, [*words, *options]))


def _reference(case: Case, base: kp.Scenario) -> str:
    return Path(base.file).resolve().as_posix() if base.file else case.base


def _quoted(word: str) -> str:
    """Double quotes serve on Windows too."""
    return word if re.fullmatch(r"[\w./:+-]+", word) else f'"{word}"'


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    # JSON writes text, numbers and flags as TOML does.
    return json.dumps(value, ensure_ascii=False)
