"""How one scenario differs from another, in English or Korean."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kpension.files.display import OWN_TABLE
from kpension.files.messages import translated
from kpension.files.settings import read_toml
from kpension.law.national import FIRST_YEAR
from kpension.law.national.formulas import formula_name
from kpension.law.schedule import Schedule
from kpension.scenario.civil.tables import OwnInput
from kpension.scenario.keys import DATED_CHOICES, EARLIEST_YEAR, INDEXED_AMOUNTS, KEYS, Key
from kpension.scenario.languages import LANGUAGES, Language
from kpension.scenario.own_mortality import OwnTable
from kpension.scenario.own_population import OwnPopulation

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

_WORDS: dict[str, list[str]] = read_toml(Path(__file__).with_suffix(".toml"))
_STEPS_LISTED = 4
# A number with more digits than these was worked out, and nobody typed it.
_TYPED_DIGITS = 8
_KOREAN_UNITS = {"조": 10**12, "억": 10**8, "만": 10**4, "": 1}


def differences(scenario: "Scenario", base: "Scenario", lang: Language) -> Iterator[str]:
    """A sentence for each key that both have, and in which they differ."""
    for name, key in KEYS.items():
        if key.table not in scenario.tables or key.table not in base.tables:
            continue
        new = scenario.setting(name)
        old = base.setting(name)
        if isinstance(new, Schedule) and isinstance(old, Schedule) and name not in INDEXED_AMOUNTS:
            year = new.first_difference(old)
            if year is None:
                continue
            new_words = _path(new, year, key, lang)
            old_words = _path(old, year, key, lang, brief=True)
        else:
            new_words = in_words(scenario, name, lang)
            old_words = in_words(base, name, lang)
            if new_words == old_words and new == old:
                continue
        yield _say("change", lang, label=key.label(lang), new=new_words, old=old_words)
    closing = scenario.financing
    if closing and closing.depletion_year and closing != base.financing:
        way = _say(f"by_{closing.way}", lang)
        yield _say("financed", lang, year=closing.depletion_year, way=way)


def frame_attrs(scenarios: Sequence["Scenario"]) -> dict[Any, Any]:
    """What a table of results carries in `attrs`, so that a chart can state its basis."""
    return {
        **OWN_TABLE,
        "base_year": scenarios[0].base_year,
        "discount_rate": {lang: discounting(scenarios, lang) for lang in LANGUAGES},
        "financing": {lang: financing(scenarios, lang) for lang in LANGUAGES},
        "labels": {
            lang: {scenario.name: scenario.title(lang) for scenario in scenarios}
            for lang in LANGUAGES
        },
    }


def discounting(scenarios: Sequence["Scenario"], lang: Language) -> str:
    """Their discount rates in words, each once."""
    rates = (in_words(scenario, "discount_rate", lang) for scenario in scenarios)
    return " / ".join(dict.fromkeys(rates))


def financing(scenarios: Sequence["Scenario"], lang: Language) -> str:
    """Who pays once their funds have run out, each way once. It is empty without a fund."""
    with_funds = (scenario for scenario in scenarios if scenario.fund.model == "national")
    ways = dict.fromkeys(scenario.financed_by for scenario in with_funds)
    return " / ".join(financing_in_words(way, lang) for way in ways)


def in_words(scenario: "Scenario", name: str, lang: Language, start: int = 0) -> str:
    """One key's whole setting, or a schedule from `start` on."""
    setting = scenario.setting(name)
    if name in INDEXED_AMOUNTS:
        return _indexed_amounts(setting, lang)
    if isinstance(setting, Schedule):
        return _path(setting, max(setting.first_year, start), KEYS[name], lang, brief=True)
    if setting is None and KEYS[name].table == "civil_service":
        return _say("built_in", lang)
    if isinstance(setting, tuple):
        form = ".0%" if max(setting) <= 1 else "g"
        return ", ".join(format(number, form) for number in setting)
    if setting and KEYS[name].kind == "year":
        return _say("year", lang, year=setting)
    if isinstance(setting, OwnInput | OwnPopulation | OwnTable):
        return str(setting).replace(setting.name, translated(setting.name, lang))
    if callable(setting):
        return formula_name(setting)
    words = choice_in_words(str(setting), lang)
    spread = scenario.economy.discount_spread
    if name == "discount_rate" and spread:
        return _say("spread", lang, basis=words, points=100 * spread)
    return words


