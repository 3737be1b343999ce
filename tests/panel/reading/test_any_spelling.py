"""One register, written in random layouts, formats and spellings, reads back the same."""

from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kpension as kp
from tests.support import layouts
from tests.support.layouts import Style, as_text, assert_reads_as, expected, laid_out, stored

LAYOUTS = ("yearly", "monthly", "wide", "spells")
KINDS = ("csv.gz", "zip", "parquet", "xlsx", "dta", "sav", "xpt", "DataFrame", "Arrow")
EXAMPLES = Path(__file__).parents[3] / "panel_data" / "examples"

seeds = st.integers(0, 10**6)
styles = st.builds(
    Style,
    korean=st.booleans(),
    month=st.sampled_from(layouts.MONTH_FORMS),
    sexes=st.sampled_from(layouts.SEXES),
    by_resident_number=st.booleans(),
    one_period_column=st.booleans(),
)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=4)
@given(seed=seeds, style=styles)
def test_any_format(layout, kind, seed, style, tmp_path):
    spells = layouts.spells(seed)
    frame = laid_out(spells, layout, style).sample(frac=1, random_state=seed)
    assert_reads_as(kp.read_register(stored(frame, kind, tmp_path)), expected(spells))


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=40)
@given(
    seed=seeds,
    style=styles,
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949"]),
    marks=st.sampled_from([(",", "."), ("\t", "."), ("|", "."), (";", ",")]),
    money=st.sampled_from(["{:.15g}", "{:,.8f}", "{:,.8f}원", " {:.8f} "]),
    title=st.sampled_from(["", "국민연금 가입이력, 2008~2011\r\n\r\n"]),
    respell=st.sampled_from([str, str.upper, lambda label: f" {label.replace('_', ' ').title()}"]),
    padded_ids=st.booleans(),
    clutter=st.booleans(),
)
def test_any_text(
    layout, seed, style, encoding, marks, money, title, respell, padded_ids, clutter, tmp_path
):
    spells = layouts.spells(seed)
    frame = laid_out(spells, layout, style).rename(columns=respell)
    if padded_ids:
        frame.isetitem(0, frame.iloc[:, 0].map("{:05}".format))
    if clutter:
        frame.insert(0, "", range(len(frame)))
        frame["메모"] = '쉼표, "따옴표"\n두 줄'
    text = as_text(frame, marks[0], money, title, marks[1]) + clutter * "\r\n\r\n"
    (tmp_path / "register.txt").write_bytes(text.encode(encoding))
    register = kp.read_register(tmp_path / "register.txt")
    assert_reads_as(register, expected(spells))
    assert register.to_frame()["person_id"][0] == ("00001" if padded_ids else 1)


@given(seed=seeds, unit=st.sampled_from([("천원", 1e3), ("만원", 1e4)]), in_header=st.booleans())
def test_any_unit(seed, unit, in_header):
    spells = layouts.spells(seed)
    frame = laid_out(spells.assign(income=spells["income"] / unit[1]), "spells")
    if in_header:
        frame = frame.rename(columns={"monthly_income": f"기준소득월액(단위: {unit[0]})"})
    register = kp.read_register(frame, mapping=None if in_header else {"income_unit": unit[0]})
    assert_reads_as(register, expected(spells))


@pytest.mark.parametrize("name", ["monthly.csv", "wide.csv", "spells.csv", "coded.csv"])
def test_the_examples_all_give_the_same_results(name, base):
    def cells(name):
        mapping = EXAMPLES / "coded.toml" if name == "coded.csv" else None
        register = kp.read_register(EXAMPLES / name, mapping=mapping)
        return kp.simulate(kp.fit_careers(register).careers, base).cells

    pd.testing.assert_frame_equal(cells(name), cells("yearly.csv"), rtol=1e-9)
