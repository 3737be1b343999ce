"""Tables line up with Hangul, and fit the terminal."""

import pytest

from kpension.cli.layout import Column, table_lines


@pytest.fixture(autouse=True)
def sixty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")


def test_hangul_takes_two_places():
    names = Column(["시나리오"], ["현행법", "age_68"], is_text=True)
    rates = Column(["보험료율", "rate"], ["9", "13.5"])
    assert list(table_lines([names, rates])) == [
        "          보험료율",
        "시나리오      rate",
        "현행법           9",
        "age_68        13.5",
    ]


def test_long_headings_are_broken_to_fit():
    columns = [Column(["가" * 10 + " " + "나" * 10], ["1"])] * 2
    # Each heading takes 41 places, and the two must share 59.
    first, second, row = table_lines(columns)
    assert (first.split(), second.split()) == (["가" * 10] * 2, ["나" * 10] * 2)
    assert len(row) == 59


def test_a_wide_table_goes_on_below_with_its_labels():
    years = Column(["year"], ["2030"])
    figures = [Column([name], [digit * 25]) for name, digit in zip("abc", "123", strict=True)]
    assert [line.split() for line in table_lines([years, *figures])] == [
        ["year", "a", "b"],
        ["2030", "1" * 25, "2" * 25],
        [],
        ["year", "c"],
        ["2030", "3" * 25],
    ]
