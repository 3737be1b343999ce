"""The units of a civil servants' table, from its cells, its columns' labels and its title."""

import logging
import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from kpension.files.cells import number, tidy
from kpension.files.columns import WON_IN
from kpension.files.errors import InputError, excerpt
from kpension.files.messages import message
from kpension.files.spellings import without_unit
from kpension.files.table import Table

PERCENT_SIGN = r"\s*%$"

# What each column of figures measures.
_QUANTITY = {
    "rate": "rate",
    "persons": "people",
    "deaths": "people",
    "monthly_pay": "money",
    "monthly_pension": "money",
}
_THOUSAND_IN_DIGITS = re.compile(r"(?<![\d,.])1,?000\s*(?=명|원)")
# Such as the 9% of "after the 9% reform", which is no unit.
_FIGURE = re.compile(r"(?<![\d.])(?<!\d,)\d([\d,.]*\d)?(%|[십백천만억]*\s*(명|원)(?!\s*당))")
# Those that `without_unit` does not know, each with its quantity and its scale.
_UNITS = [
    (re.compile(wording), quantity, scale)
    for wording, quantity, scale in (
        (r"millions?( of)? (won|krw)|백\s*만\s*원", "money", 1e6),
        (r"(?<![가-힣])천\s*원", "money", WON_IN["천원"]),
        (r"(?<![가-힣])만\s*원", "money", WON_IN["만원"]),
        (r"(?<![가-힣])원(?![가-힣])", "money", 1),
        (r"(?<![가-힣])만\s*명", "people", 1e4),
        (r"(?<![가-힣])백\s*명", "people", 1e2),
        (r"(?<![가-힣])명(?![가-힣])|[(\[]persons[)\]]", "people", 1),
        (r"%|\bper ?cent(ages?)?\b|(?<![a-z])pct\b|퍼센트|백분율", "rate", 1e-2),
        (r"‰|\bper mille\b|천분율", "rate", 1e-3),
    )
]
_THOUSAND_WON = re.compile(r"thousands?( of)? (won|krw)|(won|krw),? (in )?thousands?")
_CELL_WITH_A_UNIT = r"(?i)(?:명|원|won|krw)$"


def bare_label(label: str) -> str:
    """A column's label less its unit, as 인원 for 인원(천명)."""
    return _units_in(label)[0]


def scales_of(
    table: Table, field: str, position: int, cells: "pd.Series[str]", remarks: Sequence[str]
) -> "pd.Series[float]":
    """What turns each figure of a column into a fraction, people or won, by row number.

    A cell's own unit comes first, then that of the column's label, and then that of the title.
    """
    stated = _stated_scale(table, field, table.header[position], remarks)
    scales = pd.Series(stated, cells.index, float)
    if field != "rate":
        return scales.mask(cells.str.contains(_CELL_WITH_A_UNIT), 1)

    has_sign = cells.str.contains(PERCENT_SIGN)
    # A spreadsheet stores 0.005 where it shows 0.5%.
    is_stored_as_fraction = cells.index.isin(table.rows_shown_as_percent(position))
    if has_sign.any() and stated == 1:
        is_bare = cells.map(lambda text: number(tidy(text), ".") > 0) & ~is_stored_as_fraction
        for row in cells.index[is_bare][:1]:
            raise InputError(
                message(
                    "{name}, {place}: '{cell}' has no % sign, but other rates have; write them "
                    "all one way",
                    name=table.name,
                    place=table.place(row),
                    cell=excerpt(cells[row]),
                )
            )
    return scales.mask(is_stored_as_fraction, 1).mask(has_sign, 0.01)


def _stated_scale(table: Table, field: str, label: str, remarks: Sequence[str]) -> float:
    quantity = _QUANTITY[field]
    of_column = _units_in(label)[1][quantity]
    scales = of_column or _units_in("; ".join(remarks))[1][quantity] or {1.0}
    if len(scales) > 1:
        raise InputError(
            message(
                "{name}, header: more than one unit could be that of '{label}'; put its own "
                "in its label, in brackets",
                name=table.name,
                label=excerpt(label),
            )
        )
    [scale] = scales
    if scale != 1 and not of_column:
        unit = (
            message("in units of {scale:,.0f}", scale=scale)
            if scale > 1
            else message("per {size:,.0f}", size=1 / scale)
        )
        logging.getLogger("kpension").warning(
            message(
                "{name}: '{label}' is taken as {unit}, from the table's title or notes.",
                name=table.name,
                label=excerpt(label),
                unit=unit,
            )
        )
    return scale


def _units_in(written: str) -> tuple[str, dict[str, set[float]]]:
    """The text less its units, and their scales by quantity."""
    text = _THOUSAND_IN_DIGITS.sub("천", tidy(written))
    text = _THOUSAND_WON.sub(" 천원 ", text)
    text = _FIGURE.sub(" ", text)
    scales: dict[str, set[float]] = defaultdict(set)
    text, common_scale = without_unit(text)
    while common_scale:
        scales["people" if common_scale > 1 else "rate"].add(common_scale)
        text, common_scale = without_unit(text)
    for wording, quantity, scale in _UNITS:
        if wording.search(text):
            scales[quantity].add(scale)
            text = wording.sub(" ", text)
    return text, scales
