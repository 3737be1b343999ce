"""Where the people came from, who was set aside on the way, and what a reader should know."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import pyarrow as pa

from kpension.files.audit import Unit
from kpension.files.errors import presentable
from kpension.files.messages import message

KOREA_SOURCE = message("the built-in people of Korea")
SYNTHETIC_NOTE = message(
    "The people are synthetic: made up to match published statistics. They are not real members."
)

_log = logging.getLogger("kpension")


class SetAside(NamedTuple):
    unit: Unit
    reason: str
    number: int


@dataclass(frozen=True)
class Provenance:
    """The notices, the reasons and a built-in source are messages, which carry their Korean."""

    source: str
    synthetic: bool
    sha256: str | None = None
    seed: int | None = None
    rows_read: int | None = None
    reading: dict[str, object] = field(default_factory=dict)
    set_aside: tuple[SetAside, ...] = ()
    notices: tuple[str, ...] = ()

    @property
    def origin(self) -> str:
        return "synthetic" if self.synthetic else "user"

    def marked(self, table: pa.Table) -> pa.Table:
        """The table with a last column that says whether its people are synthetic."""
        return table.append_column("data_origin", pa.repeat(self.origin, table.num_rows))

    def setting_aside(self, counts: Mapping[tuple[Unit, str], int]) -> Self:
        added = (SetAside(*key, int(count)) for key, count in sorted(counts.items()) if count)
        return replace(self, set_aside=(*self.set_aside, *added))

    def noting(self, *notices: str) -> Self:
        """Notices are logged at once, and stay with every result made from these people."""
        notices = tuple(map(presentable, notices))
        for notice in notices:
            _log.warning(notice)
        return replace(self, notices=(*self.notices, *notices))
