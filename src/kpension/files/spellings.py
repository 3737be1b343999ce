"""How publishers spell a sex, a year, some ages, a unit and a total."""

import html
import math
import re
from typing import NamedTuple

from kpension.files.cells import tidy
from kpension.files.codes import SEXES, code_key
from kpension.files.columns import simplified

TOTAL = "total"
OLDEST = 130

_TOTALS = (
    *(TOTAL, "both", "bothsexes", "all", "전체", "계", "합계", "소계", "남녀전체", "총계"),
    *("総数", "男女計", "合計", "計", "총원", "allages", "ensemble", "insgesamt"),
)
_MORE_SEXES = {"male": ["男", "男性"], "female": ["女", "女性"], TOTAL: list(_TOTALS)}
_SEX_OF = {
    code_key(word): sex
    for table in (SEXES, _MORE_SEXES)
    for sex, words in table.items()
    for word in words
}
# These mean a sex only in a column of sexes.
_SEX_CODES = {
    **dict.fromkeys(("mle", "boys", "hommes", "männlich", "männer", "hombres"), "male"),
    **dict.fromkeys(("fmle", "girls", "femmes", "weiblich", "frauen", "mujeres"), "female"),
    **dict.fromkeys(("b", "t", "btsx", "persons", "people", "남녀", "남여"), TOTAL),
}
_TOTAL = re.compile(
    r"^(all|both)\b|\b(sub-?)?totals?\b|^sum$|[합소총누]\s*계|(^|\s)계$|^전\s*(체|연령)|総数|合計"
    r"|^([남여][자성]?|\w+직|\w+연금)계$|^ t$"
)
_STATISTIC = re.compile(
    r"\b(mean|median|average|ratio|index|share|percent\w*|standardi[sz]ed|expectancy)\b|%"
    r"|평균|중위|부양비|구성비|비율|비중|성비|지수|인구|平均|中位|再掲|割合|指数"
)
_UNKNOWN = re.compile(r"\b(unk|unknown|not stated|not specified|unspecified)\b|미상|불상|不詳")

_A_YEAR = r"(1[789]\d\d|2[012]\d\d)"
YEARS = re.compile(
    rf"(?<![^\W_])(?<!\.)(?:[xy]|yr|cy)?{_A_YEAR}"
    rf"(?:년?\s*(?:[-~/.\u2013]|to)\s*{_A_YEAR}|\.0)?(?![\d.])\s*(?:년도?|年)?",
    re.IGNORECASE,
)
# Units, the marks of a provisional figure or of a footnote, and the level of a classification.
ASIDE = re.compile(
    r"[(\[]\s*(년|명|세|人|persons|number|\d|note \d+|provisional|revised|잠정|yr\d{4})\s*[)\]]"
    r"|\(?\b[per]\)|(?<=\d{4})[per]$|\*+$",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(\*+|(?<=[^\d,])(?<!, )\d\)|\[note \d+\])$")
# The day on which a population was counted, as in 2020-07-01 or "Mid-2020".
_DAY_OF_A_YEAR = re.compile(
    rf"(?i)(?:mid[- ]?)?{_A_YEAR}(?:[-./] ?\d\d?[-./] ?\d\d?(?: 00:00:00[.0]*)?)?\.?"
)
_CODE_BEFORE_A_SEX = re.compile(r"^(\d[.)]?|[A-Z] -) +")

