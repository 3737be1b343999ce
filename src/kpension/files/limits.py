"""How large a table may be. A whole register, in its widest layout, is well inside each limit."""

from kpension.files.errors import InputError
from kpension.files.messages import message

COLUMNS = 20_000
LINE_BYTES = 1 << 20
UNPACKED_BYTES = 1 << 40
# A workbook's text is held in memory.
UNPACKED_WORKBOOK_BYTES = 4 << 30
# Real tables pack by 5 to 100 times. The ratio is not asked of small files.
PACKING_RATIO = 250
_SMALL_BYTES = 32 << 20


def check_columns(count: int, name: str) -> None:
    if count > COLUMNS:
        raise InputError(
            message(
                "{name}, header: {count:,} columns are over the limit of {most:,}",
                name=name,
                count=count,
                most=COLUMNS,
            )
        )


def check_unpacked(unpacked: int, packed: int, name: str, most: int = UNPACKED_BYTES) -> None:
    if unpacked > most:
        raise InputError(
            message(
                "{name}: it unpacks to more than the limit of {size:,} GiB",
                name=name,
                size=most >> 30,
            )
        )
    if unpacked > max(_SMALL_BYTES, PACKING_RATIO * packed):
        raise InputError(
            message(
                "{name}: it unpacks to more than the limit of {ratio} times its size; "
                "if it is a real table, unpack it first",
                name=name,
                ratio=PACKING_RATIO,
            )
        )
