"""How the page of a snapshot writes people and money, in each language's own units."""

from dataclasses import dataclass
from math import isnan

import numpy as np

from kpension.report.measures import Display
from kpension.report.snapshot_summary import Money
from kpension.report.words import Words

_NAMED_SIZES = {
    "en": {" trillion": 1e12, " billion": 1e9, " million": 1e6},
    "ko": {"조": 1e12, "억": 1e8, "만": 1e4},
}


@dataclass(frozen=True)
class Units:
    """For tables and charts. Counts are in thousands, or 만, only if `many` people are alive."""

    say: Words
    many: bool

    @property
    def people(self) -> Display:
        if not self.many:
            return Display("", self.say("unit.people"), 1, 1)
        return self._in_thousands(self.say("snapshot_unit.people"))

    @property
    def percent(self) -> Display:
        return Display("", self.say("unit.percent"), 100, 1)

    def nominal(self, money: Money) -> Display:
        return self._in_thousands(self.say("snapshot_unit.nominal", year=money.year))

    def real(self, money: Money) -> Display:
        """Of amounts that are already in base-year prices."""
        if money.is_base_year:
            return self.nominal(money)
        return self._in_thousands(self.say("snapshot_unit.real", year=money.base_year))

    def spending(self, money: Money) -> Display:
        size = "trillions" if self.many else "millions"
        unit = self.say(f"snapshot_unit.{size}", year=money.base_year)
        small_scale = 1e-4 if self.say.lang == "ko" else 1e-6
        return Display("", unit, 1e-12 if self.many else small_scale, 1)

    def _in_thousands(self, unit: str) -> Display:
        return Display("", unit, 1e-4, 1) if self.say.lang == "ko" else Display("", unit, 1e-3, 0)


def people_text(count: float, say: Words, korean_unit: str = "명") -> str:
    """For a sentence: 7.12 million, or 712만명. A blank count gives no text."""
    number = _rounded(count, say)
    return number + korean_unit if number and say.lang == "ko" else number


def won_text(amount: float, say: Words) -> str:
    """For a sentence: 724,000 won, or 72.4만원. A blank amount gives no text."""
    number = _rounded(amount, say)
    return number and number + ("원" if say.lang == "ko" else " won")


def percent_text(share: float) -> str:
    return "" if isnan(share) else f"{100 * share:.1f}%"


def _rounded(number: float, say: Words) -> str:
    """To three figures, or four where that is the whole number of a named size."""
    if isnan(number):
        return ""
    if 0 < number < 1:
        return np.format_float_positional(number, precision=2, fractional=False, trim="-")
    three_figures = float(f"{number:.3g}")
    for name, size in _NAMED_SIZES[say.lang].items():
        if three_figures >= size:
            in_size = number / size
            return (f"{in_size:,.0f}" if in_size >= 100 else f"{in_size:.3g}") + name
    return f"{three_figures if number >= 1e4 else number:,.0f}"
