"""How one scenario differs from another, in English or Korean."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from kpension.law.formulas import formula_name
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, parameters, rules
from kpension.scenario.keys import KEYS, Key
from kpension.scenario.languages import Language

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

_WORDS = {
    "change": ("{label}: {new}, instead of {old}.", "{label}: {new} (기존 {old})"),
    "others": ("These rules differ too: {names}.", "그 밖에 달라지는 규정: {names}"),
    "from year": ("{value} from {year}", "{year}년부터 {value}"),
    "from cohort": ("{value} from birth year {year}", "{year}년생부터 {value}"),
    "always": ("{value} in all years", "전 기간 {value}"),
    "path": ("{first}, moving by steps to {last}", "{first}, 단계적으로 조정해 {last}"),
    "age": ("{value:g}", "{value:g}세"),
    "infinity": ("infinity", "무한대"),
    "None": ("none", "없음"),
    "True": ("on", "적용"),
    "False": ("off", "미적용"),
    "study": ("that of Choi (2021), the same for every cohort", "최기홍(2021), 모든 세대에 동일"),
    "projection_2011": (
        "that of Statistics Korea's projection of 2011",
        "통계청 2011년 장래인구추계",
    ),
    "national": ("the nation's", "전체 국민과 동일"),
    "published": ("the ratios that KDI (2016) printed", "KDI(2016)에 실린 비율"),
    "estimated": ("estimated from the deaths of 2014", "2014년 사망자로 추정"),
    "built_in": ("built in", "내장값"),
    "medium": ("medium", "중위"),
    "low": ("low", "저위"),
    "high": ("high", "고위"),
    "replication": ("replication", "재현 방식"),
    "structural": ("structural", "구조 방식"),
    "forecast": ("the built-in forecast, by cohort", "내장 전망(세대별)"),
    "spread": ("{basis} {points:+g} points", "{basis} {points:+g}%p"),
    "wage_growth": ("wage growth", "임금상승률"),
    "fund_return": ("the fund's return", "기금운용수익률"),
    "statutory": ("the Act's", "국민연금법의 산식"),
    "full_career": ("the Act's without N/40", "가입기간 비례항(N/40)을 뺀 산식"),
    "united_states": ("that of the United States", "미국의 산식"),
}
_STEPS_LISTED = 4


def differences(scenario: "Scenario", base: "Scenario", lang: Language) -> Iterator[str]:
    yield from _changed_keys(scenario, base, lang)
    ours, theirs = (rules(one.law.statutes) for one in (scenario, base))
    if others := [name for name in ours if name not in KEYS and ours[name] != theirs.get(name)]:
        known = {n: p for file in scenario.law.statutes for n, p in parameters(file).items()}
        names = (known[name].name_ko if lang == "ko" else known[name].name_en for name in others)
        yield _say("others", lang, names="; ".join(names))


def _changed_keys(scenario: "Scenario", base: "Scenario", lang: Language) -> Iterator[str]:
    for name, key in KEYS.items():
        new, old = scenario.setting(name), base.setting(name)
        if isinstance(new, Schedule) and isinstance(old, Schedule):
            if year := new.first_difference(old):
                texts = _path(new, year, key, lang), _path(old, year, key, lang, True)
                yield _say("change", lang, label=key.label(lang), new=texts[0], old=texts[1])
            continue
        texts = in_words(scenario, name, lang), in_words(base, name, lang)
        if texts[0] != texts[1] or new != old:
            yield _say("change", lang, label=key.label(lang), new=texts[0], old=texts[1])


def frame_attrs(scenarios: Sequence["Scenario"]) -> dict[Any, Any]:
    """What a table of results carries in `attrs`, so that a chart can state its basis."""
    languages: tuple[Language, ...] = "en", "ko"
    return {
        "base_year": scenarios[0].base_year,
        "discount_rate": {lang: discounting(scenarios, lang) for lang in languages},
        "labels": {lang: {s.name: s.title(lang) for s in scenarios} for lang in languages},
    }


def discounting(scenarios: Sequence["Scenario"], lang: Language) -> str:
    return " / ".join(dict.fromkeys(in_words(one, "discount_rate", lang) for one in scenarios))


def in_words(scenario: "Scenario", name: str, lang: Language, start: int = 0) -> str:
    """One key's whole setting, or a schedule from `start` on."""
    value = scenario.setting(name)
    if isinstance(value, Schedule):
        return _path(value, max(value.first_year, start), KEYS[name], lang, True)
    if value is None and KEYS[name].table == "civil_service":
        return _say("built_in", lang)
    if isinstance(value, tuple):
        return ", ".join(format(one, ".0%" if max(value) <= 1 else "g") for one in value)
    word = formula_name(value) if callable(value) else str(value)
    text = word if callable(value) else choice_in_words(word, lang)
    if name == "discount_rate" and (spread := scenario.economy.discount_spread):
        return _say("spread", lang, basis=text, points=100 * spread)
    return text


def choice_in_words(word: str, lang: Language) -> str:
    return _say(word, lang) if word in _WORDS else word


def _path(schedule: Schedule, start: int, key: Key, lang: Language, brief: bool = False) -> str:
    """A `brief` path that never changes is only its value."""
    steps = schedule.shifted(0, start).steps
    steps = (steps[0], *(later for earlier, later in pairwise(steps) if later[1] != earlier[1]))
    if len(steps) == 1 and (brief or (start <= FIRST_YEAR and not key.by_birth_year)):
        value = _value(steps[0][1], key, lang)
        return value if brief else _say("always", lang, value=value)
    form = "from cohort" if key.by_birth_year else "from year"
    texts = [_say(form, lang, value=_value(value, key, lang), year=year) for year, value in steps]
    if key.by_birth_year and start <= 1900:
        texts[0] = _value(steps[0][1], key, lang)
    if len(texts) > _STEPS_LISTED:
        return _say("path", lang, first=texts[0], last=texts[-1])
    return ", ".join(texts)


def _value(value: float, key: Key, lang: Language) -> str:
    if math.isinf(value):
        return _say("infinity", lang)
    if key.unit == "age":
        return _say("age", lang, value=value)
    if key.unit == "people":
        return f"{value:,.0f}"
    return f"{100 * value:.5g}%" if key.unit == "rate" else f"{value:.5g}"


def _say(what: str, lang: Language, **values: object) -> str:
    return _WORDS[what][lang == "ko"].format(**values)
