"""Every sentence and label of a report, in English and Korean, from the TOML files here."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kpension.files.settings import read_toml
from kpension.scenario.languages import Language, check_language


@cache
def phrases() -> dict[str, list[str]]:
    """By `table.key`. Each is a pair of templates, English first."""
    return {
        f"{table}.{key}": pair
        for path in sorted(Path(__file__).parent.glob("*.toml"))
        for table, pairs in read_toml(path).items()
        for key, pair in pairs.items()
    }


@dataclass(frozen=True)
class Words:
    lang: Language

    def __post_init__(self) -> None:
        check_language(self.lang)

    def __call__(self, key: str, /, **values: object) -> str:
        return phrases()[key][self.lang == "ko"].format(**values)

    def all_in(self, table: str, **values: object) -> list[str]:
        return [self(key, **values) for key in phrases() if key.startswith(f"{table}.")]

    def won(self, amount: float, *beside: float, signed: bool = False) -> str:
        """Money for a sentence, as 1억 2,340만원 or 123.4 million won.

        It takes the unit of the largest amount that stands `beside` it.
        """
        largest = max(abs(other) for other in (amount, *beside))
        text = (_korean_won if self.lang == "ko" else _english_won)(abs(amount), largest)
        if not re.search("[1-9]", text):
            return text
        return "\u2212" + text if amount < 0 else "+" * signed + text

    def amounts(self, **amounts: float) -> dict[str, str]:
        """All the money of one sentence, in one unit."""
        return {name: self.won(won, *amounts.values()) for name, won in amounts.items()}

    def signed_amounts(self, **amounts: float) -> dict[str, str]:
        """The same for changes, whose rises get a plus."""
        beside = amounts.values()
        return {name: self.won(won, *beside, signed=True) for name, won in amounts.items()}

    def trillions(self, amount: float) -> str:
        return self("word.trillions", amount=amount / 1e12).replace("-", "\u2212")


def capitalised(text: str) -> str:
    """For a phrase that starts a sentence. The rest of it stays as it is."""
    return text[:1].upper() + text[1:]


def _korean_won(amount: float, largest: float) -> str:
    if largest >= 1e12:
        return f"{amount / 1e12:,.1f}조원"
    if largest < 1e4:
        return f"{amount:,.0f}원"
    if largest < 1e6:
        return f"{amount / 1e4:.1f}".removesuffix(".0") + "만원"
    hundred_millions, ten_thousands = divmod(round(amount / 1e4), 10_000)
    counts = {"억": hundred_millions, "만": ten_thousands}
    parts = [f"{count:,}{unit}" for unit, count in counts.items() if count]
    return "\u00a0".join(parts or ["0"]) + "원"


def _english_won(amount: float, largest: float) -> str:
    for name, size in (("trillion", 1e12), ("billion", 1e9), ("million", 1e6)):
        if round(largest / size, 3) >= 1:
            return f"{amount / size:,.1f} {name} won"
    return f"{amount:,.0f} won"
