"""Where the work runs. Outcomes come back in the order asked, so no result depends on it."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any, TypeVar

from kpension.files.errors import InputError
from kpension.panel.streaming.progress import tracked

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# Each worker holds one part in memory, and more threads than this mostly wait for each other.
_MOST_THREADS_UNASKED = 4
_MOST_PARTS_IN_FLIGHT = 32
_SECONDS_TO_CONNECT = 10


@dataclass(frozen=True)
class Resources:
    workers: int = min(os.cpu_count() or 1, _MOST_THREADS_UNASKED)
    client: Any = None
    scratch: Path | None = None


_resources: ContextVar[Resources | None] = ContextVar("resources", default=None)


def resources() -> Resources:
    return _resources.get() or Resources()


@contextmanager
def computing(
    *, workers: int | None = None, dask: Any = None, scratch: str | os.PathLike[str] | None = None
) -> Iterator[None]:
    """Sets where the work inside a `with` block runs. Results are the same wherever it does.

    `workers` is the number of local threads. `dask` is a Dask client or a scheduler's address.
    `scratch` is the folder for a large register's temporary files.
    """
    if workers is not None and not (isinstance(workers, Integral) and workers >= 1):
        raise InputError(f"workers: {workers!r} is not a whole number from 1 up")
    if scratch is not None and not Path(scratch).is_dir():
        raise InputError(f"{scratch}: there is no such folder for temporary files")
    outer = resources()
    with ExitStack() as stack:
        client = stack.enter_context(_connected(dask)) if isinstance(dask, str) else dask
        folder = outer.scratch if scratch is None else Path(scratch).resolve()
        token = _resources.set(Resources(workers or outer.workers, client or outer.client, folder))
        stack.callback(_resources.reset, token)
        yield


def on_threads(
    work: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None = None
) -> Iterator[Outcome]:
    """Takes items only as fast as their outcomes are used, so that memory stays flat."""
    threads = threads or resources().workers
    if threads == 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Outcome]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def on_workers(
    work: Callable[[Item], Outcome], loaders: Sequence[Callable[[], Item]], label: str
) -> Iterator[Outcome]:
    """Items are loaded here and sent to the cluster, if any, which so needs no shared disk."""
    client = resources().client

    def run(load: Callable[[], Item]) -> Outcome:
        if client is None:
            return work(load())
        [sent] = client.scatter([load()], hash=False)
        outcome: Outcome = client.submit(work, sent, pure=False).result()
        return outcome

    threads = client and min(sum(client.nthreads().values()) + 1, _MOST_PARTS_IN_FLIGHT)
    return tracked(on_threads(run, loaders, threads), label, len(loaders))


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('Dask is not installed; install the extra, "kpension[dask]"') from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there: {error}") from None
