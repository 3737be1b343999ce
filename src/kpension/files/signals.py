"""What happens when a command is told to stop."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# A closed terminal sends SIGHUP, and Ctrl-Break on Windows sends SIGBREAK.
_REQUESTS_TO_STOP = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


def stop_as_on_ctrl_c() -> None:
    """So that every request to stop removes temporary files. One that nohup ignores stays so."""
    for number in _REQUESTS_TO_STOP:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _interrupt_once)


def _interrupt_once(*_: object) -> None:
    # A closing terminal hangs up twice, and the second must not cut the cleaning short.
    for number in _REQUESTS_TO_STOP:
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds back Ctrl-C and other requests to stop until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    handlers = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (signal.SIGINT, *_REQUESTS_TO_STOP)
        if signal.getsignal(number) is not None
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received:
            signal.raise_signal(number)
