"""Every sentence and label of a report, in English and Korean, from the TOML files here."""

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

    def won(self, amount: float) -> str:
        """Money for a sentence, to about four figures: 1억 2,340만원, or 123.4 million won."""
        return ("\u2212" if amount <= -0.5 else "") + (
            _korean_won(abs(amount)) if self.lang == "ko" else _english_won(abs(amount))
        )

    def trillions(self, amount: float) -> str:
        return self("word.trillions", amount=amount / 1e12).replace("-", "\u2212")


def _korean_won(amount: float) -> str:
    for large, small, size in (("조", "억", 10**8), ("억", "만", 10**4)):
        whole, rest = divmod(round(amount / size), 10**4)
        if whole:
            return f"{whole:,}{large}" + (f"\u00a0{rest:,}{small}원" if rest else "원")
    return f"{amount / 1e4:,.0f}만원" if amount >= 1e6 else f"{amount:,.0f}원"


def _english_won(amount: float) -> str:
    for name, size in (("trillion", 1e12), ("billion", 1e9), ("million", 1e6)):
        if round(amount / size, 3) >= 1:
            return f"{amount / size:,.1f} {name} won"
    return f"{amount:,.0f} won"
