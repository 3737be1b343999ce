"""What a statement says outside its table: the months refunded and bought back, and the total."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.table import Line

# A row that starts so is part of the summary, wherever it stands.
SUMMARY_LABEL = (
    r"(?i)^[^\pL\pN]*(총\s*)?"
    r"(반환|일시금|반납|추납|추후|가입\s*(기간|월수|개월)|납부|예상|조회|[ab]\s*값"
    r"|refund|lump|months|bought|repaid|total)"
    r"|^[\d,]+\s*(원|개월)"
)

_GAP = r'[\s,;|:="()\[\]]*'
_UNITS = rf"(?:{_GAP}(?:월수|개월|금액|원|months))*{_GAP}"
# 48개월, 4년, 4년 2개월 or a bare 48, but not the start of a date or of a sum of money.
_MONTHS = (
    r"(?:(?P<years>\d\d?)\s*년(?:\s*(?P<rest>\d\d?)\s*개월)?"
    r"|(?P<months>\d{1,3})(?![\d원년]|[-./,]\d|\s+원))"
)
_WON = r"(?P<won>\d{1,3}(?:,\d{3})+|\d+)(?!\d)\s*원?"

_TOTAL = r"총\s*가입\s*(?:기간|월수)|가입\s*(?:기간|월수)\s*합계|total\s+months"
_REFUND = r"반환\s*일시금\s*(?:총\s*)?(?:지급|수령|수급|산정)?\s*"
_REFUNDED = rf"{_REFUND}(?:기간|월수|개월\s*수?)|refunded[\s_]months|months\s+refunded"
_REFUND_WON = rf"{_REFUND}(?:금액|액)"
_REPAID_WON = r"반납금?\s*(?:총\s*)?(?:납부)?\s*(?:금액|액)?"
_BUY_BACK = r"(?:추납|추후\s*납부)\s*(?:보험료)?\s*(?:총\s*)?(?:납부|인정)?\s*"
_BOUGHT_BACK = (
    rf"{_BUY_BACK}(?:기간|월수|개월\s*수?)|bought[\s_-]back[\s_]months|months\s+bought\s+back"
)
_BOUGHT_BACK_WON = rf"{_BUY_BACK}(?:금액|액)?"

# Any other wording shows that there are such months, but is not trusted for their number.
_ANY_REFUND, _ANY_BUY_BACK = "반환|일시금|refund", r"추납|추후\s*납부|bought.back|buy.?back"
_REST_OF_LABEL = r"(?:(?!포함|제외|없|가능|예상|최대|반납|총\s*가입|연금보험료)[^\d\n]){0,20}"
_PERIOD = rf"\d{{4}}\W\d\d?\W+\d{{4}}\W\d\d?{_GAP}(?=\d+\s*개월)"
# In a sentence of advice, a particle follows the unit.
_SOME_AMOUNT = r"[1-9][\d,]*\s*(?:개월|원|months|won)(?!\w)"


class Summary(NamedTuple):
    """A count of months is None where the statement shows that there are some, but not how many."""

    total_months: int | None
    refunded_months: int | None
    bought_back_months: int | None
    has_repaid: bool


def read_summary(lines: Sequence[Line], name: str) -> Summary:
    text = "\n".join(_labels_beside_values([line.text for line in lines]))
    refunded = _months(text, name, rf"(?:{_REFUNDED}|{_REFUND}(?={_GAP}\d+\s*개월)){_UNITS}")
    if refunded is None and not _shows_some(text, _REFUNDED, _REFUND_WON, _ANY_REFUND):
        refunded = 0
    # The service writes the months after the amount: 추납보험료 납부액 (개월) 5,400,000원 (24).
    after_won = rf"{_BOUGHT_BACK_WON}{_UNITS}(?:{_WON}\s*{_GAP}|(?=\d+\s*개월))"
    bought = _months(text, name, rf"(?:(?:{_BOUGHT_BACK}){_UNITS}|{after_won})")
    if bought is None and not _shows_some(text, _BOUGHT_BACK, _BOUGHT_BACK_WON, _ANY_BUY_BACK):
        bought = 0
    return Summary(
        total_months=_months(text, name, rf"(?:{_TOTAL}){_UNITS}"),
        refunded_months=refunded,
        bought_back_months=bought,
        has_repaid=_has_won(text, _REPAID_WON),
    )


def _months(text: str, name: str, label: str) -> int | None:
    counts = {
        12 * int(stated["years"] or 0) + int(stated["rest"] or stated["months"] or 0)
        for stated in re.finditer(label + _MONTHS, text, re.IGNORECASE)
    }
    if len(counts) > 1:
        fewer, more = sorted(counts)[:2]
        raise InputError(
            message(
                "{name}: its summary gives both {fewer} and {more} months for one thing; give one "
                "statement at a time",
                name=name,
                fewer=fewer,
                more=more,
            )
        )
    return counts.pop() if counts else None


def _shows_some(text: str, months_label: str, won_label: str, any_word: str) -> bool:
    loosely = rf"(?i)(?:{any_word}){_REST_OF_LABEL}(?:{_PERIOD})?{_SOME_AMOUNT}"
    is_labelled = _has_figure(text, months_label) or _has_won(text, won_label)
    return is_labelled or bool(re.search(loosely, text))


def _has_won(text: str, label: str) -> bool:
    amounts = re.finditer(rf"(?:{label}){_UNITS}{_WON}", text)
    return any(amount["won"].strip("0,") for amount in amounts)


def _has_figure(text: str, label: str) -> bool:
    """Whether a label is followed by some figure above zero, on its own line."""
    return bool(re.search(rf"(?:{label})[^\d\n]{{0,40}}[1-9]", text, re.IGNORECASE))


def _labels_beside_values(lines: list[str]) -> Iterator[str]:
    """A row of labels above a row of their figures becomes a line for each pair."""
    rest = iter(zip(lines, [*lines[1:], ""], strict=False))
    for line, below in rest:
        labels, values = _cells(line), _cells(below)
        are_labels = len(labels) > 1 and not re.search(r"\d", line)
        are_figures = all(re.match(r"[\d-]", value) for value in values)
        if are_labels and are_figures and len(labels) == len(values):
            yield from map(" ".join, zip(labels, values, strict=True))
            next(rest)
        else:
            yield line


def _cells(line: str) -> list[str]:
    cells = re.split(r"[\t;|]|,(?!\d{3}(?:[,원\"\s]|$))", line)
    return [text for cell in cells if (text := cell.strip(' "'))]
