"""A question's two outcomes: first as an estimate from a sample, and then exactly."""

import asyncio
from collections.abc import Coroutine
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from kpension.explorer.cases import Case, Question
from kpension.explorer.outcomes import Calculator, Outcome
from kpension.explorer.worker import Worker

_MOST_KEPT = 500


@dataclass(frozen=True)
class Comparison:
    question: Question
    baseline: Outcome
    reform: Outcome
    is_exact: bool


class Comparer:
    """It has two workers, and keeps the latest outcomes."""

    def __init__(self, calculator: Calculator) -> None:
        self._workers = Worker(calculator), Worker(calculator)
        self._sampled: dict[Case, Outcome] = {}
        self._exact: dict[Case, Outcome] = {}
        # The sample's error is taken from the last baseline that is known both ways.
        self._anchor: tuple[Outcome, Outcome] | None = None

    def stop(self) -> None:
        for worker in self._workers:
            worker.stop()

    async def exact(self, question: Question) -> Comparison:
        """From all the people."""
        try:
            baseline, reform = await self._both(question, exactly=True)
        finally:
            self._renew_anchor(question.baseline)
        return Comparison(question, baseline, reform, is_exact=True)

    async def quick(self, question: Question) -> Comparison:
        """An estimate, unless the exact figures are already known."""
        if question.baseline in self._exact and question.reform in self._exact:
            return await self.exact(question)
        baseline, reform = await self._both(question, exactly=False)
        self._renew_anchor(question.baseline)
        if self._anchor:
            baseline, reform = baseline.corrected(*self._anchor), reform.corrected(*self._anchor)
        return Comparison(question, baseline, reform, is_exact=False)

    def _renew_anchor(self, baseline: Case) -> None:
        if baseline in self._exact and baseline in self._sampled:
            self._anchor = self._exact[baseline], self._sampled[baseline]

    async def _both(self, question: Question, exactly: bool) -> tuple[Outcome, Outcome]:
        """The workers take a case each, or a half each if only one case is new."""
        kept = self._exact if exactly else self._sampled
        cases = question.baseline, question.reform
        new = [case for case in dict.fromkeys(cases) if case not in kept]
        first, second = self._workers
        shares = [(first, second)] if len(new) == 1 else [(first, first), (second, second)]

        async def work_out(case: Case, for_most: Worker, for_elderly: Worker) -> None:
            outcome, elderly = await _together(
                for_most.do(partial(Calculator.without_elderly, case=case, exactly=exactly)),
                for_elderly.do(partial(Calculator.elderly, case=case, exactly=exactly)),
            )
            kept[case] = replace(outcome, elderly=elderly)

        await _together(*(work_out(case, *share) for case, share in zip(new, shares, strict=False)))
        # The case that has gone unused the longest stands first.
        for case in cases:
            kept[case] = kept.pop(case)
        while len(kept) > _MOST_KEPT:
            del kept[next(iter(kept))]
        return kept[question.baseline], kept[question.reform]


async def _together(*jobs: Coroutine[Any, Any, Any]) -> list[Any]:
    """Their answers. If one fails, the others are dropped."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        return await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()
