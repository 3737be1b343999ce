"""A progress bar, for work that takes a while and only on a terminal."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from kpension.files.messages import translated

Item = TypeVar("Item")

_QUIET_SECONDS = 1.0
# Not a context variable, since a bar can be started on any thread.
_settings = {"lang": "en"}


def set_progress_language(lang: str) -> None:
    """Later bars show their labels in this language."""
    _settings["lang"] = lang


def tracked(
    items: Iterable[Item], label: str, total: int | None, size: Callable[[Item], int] = lambda _: 1
) -> Iterator[Item]:
    """Without a total, the bar shows a running count."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import Progress, TextColumn

    count = [] if total else [TextColumn("{task.completed:,}")]
    bar = Progress(
        *Progress.get_default_columns(),
        *count,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(translated(label, _settings["lang"]), total=total)
    start = time.monotonic()
    try:
        for item in items:
            bar.advance(task, size(item))
            if time.monotonic() - start >= _QUIET_SECONDS:
                bar.start()
            yield item
    finally:
        if bar.live.is_started:
            bar.stop()
