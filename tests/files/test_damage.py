"""Damaged input gives a result or an InputError, and never another exception."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kpension as kp
from kpension.panel.reading.statement import read_statement
from tests.support.layouts import assert_reads_as, stored
from tests.support.made_up import career_rows, register_rows

CASES = Path(__file__).parents[1] / "cases"
ROWS = register_rows(people=4, years=(2010, 2013))
STATEMENTS = [
    "statement-refund-ignored/statement.csv",
    "statement-copied/from-browser.tsv",
    "statement-copied/from-pdf.txt",
]
INTRUDERS = [
    *'",\t;| \n\r\0\\-.~(09',
    *(
        "",
        "1e999",
        "9" * 30,
        "nan",
        "합계",
        "\uff12",
        "²",
        "٣",
        "\ufeff",
        "개월",
        "1e+05",
        "2015-13",
    ),
    *("\n추납 월수 999개월\n", "\n반환일시금 총 지급기간 999개월\n", "\n총 가입기간 0개월\n"),
]


def edits(pieces):
    """Each puts a piece in place of up to `length` characters or bytes, some way into the file."""
    return st.lists(
        st.tuples(st.integers(0, 9999), st.integers(0, 8), pieces), min_size=1, max_size=3
    )


def edited(content, changes):
    for way_in, length, piece in changes:
        start = len(content) * way_in // 10_000
        content = content[:start] + piece + content[start + length :]
    return content


def outcome(read, path):
    try:
        return read(path)
    except kp.InputError as error:
        assert path.name in str(error) and "\n" not in str(error)
        return None


@pytest.mark.parametrize("kind", ["csv.gz", "zip", "xlsx"])
@settings(max_examples=30)
@given(changes=edits(st.binary(max_size=8)))
def test_a_file_with_a_checksum_is_read_whole_or_refused(kind, changes, tmp_path):
    path = stored(ROWS, kind, tmp_path)
    path.write_bytes(edited(path.read_bytes(), changes))
    if register := outcome(kp.read_register, path):
        assert_reads_as(register, ROWS)


@pytest.mark.parametrize("kind", ["parquet", "dta", "sav", "xpt"])
@settings(max_examples=20)
@given(
    changes=st.lists(st.tuples(st.integers(0, 9999), st.just(1), st.binary(min_size=1, max_size=1)))
)
def test_a_binary_file_with_wrong_bytes(kind, changes, tmp_path):
    """These formats have no checksum, so a changed figure cannot be seen."""
    path = stored(ROWS, kind, tmp_path)
    path.write_bytes(edited(path.read_bytes(), changes))
    outcome(kp.read_register, path)


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (kp.read_register, ROWS.to_csv(index=False)),
        (kp.read_register, ROWS.to_csv(sep=" ", index_label=False)),
        (kp.read_careers, career_rows(people=1)[:8].to_csv(index=False)),
        *((read_statement, (CASES / name).read_text("utf-8")) for name in STATEMENTS),
    ],
    ids=["register", "from R", "careers", *STATEMENTS],
)
@settings(max_examples=30)
@given(changes=edits(st.sampled_from(INTRUDERS)))
def test_text_with_stray_characters(read, text, changes, tmp_path):
    (tmp_path / "a.txt").write_text(edited(text, changes), "utf-8")
    outcome(read, tmp_path / "a.txt")
