"""The keys that take a word, a list, a table or a function, and how each is read."""

import os
from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd

from kpension.files.arguments import accepted
from kpension.files.errors import InputError
from kpension.files.messages import OR, joined, message
from kpension.files.quoting import briefly
from kpension.files.suggestions import nearest
from kpension.law.national.formulas import NAMES as FORMULAS
from kpension.scenario.civil.columns import LAYOUTS
from kpension.scenario.civil.settings import SCHEME_MORTALITY, mean_entry_ages
from kpension.scenario.civil.tables import own_input
from kpension.scenario.fund_assumptions import MODES, PROJECTIONS
from kpension.scenario.longevity import LIFE_TABLES
from kpension.scenario.members import LIVES, means_test_shares
from kpension.scenario.own_mortality import own_table
from kpension.scenario.own_population import VARIANTS, own_population

# The keys that take a user's table, and the words that each takes instead.
WORDS_INSTEAD_OF_A_TABLE: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(LAYOUTS, ()),
    "life_table": LIFE_TABLES,
    "population": VARIANTS,
    "scheme_mortality": SCHEME_MORTALITY,
}


def chosen(key: str, change: object, place: str) -> object:
    """The setting that a key of the kind "choice" gets from this change."""
    if isinstance(change, str) and change in WORDS_INSTEAD_OF_A_TABLE.get(key, ()):
        return change
    return _READERS[key](change, place)


def word_among(word: object, valid: Sequence[str], otherwise: str, place: str) -> str:
    """`otherwise` says what else the key takes, for the refusal."""
    if not isinstance(word, str) or word not in valid:
        near = nearest(word, valid) if isinstance(word, str) else []
        examples = _either(near or valid)
        raise InputError(
            message(
                "{place}: expected {otherwise} or a word such as {examples}, but found {word}",
                place=place,
                otherwise=otherwise,
                examples=examples,
                word=briefly(word),
            )
        )
    return word


def _formula(change: object, place: str) -> object:
    return (
        change if callable(change) else word_among(change, FORMULAS, message("a function"), place)
    )


def _mode(change: object, place: str) -> str:
    return word_among(change, MODES, message("a mode"), place)


def _lives(change: object, place: str) -> str:
    return one_of(change, LIVES, place)


def _projection(change: object, place: str) -> str:
    return one_of(change, PROJECTIONS, place)


def one_of(word: object, valid: Sequence[str], place: str) -> str:
    """For a key that takes only these few words."""
    if not isinstance(word, str) or word not in valid:
        choices = _either(valid)
        raise InputError(
            message(
                "{place}: expected {choices}, but found {word}",
                place=place,
                choices=choices,
                word=briefly(word),
            )
        )
    return word


def _either(words: Sequence[str]) -> str:
    return joined(OR, (f"'{word}'" for word in words))


def _civil_table(key: str, change: object, place: str) -> object:
    source = accepted(place, change, str | os.PathLike[str] | pd.DataFrame)
    return own_input(key, source, place)


_READERS: dict[str, Callable[[object, str], object]] = {
    "formula": _formula,
    "mode": _mode,
    "lives": _lives,
    "projection": _projection,
    "basic_pension": means_test_shares,
    "life_table": own_table,
    "population": own_population,
    "entry_ages": mean_entry_ages,
    **{key: partial(_civil_table, key) for key in LAYOUTS},
}
