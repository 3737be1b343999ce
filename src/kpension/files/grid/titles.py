"""What a table's title, its sheet's name and its file's name say about it."""

import re
from dataclasses import dataclass
from pathlib import Path

from kpension.files.cells import normalised
from kpension.files.grid.countries import country_called, country_in
from kpension.files.grid.vocabulary import Vocabulary, key_of, sex_of_word, spaced
from kpension.files.messages import Message
from kpension.files.spellings import TOTAL, YEARS, Facets, sex_in_column, without_unit, years_of
from kpension.files.table import Table

_TITLE = Message("title", "제목")
_SHEET_NAME = Message("sheet's name", "시트 이름")
_FILE_NAME = Message("name", "파일 이름")

# The Human Mortality Database's titles, as in "Japan, Deaths (period 1x1)".
_PLACE_FIRST = re.compile(
    r"(?P<place>[^\d]+?),\s*"
    r"(?P<rest>(deaths|death rates|exposures?( to risk)?|population size|life tables)"
    r"\s*([(,]|$).*)",
    re.IGNORECASE,
)
# Dates and sources, which say nothing of the figures.
_IMPRINT = re.compile(
    r"(?i)(last modified|updated|download|release|publi[sc]|extracted|source|copyright|©|citation"
    r"|prospects|revision|다운|출처|갱신).*|wpp\s?\d{4}|\d{4}([-._])\d\d\2\d\d(?!\d)"
)
_BOTH_SEXES = re.compile(r"(?i)\bboth\b|\bbltper\b|남녀\s*전체|life tables \(.*\),\s*total")
_HMD_SEXES = {"mltper": "male", "fltper": "female"}
_FILLERS = re.compile(
    r"(?i)\b(\d+x\d+|\d+|x|by|and|of|age|sex|data|table|life|rates?|[mfb]ltper|txt|csv|tsv|demo)\b"
)
_CLAUSE_END = re.compile(r"[,:;/()]| [-\u2013] | (?:of|in|for|by) ")
_PROPER_NAME = re.compile(r"[A-Z][a-z]+( [A-Z][a-z]+)?")
_COMMON_WORDS = re.compile(
    r"(?i)\b(units?|notes?|numbers?|persons|people|years?|total|groups?|period|annual|provisional"
    r"|estimates?|projections?|mortality|complete|abridged|national|medium|tables|ages|all)\b"
)


@dataclass(frozen=True)
class Remark:
    """`where` is "title", "sheet's name" or "name". `other_words` are those not understood.

    `place` stands where only a place can. `country` is a known one that is named anywhere, and
    `proper_name` is any other that might be a place.
    """

    where: str
    text: str
    facets: Facets
    place: str | None = None
    other_words: str = ""
    country: str | None = None
    proper_name: str | None = None


def remarks_on(table: Table, words: Vocabulary) -> list[Remark]:
    lines = [" ".join(filter(None, map(normalised, row))) for row in table.preamble]
    places = [place for row in table.preamble if (place := _place_in(row))]
    subjects = [match["rest"] if (match := _PLACE_FIRST.match(line)) else line for line in lines]
    facets, _ = _facts_in([*subjects, *_labelled_sexes(table)], words)
    title = Remark(
        _TITLE,
        " ".join(lines),
        facets,
        places[0] if places else None,
        country=country_in(" ".join(_IMPRINT.sub(" ", line) for line in lines)),
        proper_name=_proper_name(table, words),
    )
    remarks = [title]
    if table.sheet:
        facets, _ = _facts_in([table.sheet], words)
        remarks.append(Remark(_SHEET_NAME, table.sheet, facets, country=country_in(table.sheet)))
    if table.files:
        name = normalised(Path(table.name).stem)
        facets, other_words = _facts_in([name], words)
        country = country_in(name)
        remarks.append(Remark(_FILE_NAME, name, facets, other_words=other_words, country=country))
    return remarks


def heading_facets(text: str, words: Vocabulary) -> Facets | None:
    """What a row such as "Sex: Female" or "Table 2. Males" says of the rows below it."""
    label, _, value = text.partition(":")
    if value and key_of(label):
        return words.facets(value)
    return words.facets(re.sub(r"(?i)^(table|표)\s*\d+[a-z]?\W+|^year\s+", "", text))


def heading_place(text: str) -> str | None:
    """The place in a row such as "Japan" or "Country: Northland"."""
    return text if country_called(text) else _labelled((text,), "place")


def _proper_name(table: Table, words: Vocabulary) -> str | None:
    """A clause of the title that is one or two capitalised words, and means nothing else."""
    for row in table.preamble:
        line = _IMPRINT.sub(" ", ", ".join(map(normalised, row)))
        for clause in map(str.strip, _CLAUSE_END.split(line)):
            if not _PROPER_NAME.fullmatch(clause) or _COMMON_WORDS.search(clause) or key_of(clause):
                continue
            if _facts_in([clause], words)[1] == clause:
                return clause
    return None


def _labelled(row: tuple[str, ...], kind: str) -> str | None:
    """The value in a row such as "Country: Japan"."""
    label, _, value = ":".join(filter(None, map(normalised, row))).partition(":")
    key = key_of(label)
    if key and key.kind == kind and label.strip().casefold() != "name":
        return value.strip(": ") or None
    return None


def _labelled_sexes(table: Table) -> list[str]:
    sexes = [sex_in_column(_labelled(row, "sex") or "") for row in table.preamble]
    return ["both" if sex == TOTAL else sex for sex in sexes if sex]


def _place_in(row: tuple[str, ...]) -> str | None:
    # A title in a CSV file is cut into cells at its commas.
    match = _PLACE_FIRST.match(", ".join(filter(None, map(normalised, row))))
    if match and not sex_of_word(match["place"]):
        return match["place"]
    return _labelled(row, "place")


def _facts_in(lines: list[str], words: Vocabulary) -> tuple[Facets, str]:
    """Each fact that the lines give in one way only, and their other words."""
    text, scale = without_unit(" ".join(_IMPRINT.sub(" ", line) for line in lines))
    text = re.sub(r"(?<=[^\W\d])(?=\d{4}(?!\d))", " ", spaced(text))
    years = {years_of(match) for match in YEARS.finditer(text)}
    text = text.replace("_", " ")
    sexes = {TOTAL} if _BOTH_SEXES.search(text) else set()
    text = " ".join(re.findall(r"\w+", YEARS.sub(" ", text)))

    measures = set()
    for name in sorted(words.in_titles, key=len, reverse=True):
        # An initial after the measure is a sex, as in mxF.
        pattern = re.compile(rf"(?i)\b{name}\b( [mf]$)?" if name.isascii() else f"{name}()")
        if match := pattern.search(text):
            measures.add(words.in_titles[name])
            sexes |= {sex for sex in [sex_in_column(match[1] or "")] if sex}
            text = pattern.sub(" ", text)

    other_words = []
    for word in text.split():
        sex = sex_of_word(word) or _HMD_SEXES.get(word.casefold())
        if sex is None:
            other_words.append(word)
        elif sex != TOTAL:
            sexes.add(sex)

    measure = measures.pop() if len(measures) == 1 else None
    if measure and scale and scale < 1:
        measure = words.measure(f"{measure} per") or measure
    facets = Facets(
        sex=sexes.pop() if len(sexes) == 1 else None,
        years=years.pop() if len(years) == 1 else None,
        measure=measure,
        scale=scale,
    )
    return facets, " ".join(_FILLERS.sub(" ", " ".join(other_words)).split())