_AGE_WORDS = re.compile(
    r"^('|만|age[ds]?|from|y(?!ear)|x|a(?=\d))+|(years?|yrs?|(?<=\d)y(?![a-z]))(old|ofage)?|[세歳才]"
)
_AGE_FORMS = [
    re.compile(form.replace("#", r"\d{1,3}"))
    for form in (
        r"(?P<first>#)(\.0)?",
        r"(?P<first>#)(--?|[~\u2013\u2014\u301c]|to|t|through)(?P<last>#)",
        r"(?P<first>#)(?P<open>[-+~]|이상|以上|p(lus)?|(and|or|&)(over|older|above|more|up))",
        r"(?P<decade>[1-9]0)대",
        r"(?P<open>ge|>=|≥)(?P<first>#)",
        r"(under|lessthan|below|lt|<)(?P<below>#)",
        r"((?P<first>#)(이상|以上)[-~]?)?(?P<below>#)(미만|未満)",
        r"(?P<last>#)(이하|以下|(and|or)(under|less|younger))",
        r"\[(?P<first>#),((?P<below>#)\)|(?P<open>inf)[)\]])",
    )
]
_PER = r"\bper[\s_]*{}(?![,\d])(\s*(population|people|persons|inhabitants))?"
_SCALES = {
    re.compile(_PER.format("100[, ]?000") + r"|(인구\s*)?(십|10)만\s*명?\s*당|人口10万対"): 1e-5,
    re.compile(_PER.format("(1[, ]?000|thousand)") + r"|(인구\s*)?천\s*명?\s*당|人口千対"): 1e-3,
    re.compile(r"(\bin )?(?<![a-z])[Tt]housands?\b|천\s*명|千人"): 1e3,
}


class Ages(NamedTuple):
    """`last` is infinite for an open group, and NaN where only the first age is stated."""

    first: int
    last: float


class Years(NamedTuple):
    """A period, or one year twice."""

    first: int
    last: int


class Facets(NamedTuple):
    """What a label says. Its figures times `scale` are in people, or for one person."""

    sex: str | None = None
    years: Years | None = None
    ages: Ages | None = None
    measure: str | None = None
    scale: float | None = None


def sex_in(text: object) -> str | None:
    return _SEX_OF.get(code_key(text))


def sex_in_column(text: str) -> str | None:
    """Also by the codes of the WHO and of Eurostat, such as SEX_MLE and F:Females."""
    label = text.rpartition(":")[2].removeprefix("SEX_")
    label = _CODE_BEFORE_A_SEX.sub("", ASIDE.sub("", label).strip()) or label
    return sex_in(label) or _SEX_CODES.get(simplified(label)) or (TOTAL if is_sum(label) else None)


def is_total(text: str) -> bool:
    return simplified(text) in _TOTALS


def is_sum(text: str) -> bool:
    """A total under any name, such as "All ages" or "남자 소계"."""
    return is_total(text) or bool(_TOTAL.search(tidy(text).replace("_", " ")))


def is_summary(text: str) -> bool:
    """A total, or a figure worked out from other rows, such as a mean age."""
    return is_sum(text) or bool(_STATISTIC.search(tidy(text)))


def is_unknown(text: str) -> bool:
    return bool(_UNKNOWN.search(tidy(text)))


def years_in(text: str) -> Years | None:
    label = ASIDE.sub("", text).strip()
    if day := _DAY_OF_A_YEAR.fullmatch(label):
        label = day[1]
    match = YEARS.fullmatch(label)
    return years_of(match) if match else None


def years_of(match: re.Match[str]) -> Years:
    """From a match of YEARS."""
    ends = int(match[1]), int(match[2] or match[1])
    return Years(min(ends), max(ends))


def ages_in(text: str) -> Ages | None:
    """Such as 5, "5 to 9 years", "Under 1", Y_GE85 or "80세 이상"."""
    label = tidy(html.unescape(text)).rpartition(":")[2]
    label = re.sub(r"(?<=\d)_(?=\d|$)", "-", _FOOTNOTE.sub("", label))
    bare = _AGE_WORDS.sub("", re.sub(r"[\s_]+", "", label))
    for form in _AGE_FORMS:
        if match := form.fullmatch(bare):
            return _ages_of(match.groupdict())
    return None


def _ages_of(parts: dict[str, str | None]) -> Ages | None:
    if decade := parts.get("decade"):
        return Ages(int(decade), int(decade) + 9)
    first, last = int(parts.get("first") or 0), math.nan
    if parts.get("open"):
        last = math.inf
    elif stated := parts.get("last"):
        last = int(stated)
    elif below := parts.get("below"):
        last = int(below) - 1
    return None if first > OLDEST or last < first else Ages(first, last)


def without_unit(text: str) -> tuple[str, float | None]:
    """The text less a unit such as "thousands" or "per 100,000", and that unit's scale."""
    for pattern, scale in _SCALES.items():
        if pattern.search(text):
            return pattern.sub(" ", text), scale
    return text, None
