"""Tables of one scenario's law and settings."""

import numpy as np
import pandas as pd

from kpension.fund.models import relevant_keys
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.civil.claim import pension_age
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.panel.careers import CIRCUMSTANCES
from kpension.report.contents.appendix import assumed_from
from kpension.report.terminal.text import TextTable, key_heading, term
from kpension.report.words import Words
from kpension.scenario.description import in_words
from kpension.scenario.keys import DATED_CHOICES, INDEXED_AMOUNTS, KEYS
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

_CIVIL_RULES = (
    "civil_contribution_rate",
    "civil_accrual_rate",
    "income_cap",
    "minimum_service",
    "indexed",
)
_EXAMPLE_HIRE = 2000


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
        key_heading(name, say, labels.get(name, "")): [f"{value:.6g}" for value in values]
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
            key_heading(key, say): [f"{value:.6g}" for value in path.at(years)]
            for key, path in schedules.items()
        }
        caption = say("terminal.law_by_birth" if by_birth else "terminal.law_by_year")
        tables.append(TextTable(caption, pd.DataFrame({term(index, say): years, **columns})))
    return tables
