"""Which scenarios can be valued, and can stand in one table."""

from collections import Counter
from collections.abc import Sequence

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.scenario.scenario import Scenario


def check_comparable(scenarios: Sequence[Scenario]) -> None:
    """Scenarios that are valued together need their own names, and the same money."""
    reject_repeated_names(scenarios)
    for scenario in scenarios:
        check_values_careers(scenario)
        if not are_comparable(scenarios[0], scenario):
            raise InputError(
                message(
                    "'{name}' cannot be compared with '{first}': their bases differ in the year "
                    "of their won",
                    name=scenario.name,
                    first=scenarios[0].name,
                )
            )


def check_values_careers(scenario: Scenario) -> None:
    """Refuses a base that is only for projections."""
    if not scenario.values_careers:
        raise InputError(
            message(
                "{name}: the base {base} values no careers; use fund",
                name=scenario.name,
                base=scenario.base,
            )
        )


def are_comparable(first: Scenario, second: Scenario) -> bool:
    """Whether their results are in the won of the same year."""
    return first.base_year == second.base_year


def reject_repeated_names(scenarios: Sequence[Scenario]) -> None:
    """A table tells scenarios apart by their names alone."""
    for name, count in Counter(scenario.name for scenario in scenarios).items():
        if count > 1:
            raise InputError(
                message(
                    "{count} scenarios have the name '{name}'; give each its own",
                    count=count,
                    name=name,
                )
            )
