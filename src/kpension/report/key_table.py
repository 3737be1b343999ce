"""The manual's pages of scenario keys. `make keys` writes them again from the keys' data."""

import math
import sys
from pathlib import Path

from kpension.files.settings import read_toml
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.national.act import STATUTE
from kpension.scenario.description import in_words
from kpension.scenario.keys import KEYS, TABLES, Key
from kpension.scenario.languages import Language
from kpension.scenario.loading import load_scenario

KEY_PAGES: dict[Language, str] = {"en": "keys.md", "ko": "ko/keys.md"}

_WORDS_FILE = Path(__file__).with_suffix(".toml")
_WORDS = read_toml(_WORDS_FILE)
_RULES = {**STATUTE.rules, **CIVIL_STATUTE.rules}
_LARGE_NUMBERS = {
    "en": {" trillion": 10**12, " million": 10**6},
    "ko": {"조": 10**12, "억": 10**8, "만": 10**4},
}


def key_page(lang: Language) -> str:
    """In Markdown: a table of keys for each table of a scenario file."""
    sections = [_say("page", "introduction", lang)]
    for table in TABLES:
        rows = [_row(name, lang) for name, key in KEYS.items() if key.table == table]
        headings = [_say("column", column, lang) for column in rows[0]]
        lines = [f"| {' | '.join(headings)} |", "|---" * len(headings) + "|"]
        lines += [f"| {' | '.join(row.values())} |" for row in rows]
        sections.append(f"## {_say('table', table, lang)}: `[{table}]`\n")
        sections.append("\n".join(lines) + "\n")
    return "\n".join(sections)


def _row(name: str, lang: Language) -> dict[str, str]:
    key = KEYS[name]
    meaning = key.name_ko if lang == "ko" else f"{key.name_en} ({key.name_ko})"
    users = ", ".join(_say("calculation", reader, lang) for reader in key.read_by)
    if key.needs:
        users = _say("page", "needs", lang).format(users=users, key=key.needs)
    values = _values(name, key, lang)
    if key.table == "law":
        today = load_scenario("current")
        start = 0 if key.by_birth_year else today.first_projected_year
        values += f"<br>**{_say('page', 'today', lang)}:** {in_words(today, name, lang, start)}"
    return {
        "key": f"`{name}`<br>{meaning}",
        "values": values,
        "by": _say("by", key.by, lang) if key.by else "",
        "users": users,
    }


def _values(name: str, key: Key, lang: Language) -> str:
    if key.kind == "switch":
        return _say("page", "switch", lang)
    if key.kind == "choice":
        return _say("choices", name, lang)

    lowest, highest = (_number(end, key, lang) for end in key.range)
    form = "no_highest" if math.isinf(key.highest) else "range"
    values = _say("page", form, lang).format(lowest=lowest, highest=highest)
    if name in _RULES:
        values += f" ({_say('unit', _RULES[name].unit, lang)})"
    elif key.kind in _WORDS["unit_of_kind"]:
        values += f" ({_say('unit_of_kind', key.kind, lang)})"
    if name in _WORDS["choices"]:
        values += f", {_say('choices', name, lang)}"
    return values


def _number(number: float, key: Key, lang: Language) -> str:
    for word, size in _LARGE_NUMBERS[lang].items():
        if abs(number) >= size:
            return f"{number / size:,g}{word}"
    return f"{number:g}" if key.kind == "year" else f"{number:,g}"


def _say(group: str, phrase: str, lang: Language) -> str:
    if phrase not in _WORDS[group]:
        raise LookupError(f"{_WORDS_FILE}: add '{phrase}' under [{group}], in English and Korean")
    english, korean = _WORDS[group][phrase]
    return str(korean if lang == "ko" else english)


if __name__ == "__main__":
    for language, page in KEY_PAGES.items():
        (Path(sys.argv[1]) / page).write_bytes(key_page(language).encode())
