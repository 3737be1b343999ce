"""The notice of columns that a reader passes over."""

import logging
from collections.abc import Iterable

from kpension.files.errors import listed
from kpension.files.messages import message
from kpension.files.table import Table


def warn_of_unused(table: Table, used: Iterable[int]) -> None:
    """`used` are the positions of the other columns."""
    positions = set(used)
    labels = [
        label
        for position, label in enumerate(table.header)
        if position not in positions and label.strip()
    ]
    if labels:
        notice = message(
            "{name}: columns not used: {labels}.", name=table.name, labels=listed(labels)
        )
        logging.getLogger("kpension").warning(notice)
