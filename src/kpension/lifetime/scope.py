"""The options that every valuation shares."""

from dataclasses import dataclass
from typing import Annotated, TypedDict

from kpension.files.arguments import Within, Year, accepted
from kpension.panel.people import PAYING_AGES

MinYears = Annotated[float, Within(0, len(PAYING_AGES))]
MinCellSize = Annotated[int, Within(0)]


class ScopeOptions(TypedDict, total=False):
    """The keyword arguments that make a `Scope`."""

    extend_from: Year | None
    min_years: MinYears | None
    min_cell_size: MinCellSize


@dataclass(frozen=True)
class Scope:
    """Who is valued, and which cells may be shown. `simulate` explains each option."""

    extend_from: Year | None = None
    min_years: MinYears | None = None
    min_cell_size: MinCellSize = 0

    def __post_init__(self) -> None:
        # The command line makes a Scope without going through a public function.
        for name, annotation in ScopeOptions.__annotations__.items():
            accepted(name, getattr(self, name), annotation)

    @classmethod
    def of(cls, options: ScopeOptions) -> "Scope":
        """From a public function's keyword arguments."""
        return cls(**options)
