"""Keeping a notice from being logged again when a calculation is repeated."""

import logging
from collections.abc import Collection, Iterator
from contextlib import contextmanager


@contextmanager
def not_logging(notices: Collection[str] | None = None) -> Iterator[None]:
    """Holds back these notices, or by default every one."""

    def is_another(record: logging.LogRecord) -> bool:
        return notices is not None and record.getMessage() not in notices

    logger = logging.getLogger("kpension")
    logger.addFilter(is_another)
    try:
        yield
    finally:
        logger.removeFilter(is_another)
