"""Which of a statement's paid months count, after refunds and buy-backs.

A lump-sum refund ends the months that it settles (Act art. 77), unless it is repaid (art. 78).
A buy-back adds months (art. 92). The statement's table shows neither: refunded spells stand there
as paid, and only its summary has the counts.
"""

from typing import NamedTuple

import pandas as pd

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import spelled
from kpension.panel.reading.layouts.payments import won
from kpension.panel.reading.mapping import FileMapping
from kpension.panel.reading.statements.summary import Summary


class Counted(NamedTuple):
    months: pd.DataFrame
    notices: list[str]


def counted_months(
    paid: pd.DataFrame, summary: Summary, mapping: FileMapping, name: str
) -> Counted:
    """`paid` has a row for each paid month, in order, and says which are marked `refunded`."""
    marked = int(paid["refunded"].sum())
    bought = _bought_back(paid, summary, mapping, name)
    refunded = max(_refunded(len(paid) + bought, summary, mapping, name), marked)
    if refunded >= len(paid):
        raise InputError(
            message(
                "{name}: {refunded} months were refunded and {paid} were paid, so none is left",
                name=name,
                refunded=refunded,
                paid=len(paid),
            )
        )
    # The statement does not date a refund, which settles everything paid before it.
    months = paid[~paid["refunded"]].iloc[refunded - marked :]
    notices: list[str] = []
    if marked:
        notices.append(
            message("{months} months that are marked as refunded do not count.", months=marked)
        )
    if refunded > marked:
        notices.append(
            message(
                "{months} months were refunded and do not count. They are taken to be the "
                "earliest, so the career starts in {start}.",
                months=refunded - marked,
                start=spelled(months["month"].iloc[0]),
            )
        )
    if bought:
        purchase = _purchase(months, mapping, name)
        months = pd.concat([months, *[purchase] * bought]).sort_values("month", kind="stable")
        income = purchase["income"].iloc[0]
        notice = message(
            "{months} bought-back months count as paid in {month}, on an income of {income}.",
            months=bought,
            month=spelled(purchase["month"].iloc[0]),
            income=won(income),
        )
        if mapping.bought_back_in is None:
            notice += message(
                ' If they were bought earlier, put bought_back_in = "YYYY-MM" in a mapping.'
            )
        notices.append(notice)
    if summary.total_months not in (None, len(months)):
        notices.append(
            message(
                "It gives a total of {stated} months, but {counted} were counted. Check that no "
                "page is missing, or put refunded_months or bought_back_months in a mapping file.",
                stated=summary.total_months,
                counted=len(months),
            )
        )
    return Counted(months, [name + ": " + notice for notice in notices])


def _bought_back(paid: pd.DataFrame, summary: Summary, mapping: FileMapping, name: str) -> int:
    """The months bought back that have no rows of their own."""
    if mapping.bought_back_months is not None:
        return mapping.bought_back_months
    total, refunded = summary.total_months, summary.refunded_months
    if total is not None and refunded is not None and not summary.has_repaid:
        unlisted = total - (len(paid) - refunded)
        if unlisted == 0 or (unlisted > 0 and summary.bought_back_months is None):
            return unlisted
    if summary.bought_back_months is None:
        raise InputError(
            message(
                "{name}: it shows a buy-back (추납), but not of how many months; put "
                "bought_back_months = N in a mapping file",
                name=name,
            )
        )
    return max(summary.bought_back_months - int(paid["bought_back"].sum()), 0)


def _refunded(listed: int, summary: Summary, mapping: FileMapping, name: str) -> int:
    """The months that were refunded and not repaid, out of all that are `listed`."""
    if mapping.refunded_months is not None:
        return mapping.refunded_months
    stated = summary.refunded_months
    if summary.total_months is not None:
        beyond_total = listed - summary.total_months
        # Without a repayment, the total can only show that the refunded rows were deleted.
        may_be_fewer = summary.has_repaid or stated is None or beyond_total == 0
        if may_be_fewer and 0 <= beyond_total <= (listed if stated is None else stated):
            return beyond_total
    if stated is None or (stated and summary.has_repaid):
        refund, repaid = message("a refund (반환일시금)"), message("a repaid refund (반납금)")
        raise InputError(
            message(
                "{name}: it shows {shown}, but not how many months no longer count; put "
                "refunded_months = N in a mapping file",
                name=name,
                shown=repaid if summary.has_repaid else refund,
            )
        )
    return stated


def _purchase(months: pd.DataFrame, mapping: FileMapping, name: str) -> pd.DataFrame:
    """Bought-back months are priced, and earn, as the month in which they are bought."""
    if mapping.bought_back_in is None:
        return months.tail(1)
    until_then = months[months["month"] <= mapping.bought_back_in]
    if until_then.empty:
        raise InputError(
            message(
                "{place}, bought_back_in: {month} is before the first month that counts in {name}",
                place=mapping.place,
                month=spelled(mapping.bought_back_in),
                name=name,
            )
        )
    return until_then.tail(1).assign(month=mapping.bought_back_in)
