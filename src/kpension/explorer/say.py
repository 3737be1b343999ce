"""The page's phrases, and its numbers in words. A sentence or an axis keeps to one unit."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kpension.files.settings import read_toml
from kpension.scenario.languages import Language

_MAN, _EOK = 10**4, 10**8


@cache
def phrases() -> dict[str, list[str]]:
    """By `table.key`. Each is a pair of templates, English first."""
    tables = read_toml(Path(__file__).with_name("words.toml"))
    return {f"{table}.{key}": pair for table in tables for key, pair in tables[table].items()}


def number(amount: float, decimals: int | None = None, signed: bool = False) -> str:
    """With a true minus sign. Without `decimals` it has as many as it needs."""
    text = f"{amount:z,.{6 if decimals is None else decimals}f}"
    if decimals is None:
        text = text.rstrip("0").rstrip(".")
    is_positive = float(text.replace(",", "")) > 0
    return ("+" if signed and is_positive else "") + text.replace("-", "\u2212")


@dataclass(frozen=True)
class Say:
    lang: Language

    def __call__(self, key: str, /, **values: object) -> str:
        return phrases()[key][self.lang == "ko"].format(**values)

    def value(self, value: float | str, unit: str) -> str:
        """One of a control's values."""
        if isinstance(value, str):
            return self(f"choice.{value}")
        if value == float("inf"):
            return "\N{INFINITY}"
        match unit:
            case "percent" | "points":
                shown = number(100 * value, signed=unit == "points")
            case "year" | "from_year":
                shown = f"{value:.0f}"
            case "won":
                shown = number(value / _MAN if self.lang == "ko" else value)
            case _:
                shown = number(value)
        return self(f"value.{unit}", value=shown)

    def percent(self, share: float) -> str:
        return f"{number(100 * share, 1)}%"

    def lifetime_won(self, amount: float, signed: bool = False) -> str:
        """To the nearest 100,000: 123.4 million won, or 1억 2,340만원."""
        if self.lang == "en":
            return f"{number(amount / 1e6, 1, signed)} million won"
        rounded = round(amount, -5)
        sign = "\u2212" if rounded < 0 else "+" if signed and rounded else ""
        eok, man = divmod(round(abs(rounded) / _MAN), _EOK // _MAN)
        parts = [f"{count:,}{unit}" for count, unit in ((eok, "억"), (man, "만")) if count]
        return sign + ("\u00a0".join(parts) or "0") + "원"

    def monthly_won(self, amount: float) -> str:
        """To the nearest 1,000: 873,000 won, or 87.3만원."""
        return self.value(round(amount, -3), "won")

    def lifetime_scale(self, largest: float) -> tuple[float, str, int]:
        """For an axis that reaches this far: won in a unit, its name, and a table's decimals."""
        if self.lang == "en":
            return 1e6, "million won", 1
        return (_EOK, "억원", 2) if largest >= _EOK else (_MAN, "만원", 0)

    def monthly_scale(self) -> tuple[float, str, int]:
        """The same for a monthly pension."""
        return (1e3, "thousand won", 0) if self.lang == "en" else (_MAN, "만원", 1)
