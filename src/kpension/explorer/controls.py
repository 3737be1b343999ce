"""The page's controls: the values that each can take, and where it stands under a baseline."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

import kpension as kp
from kpension.benefits.basic_amounts import standard_amount
from kpension.files.errors import excerpt
from kpension.files.messages import message
from kpension.scenario.financing import UNPAID

Value = float | str
# The controls that have been moved from the baseline, by name.
Moves = Mapping[str, Value]

NEVER = "never"
# The baseline has a setting of its own, such as a table, that is none of the choices.
OWN = "own"


@dataclass(frozen=True)
class Control:
    """Its name is the scenario key that it sets, except for `start` and `financing`."""

    name: str
    group: str
    # How `Say.value` puts its values into words.
    unit: str
    values: tuple[Value, ...]

    @property
    def is_slider(self) -> bool:
        """The others are lists to choose from."""
        return not any(isinstance(value, str) for value in self.values)

    def stops(self, baseline: kp.Scenario) -> list[Value]:
        """Its values, with the baseline's own among them."""
        usual = usual_value(self.name, baseline)
        if usual in self.values:
            return list(self.values)
        return sorted([usual, *self.values]) if self.is_slider else [usual, *self.values]


def _steps(first: float, last: float, step: float) -> tuple[float, ...]:
    return tuple(round(first + step * n, 6) for n in range(round((last - first) / step) + 1))


CONTROLS = (
    Control("contribution_rate", "pension", "percent", _steps(0.05, 0.25, 0.005)),
    Control("target_replacement", "pension", "percent", _steps(0.25, 0.7, 0.01)),
    Control("pension_age", "pension", "age", _steps(62, 72, 1)),
    Control("start", "pension", "year", _steps(2026, 2050, 1)),
    Control("financing", "financing", "word", (UNPAID, "contributions", "benefits", "both")),
    Control("last_contribution_age", "design", "age", _steps(59, 64, 1)),
    Control("earnings_weight", "design", "number", _steps(0, 3, 0.25)),
    Control("income_ceiling_factor", "design", "times", _steps(1, 2, 0.1)),
    Control("minimum_pension", "design", "percent", _steps(0, 0.4, 0.05)),
    Control("adjustment_start", "design", "from_year", (NEVER, 2030, 2036, 2042, 2049, 2054)),
    Control("basic_pension_amount", "state", "won", _steps(200_000, 700_000, 25_000)),
    Control("basic_pension_coverage", "state", "percent", _steps(0.3, 1, 0.05)),
    Control("state_subsidy", "state", "percent", _steps(0, 0.03, 0.0025)),
    Control("fund_return", "economy", "points", _steps(-0.02, 0.02, 0.0025)),
    Control("wage_growth", "economy", "points", _steps(-0.015, 0.015, 0.0025)),
    Control("population", "economy", "word", ("medium", "low", "high")),
    Control(
        "discount_rate", "economy", "percent", ("wage_growth", "fund_return", 0.03, 0.045, 0.06)
    ),
)
# These groups make the reform. The others hold for the baseline and the reform alike.
REFORM_GROUPS = ("pension", "design", "state")

# Built-in proposals, as the controls give them.
PRESETS: dict[str, Moves] = {
    "age_68": {"pension_age": 68},
    "replacement_50_from_2027": {"target_replacement": 0.5},
    "automatic_adjustment": {"adjustment_start": 2036},
    "contribute_to_64": {"last_contribution_age": 64, "start": 2030},
    "basic_pension_400k": {"basic_pension_amount": 400_000},
    "state_subsidy_1_percent": {"state_subsidy": 0.01, "start": 2030},
}


def usual_start(baseline: kp.Scenario) -> int:
    """The first projected year is already under way."""
    return baseline.first_projected_year + 1


def basic_amount(baseline: kp.Scenario, year: int) -> float:
    """The Basic Pension's standard amount in that year, in won a month."""
    return standard_amount(baseline, np.array([year])).item()


def usual_value(name: str, baseline: kp.Scenario) -> Value:
    """Where a control stands before it is moved. A dated rule gives the value that it ends at."""
    match name:
        case "start":
            return usual_start(baseline)
        case "financing":
            return UNPAID
        case "fund_return" | "wage_growth":
            return 0
        case "basic_pension_amount":
            return round(basic_amount(baseline, usual_start(baseline)), -3)
        case "adjustment_start":
            return baseline.setting(name) or NEVER
        case "population" | "discount_rate":
            setting = baseline.setting(name)
            is_shifted = name == "discount_rate" and baseline.economy.discount_spread
            return setting if isinstance(setting, str) and not is_shifted else OWN
        case _:
            return round(float(baseline.setting(name).at(baseline.fund.last_year)), 6)


def code_of(value: Value) -> str:
    """A value as it stands in the page's address."""
    return value if isinstance(value, str) else f"{value:zg}"


def moves_in(query: Mapping[str, str], baseline: kp.Scenario) -> Moves:
    """From the page's address. It can name only the values that the controls offer."""
    moves = {}
    for control in CONTROLS:
        if code := query.get(control.name):
            by_code = {code_of(value): value for value in control.stops(baseline)}
            if code not in by_code:
                raise kp.InputError(
                    message(
                        "{name}: the page offers no '{code}'", name=control.name, code=excerpt(code)
                    )
                )
            if by_code[code] != usual_value(control.name, baseline):
                moves[control.name] = by_code[code]
    return moves
