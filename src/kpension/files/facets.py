"""What the labels of a statistical table say: a sex, a year, some ages or a measure."""

import math
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from kpension.files.cells import normalised, tidy
from kpension.files.codes import SEXES, code_key
from kpension.files.columns import simplified

TOTAL = "total"
_TOTALS = (TOTAL, "both", "bothsexes", "all", "전체", "계", "합계", "소계", "남녀전체", "총계")
_SEX_OF = {
    code_key(word): sex for sex, words in (SEXES | {TOTAL: [*_TOTALS]}).items() for word in words
}
_KEYS = {
    "sex": ("sex", "gender", "성별", "성"),
    "year": ("year", "time", "periodfrom", "시점", "연도", "년도", "기준연도"),
    "age": (
        "age",
        "agefrom",
        "agegroup",
        "agegrp",
        "연령",
        "연령별",
        "각세별",
        "나이",
        "연령대",
        "연령계층별",
    ),
    "age_to": ("ageto",),
    "group": (
        *(
            "group",
            "country",
            "location",
            "region",
            "variant",
            "quintile",
            "incomegroup",
            "incomequintile",
        ),
        *("소득계층", "소득분위", "국가별", "시도별", "행정구역별", "가정별", "시나리오별"),
    ),
    "item": ("item", "measure", "항목"),
}
_KEY_OF = {name: key for key, names in _KEYS.items() for name in names}
_ANY_VALUE = ("", "value", "데이터", "dt")
_YEAR = re.compile(r"(?<![\w.])y?(1[789]\d\d|2[012]\d\d)(?:\.0)?(?![\d.])\s*년?", re.IGNORECASE)
_AGES_IN_A_LABEL = re.compile(r"\d{1,3}\s*([-~]\s*\d{1,3}\s*)?세(\s*이상)?|\d{1,3}\+")
_AGES = re.compile(r"(\d{1,3})(?:\.0)?세?(?:[-~\u2013](\d{1,3})세?|(\+|이상|andover)|(이하))?")
# Units, the mark of a provisional figure, and the level of a classification.
_ASIDE = re.compile(r"[(\[]\s*(년|명|세|\d)\s*[)\]]|\(?\b[pe]\)")
_OLDEST = 130


class Ages(NamedTuple):
    """`last` is infinite for an open group, and NaN where only the first age is stated."""

    first: int
    last: float


class Facets(NamedTuple):
    sex: str | None = None
    year: int | None = None
    ages: Ages | None = None
    measure: str | None = None


def sex_in(text: object) -> str | None:
    return _SEX_OF.get(code_key(text))


def is_total(text: str) -> bool:
    return simplified(text) in _TOTALS


def year_in(text: str) -> int | None:
    found = _YEAR.fullmatch(_ASIDE.sub("", text).strip())
    return int(found[1]) if found else None


def ages_in(text: str) -> Ages | None:
    if not (found := _AGES.fullmatch("".join(tidy(text).split()))) or int(found[1]) > _OLDEST:
        return None
    first = int(found[1])
    if found[4]:
        return Ages(0, first)
    last = math.inf if found[3] else int(found[2]) if found[2] else math.nan
    return None if last < first else Ages(first, last)


class Vocabulary:
    """The names of each measure. One with a capital, as Lx beside lx, must be written just so."""

    def __init__(self, measures: Mapping[str, Sequence[str]]) -> None:
        names = {name: measure for measure, its in measures.items() for name in its}
        self._exact = {name: measure for name, measure in names.items() if name != name.lower()}
        self._usual = {simplified(n): m for n, m in names.items() if n not in self._exact}

    def key(self, label: str) -> str | None:
        return _KEY_OF.get(simplified(_ASIDE.sub("", normalised(label))))

    def facets(self, label: str) -> Facets | None:
        """None unless the whole label is understood."""
        if "_" in label and (whole := self._usual.get(simplified(label))):
            return Facets(measure=whole)
        text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _ASIDE.sub(" ", normalised(label)))
        years, ages = set(_YEAR.findall(text)), _AGES_IN_A_LABEL.search(text)
        words = re.findall(r"[^\W_]+", _AGES_IN_A_LABEL.sub(" ", _YEAR.sub(" ", text), count=1))
        sexes = {
            word: sex
            for word in words
            if not word.isascii() or len(word) > 1
            if (sex := sex_in(word))
        }
        rest = "".join(word for word in words if word not in sexes)
        measure = self._exact.get(rest) or self._usual.get(rest.casefold())
        understood = measure or rest.casefold() in _ANY_VALUE
        if not (understood and text.strip()) or len(years) > 1 or len(set(sexes.values())) > 1:
            return None
        year = int(years.pop()) if years else None
        return Facets(
            next(iter(sexes.values()), None), year, ages_in(ages[0]) if ages else None, measure
        )

    def recognise(self, label: str) -> Hashable | None:
        facets = self.facets(label)
        return self.key(label) or (repr(facets) if facets else None)
