"""Which scenarios can be valued, and can stand in one table."""

from collections import Counter
from collections.abc import Sequence

from kpension.files.errors import InputError
from kpension.scenario.scenario import Scenario


def check_comparable(scenarios: Sequence[Scenario]) -> None:
    """Scenarios that are valued together need their own names, and the same money."""
    reject_repeated_names(scenarios)
    for scenario in scenarios:
        check_values_careers(scenario)
        if not are_comparable(scenarios[0], scenario):
            raise InputError(
                f"'{scenario.name}' cannot be compared with '{scenarios[0].name}': their bases "
                "differ in the year of their won"
            )


def check_values_careers(scenario: Scenario) -> None:
    """Refuses a base that is only for projections."""
    if not scenario.values_careers:
        raise InputError(f"{scenario.name}: the base {scenario.base} values no careers; use fund")


def are_comparable(first: Scenario, second: Scenario) -> bool:
    """Whether their results are in the won of the same year."""
    return first.base_year == second.base_year


def reject_repeated_names(scenarios: Sequence[Scenario]) -> None:
    """A table tells scenarios apart by their names alone."""
    for name, count in Counter(scenario.name for scenario in scenarios).items():
        if count > 1:
            raise InputError(f"{count} scenarios have the name '{name}'; give each its own")
