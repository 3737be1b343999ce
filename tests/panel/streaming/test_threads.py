"""A run on threads that is given up neither hangs nor leaves work behind."""

import threading
import time

from kpension.panel.streaming.computing import on_threads


def test_closing_a_run_waits_for_the_work_that_has_begun():
    begun, finished = [], []

    def work(number):
        begun.append(number)
        time.sleep(0.05 * number)
        finished.append(number)

    run = on_threads(work, range(10), threads=2)
    next(run)
    run.close()
    assert sorted(finished) == sorted(begun) and len(begun) < 10


def test_one_of_its_own_threads_can_close_it_as_the_garbage_collector_might():
    abandoned, closed = threading.Event(), threading.Event()

    def work(number):
        if number == 1 and abandoned.wait(30):
            run.close()
            closed.set()

    run = on_threads(work, range(2), threads=2)
    next(run)
    abandoned.set()
    assert closed.wait(30)
