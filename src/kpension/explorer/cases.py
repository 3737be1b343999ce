"""From the controls to the two cases that are compared, in the keys of a scenario file."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any

import kpension as kp
from kpension.explorer.controls import (
    CONTROLS,
    NEVER,
    REFORM_GROUPS,
    Moves,
    Value,
    basic_amount,
    usual_start,
)
from kpension.scenario.financing import UNPAID

# The pace at which a reform on the page comes in. The controls' hints state both.
RATE_STEP = 0.005
COHORTS_A_STEP = 4


@dataclass(frozen=True)
class Case:
    """`base` is a built-in name or a path, as the command was given it."""

    name: str = field(compare=False)
    base: str
    changes: dict[str, Any]
    financing: str

    def __hash__(self) -> int:
        return hash((self.base, tuple(self.changes), self.financing))

    def scenario(self, base: kp.Scenario) -> kp.Scenario:
        """With the gap unpaid."""
        return base.reform(self.name, **self.changes) if self.changes else base


@dataclass(frozen=True)
class Question:
    """The two differ only in the law, so that the economy takes no credit for a reform."""

    baseline: Case
    reform: Case

    @classmethod
    def of(cls, base_name: str, base: kp.Scenario, moves: Moves) -> "Question":
        start = int(moves.get("start", usual_start(base)))
        moved = [control for control in CONTROLS if control.name in moves]
        economy = {
            control.name: _assumption(control.name, moves[control.name])
            for control in moved
            if control.group == "economy"
        }
        law = {
            control.name: _rule(control.name, moves[control.name], start, base)
            for control in moved
            if control.group in REFORM_GROUPS and control.name != "start"
        }
        financing = str(moves.get("financing", UNPAID))
        return cls(
            baseline=Case(_free_name("explored_base", base), base_name, economy, financing),
            reform=Case(_free_name("explored", base), base_name, law | economy, financing),
        )

    @property
    def has_reform(self) -> bool:
        return self.reform != self.baseline

    @property
    def counts_basic_pension(self) -> bool:
        """Net transfers take in the Basic Pension only where the reform is of it."""
        return any(key.startswith("basic_pension") for key in self.reform.changes)


def _free_name(name: str, base: kp.Scenario) -> str:
    """A saved reform may come back as a baseline, and the next must not be saved over it."""
    taken = set()
    ancestor: kp.Scenario | None = base
    while ancestor:
        taken |= {ancestor.name, ancestor.file and ancestor.file.stem}
        ancestor = ancestor.parent
    names = (f"{name}_{number}" if number > 1 else name for number in count(1))
    return next(each for each in names if each not in taken)


def _assumption(key: str, value: Value) -> object:
    return {"shift": value} if key in ("fund_return", "wage_growth") else value


def _rule(key: str, value: Value, start: int, base: kp.Scenario) -> object:
    match key:
        case "contribution_rate":
            return {"from": start, "step": RATE_STEP, "to": value}
        case "pension_age":
            first_cohort = _first_cohort_to_wait(start, base)
            return {"from": first_cohort, "step": 1, "every": COHORTS_A_STEP, "to": value}
        case "adjustment_start":
            return False if value == NEVER else value
        case "basic_pension_amount":
            # The control is in the won of the usual start, and the key in those of its own year.
            indexation = basic_amount(base, start) / basic_amount(base, usual_start(base))
            return {start: round(float(value) * indexation)}
        case _:
            return {start: value}


def _first_cohort_to_wait(start: int, base: kp.Scenario) -> int:
    """It follows the baseline's last step, and has not claimed when the reform starts."""
    last_cohort, last_age = base.setting("pension_age").steps[-1]
    return int(max(last_cohort + COHORTS_A_STEP, start - last_age))
