"""A process that does one job at a time, and drops it as soon as nobody waits for it."""

import _thread
import asyncio
import gc
import io
import multiprocessing
import os
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from typing import TYPE_CHECKING, Any, TypeVar, cast

import kpension as kp
from kpension.files.messages import message

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from kpension.explorer.outcomes import Calculator

Answer = TypeVar("Answer")
Job = Callable[["Calculator"], Answer]
_DROP = None


class WorkerError(Exception):
    """The calculation failed, and the input is not to blame."""


class _Dropped(BaseException):
    """Ends a job. Like Ctrl-C, it passes through every handler of errors."""


class Worker:
    """The server's end. It starts the process again if that has died, as for want of memory."""

    def __init__(self, calculator: "Calculator") -> None:
        self._calculator = calculator
        self._turn = asyncio.Lock()
        self._is_stopped = False
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        its_jobs, self._jobs = context.Pipe(duplex=False)
        self._answers, its_answers = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(its_jobs, its_answers), daemon=True)
        self._process.start()
        its_jobs.close()
        its_answers.close()
        self._send(self._calculator)

    def stop(self) -> None:
        self._is_stopped = True
        self._process.kill()
        self._process.join()

    async def do(self, job: Job[Answer]) -> Answer:
        """Cancelling this drops the job."""
        async with self._turn:
            if not self._is_stopped and not self._process.is_alive():
                self._start()
            self._send(job)
            answer = asyncio.get_running_loop().run_in_executor(None, self._answer)
            try:
                outcome = await asyncio.shield(answer)
            except asyncio.CancelledError:
                self._send(_DROP)
                # Every job gets one answer, and the next job must not take this one's.
                while not answer.done():
                    with suppress(asyncio.CancelledError):
                        await asyncio.shield(answer)
                raise
        if isinstance(outcome, Exception):
            raise outcome
        return cast(Answer, outcome)

    def _send(self, what: object) -> None:
        """If the process has died, its answer says so."""
        with suppress(OSError):
            self._jobs.send(what)

    def _answer(self) -> object:
        try:
            return self._answers.recv()
        except (EOFError, OSError):
            if self._is_stopped:
                return WorkerError(message("the explorer has stopped"))
            self._process.join()
            return WorkerError(message("the calculation stopped, perhaps for want of memory"))


def _work(jobs: "Connection[Any, Any]", answers: "Connection[Any, Any]") -> None:
    """The process's end. One thread listens, and interrupts the other when a job is dropped."""
    waiting: queue.SimpleQueue[tuple[Job[object], threading.Event]] = queue.SimpleQueue()
    # The job in hand's own flag. It is taken out when it fires, so that it fires only once.
    running: list[threading.Event] = []

    def interrupt(*_: object) -> None:
        # Ctrl-C in the terminal comes here too. It is left to the server, which ends this process.
        if running and running[0].is_set():
            running.clear()
            raise _Dropped

    def listen() -> None:
        is_dropped = threading.Event()
        with suppress(EOFError, OSError):
            while True:
                if (job := jobs.recv()) is _DROP:
                    is_dropped.set()
                    _thread.interrupt_main()
                else:
                    is_dropped = threading.Event()
                    waiting.put((job, is_dropped))
        # The server has gone.
        os._exit(0)

    signal.signal(signal.SIGINT, interrupt)
    # NumPy reads this when the next line imports it. Its idle threads would slow the other worker.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    calculator = jobs.recv()
    threading.Thread(target=listen, daemon=True).start()
    # One thread, since there are two workers, and since a pool could not be interrupted safely.
    # With no terminal to write to, the model shows no progress bars.
    with kp.computing(workers=1), redirect_stderr(io.StringIO()):
        with suppress(kp.InputError):
            calculator.warm_up()
        # Garbage is looked for between jobs, while nobody waits.
        gc.freeze()
        gc.set_threshold(200_000)
        while True:
            job, is_dropped = waiting.get()
            try:
                running.append(is_dropped)
                interrupt()
                answer = _attempt(job, calculator)
                running.clear()
            except _Dropped:
                answer = WorkerError()
            answers.send(answer)
            gc.collect()


def _attempt(job: Job[object], calculator: "Calculator") -> object:
    try:
        return job(calculator)
    except kp.InputError as refusal:
        return refusal
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
        return WorkerError(message("the calculation failed; the terminal has the details"))
