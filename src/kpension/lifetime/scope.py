"""The options that every valuation shares."""

from dataclasses import dataclass
from typing import TypedDict

from kpension.files.errors import InputError
from kpension.files.settings import reject_unknown_keys
from kpension.law.statute import CONTRIBUTION_AGES


class ScopeOptions(TypedDict, total=False):
    extend_from: int | None
    min_years: float | None
    min_cell_size: int


@dataclass(frozen=True)
class Scope:
    """Who is valued, and which cells may be shown. `simulate` explains each option."""

    extend_from: int | None = None
    min_years: float | None = None
    min_cell_size: int = 0

    def __post_init__(self) -> None:
        most = len(CONTRIBUTION_AGES)
        if not 0 <= (self.min_years or 0) <= most:
            raise InputError(f"min_years: {self.min_years} is not from 0 to {most}")
        if self.min_cell_size < 0:
            raise InputError(f"min_cell_size: {self.min_cell_size} is negative")

    @classmethod
    def of(cls, options: ScopeOptions) -> "Scope":
        reject_unknown_keys(options, ScopeOptions.__annotations__, "options")
        return cls(**options)
