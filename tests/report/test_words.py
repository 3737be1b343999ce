import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from kpension.report import words
from kpension.report.words import Words, phrases


def test_each_phrase_has_the_same_values_in_both_languages():
    for key, pair in phrases().items():
        english, korean = ({name for _, name, *_ in Formatter().parse(t) if name} for t in pair)
        assert english == korean, key
        assert not re.search("[가-힣]", pair[0]) or key.endswith(".source"), key


@pytest.mark.parametrize(
    ("amount", "english", "korean"),
    [
        (0, "0 won", "0원"),
        (873_210, "873,210 won", "87.3만원"),
        (-21_634_000, "\u221221.6 million won", "\u22122,163만원"),
        (99_996_000, "100.0 million won", "1억원"),
        (123_456_789, "123.5 million won", "1억\u00a02,346만원"),
        (1.2345e12, "1.2 trillion won", "1.2조원"),
    ],
)
def test_money_is_written_in_each_languages_units(amount, english, korean):
    assert (Words("en").won(amount), Words("ko").won(amount)) == (english, korean)


def test_the_amounts_of_one_sentence_share_a_unit():
    amounts = {"small": -688_622, "large": 169_140_000, "none": -0.2}
    assert list(Words("ko").signed_amounts(**amounts).values()) == [
        "\u221269만원",
        "+1억\u00a06,914만원",
        "0원",
    ]
    assert list(Words("en").amounts(**amounts).values()) == [
        "\u22120.7 million won",
        "169.1 million won",
        "0.0 million won",
    ]


def test_no_phrase_is_given_twice():
    files = Path(words.__file__).parent.glob("*.toml")
    tables = [table for file in files for table in tomllib.loads(file.read_text("utf-8")).values()]
    assert sum(map(len, tables)) == len(phrases())
