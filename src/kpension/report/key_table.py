"""The manual's page of scenario keys. `make keys` writes it again from their data."""

import sys
from pathlib import Path

from kpension.law.national.act import STATUTE
from kpension.scenario.description import in_words
from kpension.scenario.keys import KEYS, TABLES
from kpension.scenario.loading import load_scenario

_INTRODUCTION = """# Scenario keys

This page is made from the keys' own data by `make keys`. [Scenarios](scenarios.md) explains how to
write a reform. Rates are fractions.

"Read by" names the calculations that use a key:

| Name | Calculation |
|---|---|
| lifetimes | `simulate` and the experiments on careers |
| whole lives | The same with `lives = "whole"`, as under `current` |
| calculator | `member_pension` |
| people model | The National Pension's fund with `projection = "people"`, as under `current` |
| cohort model | That fund with `projection = "cohorts"`, as under `law2026` |
| aggregate model, structural mode | The projection of `kihasa2001`, and its structural mode |
| civil model | The projection and the lifetimes of `kdi2016` |

Whole lives also read every key that lifetimes do. The people model reads every key that whole lives
do, except `discount_rate` and `lives`.

A base accepts the keys that its own calculations read. Where a key "needs" another, it changes no
lifetime value until that one is set. Under whole lives no key needs `children`, `military_months`
or `basic_pension`.
"""


def key_page() -> str:
    """In Markdown: a table of keys for each table of a scenario file."""
    sections = [_INTRODUCTION]
    for table in TABLES:
        rows = [_row(name) for name, key in KEYS.items() if key.table == table]
        lines = [f"| {' | '.join(rows[0])} |", "|---" * len(rows[0]) + "|"]
        lines += [f"| {' | '.join(row.values())} |" for row in rows]
        sections.append(f"## [{table}]\n\n" + "\n".join(lines) + "\n")
    return "\n".join(sections)


def _row(name: str) -> dict[str, str]:
    key = KEYS[name]
    readers = ", ".join(reader.replace("_", " ") for reader in key.read_by)
    row = {
        "Key": f"`{name}`",
        "Meaning": f"{key.name_en} ({key.name_ko})",
        "Goes by": key.by,
        "Takes": _takes(name),
        "Read by": f"{readers}; needs `{key.needs}`" if key.needs else readers,
    }
    if key.table == "law":
        today = load_scenario("current")
        start = 0 if key.by_birth_year else today.first_projected_year
        row["Under `current`"] = in_words(today, name, "en", start)
    return row


def _takes(name: str) -> str:
    key = KEYS[name]
    if key.kind == "switch":
        return "`true` or `false`"
    if key.kind == "choice":
        return "a choice"
    form = ".0f" if key.kind == "year" else ",.10g"
    span = f"{key.lowest:{form}} to {key.highest:{form}}"
    return f"{span} ({STATUTE.rules[name].unit})" if name in STATUTE.rules else span


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(key_page().encode())