def financing_in_words(way: str, lang: Language) -> str:
    """A few words for a way of closing the gap, or for "unpaid"."""
    return _say(f"gap_{way}", lang)


def choice_in_words(word: str, lang: Language) -> str:
    """A built-in choice in that language. A user's own name stays as it is."""
    return _say(word, lang) if word in _WORDS else word


def _indexed_amounts(amounts: Schedule | None, lang: Language) -> str:
    """Each with its year, since the same won in another year are another amount."""
    if amounts is None:
        return _say("standard_amount", lang)
    return ", ".join(
        _say("from year", lang, value=_won(won, lang), year=year) for year, won in amounts.steps
    )


def _path(schedule: Schedule, start: int, key: Key, lang: Language, brief: bool = False) -> str:
    """Each new value from `start` on, with its year. A `brief` path with one value is only that."""
    first_value = float(schedule.at(start))
    changes = [
        (year, value)
        for (_, value_before), (year, value) in pairwise(schedule.shifted(0, start).steps)
        if value != value_before
    ]
    first_words = _value(first_value, key, lang)
    if not changes and brief:
        return first_words
    if not changes and start <= FIRST_YEAR and not key.by_birth_year:
        return _say("always", lang, value=first_words)

    form = "from cohort" if key.by_birth_year else "from year"
    if not key.by_birth_year or start > EARLIEST_YEAR:
        first_words = _say(form, lang, value=first_words, year=start)
    later_words = [
        _say(form, lang, value=_value(value, key, lang), year=year) for year, value in changes
    ]
    if len(later_words) >= _STEPS_LISTED:
        return _say("path", lang, first=first_words, last=later_words[-1])
    return ", ".join([first_words, *later_words])


def _value(value: float, key: Key, lang: Language) -> str:
    if math.isinf(value):
        return _say("no limit" if key.kind == "months" else "infinity", lang)
    match key.kind:
        case "age" | "months":
            return _say(key.kind, lang, value=value)
        case "won":
            return _won(value, lang)
        case "choice":
            [words] = (words for name, words in DATED_CHOICES.items() if KEYS[name] == key)
            return _say(words[int(value)], lang)
        case "people":
            return _say("persons", lang, value=value)
        case "rate":
            return f"{_number(100 * value)}%"
        case _:
            return _number(value)


def _number(value: float) -> str:
    """As it was typed. One that was worked out, such as a point on a line, has two decimals."""
    in_full = f"{value:.{_TYPED_DIGITS}g}"
    if math.isclose(float(in_full), value, rel_tol=1e-12):
        return in_full
    rounded = float(f"{value:.2g}") if abs(value) < 1 else round(value, 2)
    # A multiplier of 0.9967 must not read as 1.
    return f"{value:.5g}" if rounded.is_integer() else f"{rounded:g}"


def _won(amount: float, lang: Language) -> str:
    """To the won. Korean counts in groups of four digits, as in 34만 9,700원."""
    if lang == "en":
        return _say("won", lang, amount=f"{amount:,.0f}")
    groups = []
    rest = round(amount)
    for unit, size in _KOREAN_UNITS.items():
        count, rest = divmod(rest, size)
        if count:
            groups.append(f"{count:,}{unit}")
    return _say("won", lang, amount=" ".join(groups) or "0")


def _say(phrase: str, lang: Language, **values: object) -> str:
    english, korean = _WORDS[phrase]
    return (korean if lang == "ko" else english).format(**values)
