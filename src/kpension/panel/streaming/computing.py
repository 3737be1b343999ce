"""Where the work runs. Outcomes come back in the order asked, so no result depends on it."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain, islice, repeat, takewhile
from pathlib import Path
from typing import Annotated, TypeVar

from kpension.files.arguments import Converted, Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.panel.streaming.cluster import DaskClient, connected, on_cluster, threads_of
from kpension.panel.streaming.progress import tracked

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# Each worker holds one part in memory, and more threads than this mostly wait for each other.
_MOST_THREADS_UNASKED = 4
_MOST_PARTS_IN_FLIGHT = 32

_Workers = Annotated[int, Within(1, limit=1024)]
_Dask = Annotated[str | DaskClient | None, Converted(lambda dask: None if dask is False else dask)]


@dataclass(frozen=True)
class Resources:
    workers: int = min(os.cpu_count() or 1, _MOST_THREADS_UNASKED)
    client: DaskClient | None = None
    scratch: Path | None = None


_resources: ContextVar[Resources | None] = ContextVar("resources", default=None)


def resources() -> Resources:
    return _resources.get() or Resources()


@checked
@contextmanager
def computing(
    *,
    workers: _Workers | None = None,
    dask: _Dask = None,
    scratch: str | os.PathLike[str] | None = None,
) -> Iterator[None]:
    """Choose where the calculations inside a `with` block run. The results stay the same.

    For example, `with kp.computing(workers=2):` keeps the work to two threads.

    Args:
        workers: The number of threads to use on this computer.
        dask: A Dask client, or the address of a Dask scheduler, to run the work on a cluster.
        scratch: An existing folder for the temporary files of a large register.
    """
    if scratch is not None and not Path(scratch).is_dir():
        raise InputError(
            message("{folder}: there is no such folder for temporary files", folder=scratch)
        )
    outer = resources()
    with ExitStack() as stack:
        client = stack.enter_context(connected(dask)) if isinstance(dask, str) else dask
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
    else:
        yield from _on_a_pool(work, items, threads)


def read_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """The same items, each made on another thread while the one before it is used."""
    if resources().workers == 1:
        return items
    nexts = _on_a_pool(lambda _: list(islice(items, 1)), repeat(None), threads=1)
    return chain.from_iterable(takewhile(bool, nexts))


def _on_a_pool(
    work: Callable[[Item], Outcome], items: Iterable[Item], threads: int
) -> Iterator[Outcome]:
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Outcome]] = deque()
    caller = threading.current_thread()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        # The garbage collector can end an abandoned run at any time and on any thread, where
        # joining the pool's threads could deadlock. So only the caller waits, and only for work.
        pool.shutdown(wait=False, cancel_futures=True)
        if threading.current_thread() is caller:
            wait([future for future in pending if not future.cancelled()])


def on_workers(
    work: Callable[[Item], Outcome], loaders: Sequence[Callable[[], Item]], label: str
) -> Iterator[Outcome]:
    """With a progress bar."""
    return tracked(as_they_come(work, loaders), label, len(loaders))


def as_they_come(
    work: Callable[[Item], Outcome], loaders: Iterable[Callable[[], Item]]
) -> Iterator[Outcome]:
    """Items are loaded here and sent to the cluster, if any, which so needs no shared disk."""
    client = resources().client

    def run(load: Callable[[], Item]) -> Outcome:
        if client is None:
            return work(load())
        return on_cluster(client, work, load())

    if isinstance(loaders, Sequence) and len(loaders) == 1:
        # Another thread would keep memory of its own, for no gain.
        return on_threads(run, loaders, threads=1)
    threads = None if client is None else min(threads_of(client) + 1, _MOST_PARTS_IN_FLIGHT)
    return on_threads(run, loaders, threads)
