"""Calendar months as people write them. A month is counted as 12 x year + month - 1."""

import math
import re
from collections.abc import Iterable

_YEAR = r"((?:19|20)\d\d)"
_APART = re.compile(rf"{_YEAR}\s*[-./년m_ ]\s*(\d\d?)\s*(?:[-./월]\s*(?:\d\d?(?:[일.]|[ t].*)?)?)?")
_JOINED = re.compile(rf"{_YEAR}(\d\d)(?:\d\d)?(?:\.0+)?")
_AS_EXCEL_SHOWS = re.compile(r"([a-z]{3})-(\d\d)")
_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# As Stata, SAS, SPSS and R write dates: 01mar2015, MAR2015, 1-Mar-2015, March 2015.
_NAMED = re.compile(rf"(?:\d\d?[- ]?)?({'|'.join(_NAMES)})[a-z]*[-., ]*{_YEAR}(?:[ :]\d\d?:.*)?")
_MONTH_FIRST = re.compile(rf"(\d\d?)[-/]{_YEAR}")
_POINT_ONE = re.compile(rf"{_YEAR}\.1")
_IN_A_LABEL = re.compile(rf"(?<!\d){_YEAR}\s*(?:[-./년m_ ]\s*(\d\d?)|(\d\d))(?!\d)\s*월?(?:-\d\d)?")


def month_number(text: str, point_one: float = 1) -> float:
    """Tidy text as a month, or NaN. `point_one` is the month that 2015.1 stands for."""
    if found := _POINT_ONE.fullmatch(text):
        year, month = int(found[1]), point_one
    elif found := _APART.fullmatch(text) or _JOINED.fullmatch(text):
        year, month = int(found[1]), int(found[2])
    elif (found := _AS_EXCEL_SHOWS.fullmatch(text)) and found[1] in _NAMES:
        year, month = 1950 + (int(found[2]) - 50) % 100, _NAMES.index(found[1]) + 1
    elif found := _NAMED.fullmatch(text):
        year, month = int(found[2]), _NAMES.index(found[1]) + 1
    elif found := _MONTH_FIRST.fullmatch(text):
        year, month = int(found[2]), int(found[1])
    else:
        return math.nan
    return 12 * year + month - 1 if 1 <= month <= 12 else math.nan


def meaning_of_point_one(texts: Iterable[str]) -> float:
    """A spreadsheet turns 2015.10 into 2015.1. Its neighbours show whether it has: 10, 1 or NaN."""
    endings = {found[2] for text in texts if (found := re.fullmatch(rf"{_YEAR}\.(\d\d?)", text))}
    padded = any(ending.startswith("0") for ending in endings)
    unpadded = any(ending in endings for ending in "23456789")
    if unpadded or "10" in endings:
        return math.nan if padded else 1
    return 10 if padded else math.nan


def month_in_label(label: str) -> tuple[str, str] | None:
    """A tidy label such as income_2015_03, as the month's text and the rest."""
    if found := _IN_A_LABEL.search(label):
        rest = label[: found.start()] + label[found.end() :]
        return found[0].strip(), rest.replace("00:00:00", "")
    return (label, "") if _AS_EXCEL_SHOWS.fullmatch(label) and label[:3] in _NAMES else None


def spelled(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"
