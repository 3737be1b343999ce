import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.deaths import count_rows, rate_rows

SEXES = {"total": "전체", "male": "남자", "female": "여자"}
ITEMS = {
    "qx": "사망확률",
    "lx_survivors": "생존자",
    "dx_deaths": "사망자",
    "person_years_lived": "정지인구",
    "ex_years": "기대여명",
}


@pytest.fixture(scope="module")
def kosis(shared):
    """Long rows with KOSIS's own labels."""
    rows = pd.read_csv(shared / "mortality/korea_life_table_1970_2023.csv").query("year >= 2020")
    rows = rows.melt(["sex", "year", "age"])
    item = rows["variable"].map(ITEMS) + "(" + rows["sex"].map(SEXES) + ")"
    age = (rows["age"].astype(str) + "세").replace("100세", "100세 이상")
    return pd.DataFrame(
        {"연령별": age, "항목": item, "시점": rows["year"], "데이터": rows["value"]}
    )


def two_header_rows(rows, path):
    wide = rows.pivot_table(index="연령별", columns=["시점", "항목"], values="데이터", sort=False)
    header = [["연령별", *(str(y) for y, _ in wide)], ["연령별", *(f"{i} (명)" for _, i in wide)]]
    pd.DataFrame([*header, *wide.reset_index().to_numpy()]).to_csv(
        path, header=False, index=False, encoding="cp949"
    )


def years_across(rows, path):
    wide = rows.pivot_table(index=["연령별", "항목"], columns="시점", values="데이터", sort=False)
    wide = wide.rename(columns="{} 년".format).assign(단위="명").reset_index()
    wide["연령별"] = wide["연령별"].mask(wide["연령별"].duplicated())
    wide.to_excel(path.with_suffix(".xlsx"), index=False)
    path.with_suffix(".xlsx").replace(path)


def items_across(rows, path):
    wide = rows.pivot_table(index=["시점", "연령별"], columns="항목", values="데이터", sort=False)
    wide.to_csv(path, encoding="utf-16", sep="\t")


def long(rows, path):
    subtotal = rows[rows["연령별"] == "80세"].assign(연령별="80세이상")
    pd.concat([rows, subtotal]).to_csv(path, index=False, encoding="cp949")


@pytest.mark.parametrize("layout", [two_header_rows, years_across, items_across, long])
def test_each_kosis_layout_gives_the_tidy_tables_rates(layout, kosis, korea, tmp_path):
    layout(kosis, tmp_path / "생명표.csv")
    data = kp.read_mortality(tmp_path / "생명표.csv")
    for sex in SEXES:
        ours, tidy = data.rates(sex), korea.rates(sex).within(years=(2020, 2023))
        np.testing.assert_allclose(ours.rates, tidy.rates, 1e-12)
        assert (ours.ages[-1], ours.widths[-1], ours.exposure) == (100, np.inf, None)


def hmd(path, title, lines):
    path.write_text(f"Korea, {title}, \tLast modified: 01 Jan 2024\n\n" + "\n".join(lines), "ascii")
    return path


def test_hmd_deaths_and_exposures_come_together(tmp_path):
    def lines(*cells):
        rows = (
            f"  2003   {age:>5}   {a}   {b}   9.00"
            for age, (a, b) in zip(("0", "1-4", "5+"), cells, strict=True)
        )
        return ["  Year    Age    Female    Male    Total", *rows]

    deaths = hmd(tmp_path / "d.txt", "Deaths (period 5x1)", lines((1, 2), (3, "."), (5, 6)))
    exposure = hmd(tmp_path / "e.txt", "Exposure to risk (period 5x1)", lines(*[(100, 200)] * 3))
    men = kp.read_mortality(deaths, exposure).rates("male")
    np.testing.assert_equal([men.rates[0], men.widths], [[0.01, np.nan, 0.03], [1, 4, np.inf]])
    with pytest.raises(kp.InputError, match="deaths cannot give death rates"):
        kp.read_mortality(deaths)
    with pytest.raises(kp.InputError, match="by cohort"):
        kp.read_mortality(hmd(tmp_path / "c.txt", "Death rates (cohort 5x1)", lines(*[(1, 1)] * 3)))


def test_an_hmd_life_table_tells_lx_from_its_capital(tmp_path):
    lines = [
        "  Year  Age    mx    qx   ax    lx   dx   Lx   Tx  ex",
        "  2003  109   0.5   0.4  0.5   100   40   80  155  1.55",
        "  2003  110+  0.8   1.0  1.25   60   60   75   75  1.25",
    ]
    women = kp.read_mortality(
        hmd(tmp_path / "f.txt", "Total Population, Life tables (period 1x1), Females", lines)
    )
    assert list(women.rates("여자").life_table(2003)["ex"]) == pytest.approx([1.55, 1.25])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (rate_rows().query("age != 70"), "gap in the ages between 69 and 71"),
        (rate_rows().query("not 71 <= age <= 74"), "gap in the ages between 70 and 75"),
        (
            pd.concat([rate_rows(), rate_rows()[:1]]),
            "row 1201: male mx at age 60 in 1990 is given twice",
        ),
        (rate_rows().assign(mx=lambda r: r["mx"] * 1000), "not per 100 or 1,000"),
        (count_rows().assign(deaths=-1), "row 1: male deaths at age 60 in 1990 is negative"),
        (rate_rows().assign(sex="x"), "row 1: 'x' is no sex"),
        (rate_rows().assign(mx="few"), "row 1: mx 'few' is not a number"),
        (rate_rows().drop(columns="year"), "nothing gives the year"),
        (rate_rows().rename(columns={"mx": "v1"}), "no column of numbers is known"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(rows, message):
    with pytest.raises(kp.InputError, match=message):
        kp.read_mortality(rows)
