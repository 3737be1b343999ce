"""Work on a Dask cluster, whose workers can die at any time."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, Protocol, TypeVar

from kpension.files.causes import library_cause
from kpension.files.errors import InputError
from kpension.files.messages import message

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_ATTEMPTS = 3
_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_LOOKS = 1
# What a client raises for lost data, a broken connection or its own closing.
_CLUSTER_ERRORS = (CancelledError, KeyError, OSError, RuntimeError)


class DaskClient(Protocol):
    def nthreads(self) -> dict[str, int]: ...

    def scatter(self, data: Any, *, hash: bool) -> Any: ...

    def submit(self, work: Callable[..., Any], item: Any, /, *, pure: bool) -> Any: ...


class _WorkLost(Exception):
    """The cluster failed, and not the work."""


def connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            message('Dask is not installed; install the extra, "kpension[dask]"')
        ) from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            message(
                "{address}: no Dask scheduler answers there: {error}",
                address=address,
                error=library_cause(error),
            )
        ) from None


def threads_of(client: DaskClient) -> int:
    """How many tasks its living workers can run at once."""
    try:
        return sum(client.nthreads().values())
    except Exception:
        # Dask has many errors for this, down to an AttributeError from a closed client.
        raise ConnectionError(message("the Dask scheduler no longer answers")) from None


def on_cluster(client: DaskClient, work: Callable[[Item], Outcome], item: Item) -> Outcome:
    """The outcome or the work's own error. A failing cluster is a ConnectionError of one line."""
    try:
        return _with_retries(client, work, item)
    except Exception:
        # Any error can be the sign of a lost scheduler, which this then reports instead.
        threads_of(client)
        raise


def _with_retries(client: DaskClient, work: Callable[[Item], Outcome], item: Item) -> Outcome:
    """An item dies with the worker that holds it, so Dask cannot retry: it is sent again."""
    for attempt in range(_ATTEMPTS):
        if attempt:
            # The scheduler needs a moment to learn of a death, and not to choose that worker.
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        with suppress(_WorkLost):
            return _outcome(client, work, _sent(client, item))
    raise ConnectionError(
        message(
            "Dask workers died {times} times on one part of the work; they may be short of "
            "memory, which their logs will show",
            times=_ATTEMPTS,
        )
    )


def _sent(client: DaskClient, item: object) -> Any:
    """The item's place on a worker. Dask waits for one until the client's timeout."""
    try:
        return client.scatter([item], hash=False)[0]
    except _CLUSTER_ERRORS as error:
        if isinstance(error, TimeoutError) and not threads_of(client):
            raise ConnectionError(
                message("the Dask cluster has no workers left; start some")
            ) from None
        raise _WorkLost from error


def _outcome(client: DaskClient, work: Callable[[Item], Outcome], sent: Any) -> Outcome:
    from distributed import KilledWorker

    try:
        task = client.submit(work, sent, pure=False)
        _wait_for(task, sent, client)
        failure = task.exception()
        if failure is None:
            outcome: Outcome = task.result()
            return outcome
    except (KilledWorker, *_CLUSTER_ERRORS) as error:
        raise _WorkLost from error
    if isinstance(failure, CancelledError | KilledWorker):
        raise _WorkLost from failure
    raise failure


def _wait_for(task: Any, sent: Any, client: DaskClient) -> None:
    """Dask itself would wait for ever on a cluster without workers."""
    while True:
        with suppress(TimeoutError):
            task.exception(timeout=_SECONDS_BETWEEN_LOOKS)
            return
        if sent.status in ("lost", "cancelled") or not threads_of(client):
            raise _WorkLost
