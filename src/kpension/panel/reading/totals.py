"""Rows among people that are about nobody: totals, subtotals and footnotes."""

from collections.abc import Iterable

import numpy as np

from kpension.files.messages import message
from kpension.files.rows import Mask, Rows

# As people type them, and as Excel's subtotals write them: 합계, 2015년 소계, 17 요약, Grand Total.
TOTAL = (
    r"(?i)^[\s\[(<*]*(.*(합\s*계|소\s*계|총\s*계|누\s*계|요약|평균|total|totals)"
    r"|(.*\s)?계|전\s*체|총합|all|sum|mean|average)[\s\])>:*]*(\(.*\))?$"
)
_FOOTNOTE = (
    r"(?i)^\s*([※*#]|(주|자료|출처|비고|단위|참고|notes?|sources?)\s*\d*\s*[:).]|\(\d+ rows)"
)

_WHO = ("sex", "birth_year", "birth_date", "resident_number")
_WHEN = ("year", "month", "first_month", "period", "age")


def set_totals_aside(rows: Rows) -> None:
    """An id can be any text, so it marks a total only in a row that describes no person."""
    described = [field for field in (*_WHO, *_WHEN) if field in rows]
    rows.set_aside(_any_matches(rows, described, TOTAL), message("total row"))
    nameless = np.any([rows.blank(field) for field in _WHO if field in rows], axis=0)
    if (nameless & rows.kept).any():
        labels = ["person_id", *described] if "person_id" in rows else described
        rows.set_aside(nameless & _any_matches(rows, labels, TOTAL), message("total row"))
        rows.set_aside(nameless & _any_matches(rows, labels, _FOOTNOTE), message("footnote"))


def _any_matches(rows: Rows, fields: Iterable[str], pattern: str) -> Mask:
    return np.asarray(np.any([rows.matches(field, pattern) for field in fields], axis=0))
