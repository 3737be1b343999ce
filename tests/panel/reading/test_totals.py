"""Totals, subtotals and footnotes among the rows of people."""

import pandas as pd
import pytest

import kpension as kp
from tests.support import layouts
from tests.support.layouts import assert_reads_as
from tests.support.made_up import career_rows, register_rows

ROWS = register_rows(people=10)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("합계,,,,1200,98000000", "total row"),
        ("합 계,,,2015,120,9800000", "total row"),
        ("3 요약,,,,120,9800000", "total row"),
        ("Grand Total,,,,1200,98000000", "total row"),
        ("3,1970,male,소계,120,9800000", "total row"),
        (",,계,2015,12,2000000", "total row"),
        ("주: 잠정치", "footnote"),
        ("※ 가상의 자료", "footnote"),
        ("(160 rows)", "footnote"),
    ],
)
def test_a_row_about_nobody_is_set_aside_and_counted(line, reason, tmp_path):
    lines = ROWS.to_csv(index=False).splitlines()
    (tmp_path / "a.csv").write_text("\n".join([*lines[:30], line, *lines[30:], line]), "utf-8")
    register = kp.read_register(tmp_path / "a.csv")
    assert_reads_as(register, ROWS)
    assert register.provenance.set_aside == (("rows", reason, 2),)


@pytest.mark.parametrize("layout", ["monthly", "wide", "spells"])
def test_a_total_in_the_other_layouts(layout):
    spells = layouts.spells()
    frame = layouts.laid_out(spells, layout)
    incomes = frame.filter(like="income").sum().to_dict()
    frame = pd.concat([frame, pd.DataFrame([{"person_id": "총계"} | incomes])])
    register = kp.read_register(frame)
    rows = register.to_frame().astype({"person_id": int}).sort_values(["person_id", "year"])
    assert rows["months_paid"].tolist() == layouts.expected(spells)["months_paid"].tolist()


def test_a_total_among_careers():
    rows = pd.concat([career_rows(people=5), pd.DataFrame([{"person_id": "Total", "density": 90}])])
    assert len(kp.read_careers(rows)) == 5


def test_a_person_may_have_any_id():
    assert len(kp.read_register(ROWS.astype({"person_id": str}).replace({"3": "total"}))) == 10
