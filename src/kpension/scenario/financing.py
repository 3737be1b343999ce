"""Who pays once the fund is empty. `experiments.financing` works out how much."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

Way = Literal["contributions", "benefits", "both"]
UNPAID = "unpaid"


@dataclass(frozen=True)
class Financing:
    """The law of a financed scenario has the higher rates and the cuts themselves."""

    way: Way
    # None if the fund never runs out.
    depletion_year: int | None
    # A reform of the scenario has another gap, and this closes it in the same way.
    applied_to: Callable[["Scenario", Way], "Scenario"] = field(compare=False)
