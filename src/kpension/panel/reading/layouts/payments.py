"""Whether months count as paid, and on what income."""

from collections.abc import Iterator

import numpy as np

from kpension.arrays import Floats
from kpension.files.audit import Audit
from kpension.files.cells import tidy
from kpension.files.columns import simplified, won_in_unit_of
from kpension.files.errors import InputError
from kpension.files.messages import Message, message
from kpension.files.months import month_in_label
from kpension.files.rows import Mask, Rows
from kpension.files.selection import kind_of
from kpension.files.table import Table
from kpension.law.national import FIRST_YEAR
from kpension.panel.reading.mapping import FileMapping

STATUS_FIELDS = ("status", "payment", "paid")
GATES = (*STATUS_FIELDS, "refund")
CONTRADICTED = message(
    "rows count months as paid although a status says unpaid; their counts are used"
)
# Made once, since a wide layout checks each of its hundreds of months in every batch.
_EMPTY = message("is empty")
_ZERO = message("cannot be zero when months were paid")
_REFUNDED = message("settled by a lump-sum refund")
_BEFORE_BIRTH = message("has payments before the birth year")
BEFORE_THE_SCHEME = message("has payments before {year}", year=FIRST_YEAR)

# The lowest standard income ever was 70,000 won, and the highest is under 10,000 thousands.
_FEWEST_WON, _MOST_WON = 10_000, 50_000_000
_DOUBTFUL_SHARE = 0.05
# Tallies.
_PAID, _SMALL, _LARGE = "incomes", "small incomes", "large incomes"


def paid_and_income(
    rows: Rows, mapping: FileMapping, months: Floats | None, span: Floats | int, suffix: str = ""
) -> tuple[Floats, Floats]:
    """The months that count and their total income in won, for rows that cover `span` months.

    `months` is the row's own count, if it has one. Otherwise the whole span is paid if every status
    says so or, without any status, if there is an income. `suffix` picks a wide layout's month.
    """
    field = f"monthly_income{suffix}"
    income = rows.amount(field, needed=False)
    statuses = [name + suffix for name in STATUS_FIELDS if name + suffix in rows]
    if months is None:
        months = np.nan_to_num(span * (_all_say_paid(rows, mapping, statuses, income > 0)))
    elif statuses:
        answers = [rows.coded(name, mapping.codes[name], needed=False)[0] for name in statuses]
        rows.tally((months > 0) & (np.array(answers) == 0).any(axis=0), CONTRADICTED)
    paid = months > 0
    rows.reject(paid & np.isnan(income), field, _EMPTY)
    rows.reject(paid & (income == 0), field, _ZERO)
    if (refund := f"refund{suffix}") in rows:
        refunded = paid & (gate(rows, mapping, refund) == 0)
        rows.audit.set_aside["months", _REFUNDED] += int(months[refunded & rows.kept].sum())
        months, paid = np.where(refunded, 0, months), paid & ~refunded
    # `fmax` turns a blank into zero.
    income = np.fmax(income, 0)
    income *= paid
    income *= _won_in_unit(rows, mapping, field)
    rows.tally(paid, _PAID)
    rows.tally(paid & (income < _FEWEST_WON), _SMALL)
    rows.tally(income > _MOST_WON, _LARGE)
    return months, income * np.fmax(months, 0)


def reject_early_payments(
    rows: Rows, field: str, paid: Mask, year: Floats | int, born: Floats
) -> None:
    rows.reject(paid & (year < FIRST_YEAR), field, BEFORE_THE_SCHEME)
    rows.reject(paid & (year < born), field, _BEFORE_BIRTH)


def doubts_about_units(audit: Audit, table: Table) -> Iterator[str]:
    """A few odd incomes get a notice. More than a few mean that the unit is wrong."""
    if_small = message(
        'if they are in 만원 or 천원, put income_unit = "만원" or "천원" in a mapping file'
    )
    if_large = message("check income_unit, and that they are monthly")
    for tally, size, remedy in (
        (_SMALL, message("under {income}", income=won(_FEWEST_WON)), if_small),
        (_LARGE, message("over {income}", income=won(_MOST_WON)), if_large),
    ):
        if tally in audit.tallies:
            (number, row), paid = audit.tallies[tally], audit.tallies[_PAID].number
            finding = message(
                "{number:,} of {paid:,} monthly incomes are {size}",
                number=number,
                paid=paid,
                size=size,
            )
            if number > _DOUBTFUL_SHARE * paid:
                raise InputError(
                    message(
                        "{name}, from {place}: {finding}; {remedy}",
                        name=table.name,
                        place=table.place(row),
                        finding=finding,
                        remedy=remedy,
                    )
                )
            yield message(
                "{finding}, the first at {place}. They are used as they stand.",
                finding=finding,
                place=table.place(row),
            )


def won(monthly_income: float) -> Message:
    return Message(f"{monthly_income:,.0f} won", f"{monthly_income / 10_000:,.8g}만원")


def _all_say_paid(rows: Rows, mapping: FileMapping, fields: list[str], has_income: Mask) -> Mask:
    if not fields:
        return has_income
    answers = np.array([gate(rows, mapping, field) for field in fields])
    nothing_against = ~(answers == 0).any(axis=0)
    for field, answer in zip(fields, answers, strict=True):
        rows.reject(nothing_against & has_income & np.isnan(answer), field, _EMPTY)
    return np.asarray((answers == 1).all(axis=0))


def gate(rows: Rows, mapping: FileMapping, field: str) -> Floats:
    """1 where the column lets a month count, 0 where it does not, and NaN where it is blank."""
    kind = kind_of(field)
    answers, unread = rows.coded(field, mapping.codes[kind], needed=False)
    if unread.any():
        meanings = message("refunded or kept") if kind == "refund" else message("paid or unpaid")
        cause = message(
            "is not a known code; list it as {meanings} under [codes.{kind}] in a mapping file",
            meanings=meanings,
            kind=kind,
        )
        rows.reject(unread, field, cause, ambiguous=not mapping.codes[kind].given)
    return answers


def _won_in_unit(rows: Rows, mapping: FileMapping, field: str) -> int:
    label = rows.selection.label(field)
    stem = (month_in_label(tidy(label)) or (label, label))[1]
    if simplified(stem).endswith("년") and "monthly_income" not in mapping.names.given:
        raise InputError(
            message(
                "{name}, header: '{label}' looks like a yearly income; give the mean monthly "
                "income of the months paid",
                name=rows.selection.table.name,
                label=label,
            )
        )
    in_header = won_in_unit_of(stem)
    if in_header and mapping.won_in_unit not in (None, in_header):
        raise InputError(
            message(
                "{name}, header: '{label}' gives another unit than income_unit in {mapping}",
                name=rows.selection.table.name,
                label=label,
                mapping=mapping.place,
            )
        )
    return in_header or mapping.won_in_unit or 1
