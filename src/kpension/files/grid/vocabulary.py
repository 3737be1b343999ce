"""What a column's label means: a kind of label, or some facts about its numbers."""

import math
import re
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from kpension.files.cells import normalised
from kpension.files.columns import simplified
from kpension.files.messages import Message
from kpension.files.settings import read_toml
from kpension.files.spellings import ASIDE, YEARS, Facets, ages_in, sex_in, without_unit, years_of

# The measure of columns and items that are known, but of no use.
UNUSED = "unused"
# What a message calls each kind of label in keys.toml, and the measure.
KIND_NAMES = {
    kind: Message(kind, korean)
    for kind, korean in {
        "sex": "성별",
        "year": "연도",
        "age": "연령",
        "age_to": "끝 연령",
        "place": "지역",
        "group": "집단",
        "item": "항목",
        "unit": "단위",
        "cause": "사망원인",
        "measure": "지표",
    }.items()
}

_KEYS = read_toml(Path(__file__).with_name("keys.toml"))
_ANY_VALUE = ("", "value", "데이터", "dt", "obsvalue", "factvaluenumeric", "값")
_WORD = re.compile(r"[^\W_]+")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_AGES_IN_A_LABEL = re.compile(r"\d{1,3}\s*([-~]\s*\d{1,3}\s*)?세(\s*(이상|미만))?|\d{1,3}\+")
# A life table's column with its symbol, as the WHO, Statistics Canada and the UN write it.
_SYMBOLS = (
    re.compile(r"^(?P<letter>n?[A-Za-z])x - "),
    re.compile(r"^(?!.*(error|bound|limit))(\S+ ){3,}\((?P<letter>n?[A-Za-z])x\)$"),
    re.compile(r"^(?!.*(error|bound|limit))(.* )?(?P<letter>[A-Za-z])\(x(, ?n)?\)$"),
)


class Key(NamedTuple):
    """A column of labels. Its `doubt` is 0 for a sure name, and grows with a less usual one."""

    kind: str
    doubt: int


_KEY_OF = {
    simplified(name): Key(kind, doubt if certainty == "likely" else 0)
    for certainty, kinds in _KEYS.items()
    for kind, names in kinds.items()
    for doubt, name in enumerate(names, start=1)
}


def key_of(label: str) -> Key | None:
    text = normalised(label)
    if key := _KEY_OF.get(simplified(ASIDE.sub("", text))):
        return key
    # As in "연령(5세)별", or "Males age" where the sexes stand side by side.
    # A corner such as "Age \ Year" names what is below it first.
    words = _WORD.findall(_BRACKETS.sub("", text).partition("\\")[0])
    if len(words) > 1 and sex_in(words[0]) and simplified(words[1]) in ("age", "x", "연령"):
        words = words[1:]
    key = _KEY_OF.get(simplified("".join(words)))
    return Key(key.kind, key.doubt + 1) if key else None


def spaced(text: str) -> str:
    """PopMale as Pop Male, 남자인구 as 남자 인구, and "Both sexes" as one word."""
    text = re.sub(r"(?i)both[\s_]*sexes", "both", text)
    text = re.sub("[남여][자성]", r" \g<0> ", text)
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)


def sex_of_word(word: str) -> str | None:
    """A lone letter or digit could mean anything."""
    is_word = not word.isdigit() and (len(word) > 1 or not word.isascii())
    return sex_in(word) if is_word else None


class Vocabulary:
    """The names of each measure. One with a capital, as Lx beside lx, must be written just so.

    `in_titles` are the words that name a measure in a title or in a file's name.
    """

    def __init__(
        self,
        measures: Mapping[str, Sequence[str]],
        in_titles: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        names = {name: measure for measure, its in measures.items() for name in its}
        self._exact = {name: measure for name, measure in names.items() if name != name.lower()}
        self._usual = {simplified(n): m for n, m in names.items() if n not in self._exact}
        self.in_titles = {
            name: measure for measure, its in (in_titles or {}).items() for name in its
        }

    def measure(self, name: str) -> str | None:
        return self._exact.get(name) or self._usual.get(simplified(name))

    def facets(self, label: str) -> Facets | None:
        """None unless the whole label is understood."""
        text, scale = without_unit(normalised(label))
        if measure := self._measure_of_whole(text):
            return Facets(measure=measure, scale=scale)
        text = spaced(ASIDE.sub(" ", text))
        if not (scale or _WORD.search(text)):
            return None

        years = {years_of(match) for match in YEARS.finditer(text)}
        text = YEARS.sub(" ", text)
        sexes = {sex for word in _WORD.findall(text) if (sex := sex_of_word(word))}
        text = _WORD.sub(lambda word: "" if sex_of_word(word[0]) else word[0], text)
        if ages := ages_in(text):
            text = ""
        elif written := _AGES_IN_A_LABEL.search(text):
            ages, text = ages_in(written[0]), text.replace(written[0], " ", 1)

        rest = "".join(_WORD.findall(text))
        # With a unit such as "per 1,000", deaths are a rate.
        measure = self.measure(f"{rest} per") if scale and scale < 1 else None
        measure = measure or self.measure(rest) or self._measure_of_whole(text.strip())
        if not (measure or rest.casefold() in _ANY_VALUE) or len(years) > 1 or len(sexes) > 1:
            return None
        return Facets(min(sexes, default=None), min(years, default=None), ages, measure, scale)

    def recognise(self, label: str) -> Hashable | None:
        """For finding the header, where a row of small counts must not pass for one of ages."""
        if key := key_of(label):
            return key.kind
        if label.strip() in ("M", "F"):
            return label.strip()
        if (facets := self.facets(label)) is None:
            return None
        if facets.ages and math.isnan(facets.ages.last) and label.rstrip()[-1].isdigit():
            return "ages" if label.strip().isdigit() else None
        return repr(facets)

    def _measure_of_whole(self, text: str) -> str | None:
        if "_" in text and (measure := self._usual.get(simplified(text))):
            return measure
        for form in _SYMBOLS:
            if match := form.search(text):
                return self.measure(match["letter"] + "x")
        return None
