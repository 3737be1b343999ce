import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import kpension as kp

REGISTER = Path(__file__).parents[2] / "panel_data/examples/yearly.csv"
FOLDER = Path("output/snapshot")


@pytest.fixture(autouse=True)
def few_people(monkeypatch, small_korea):
    monkeypatch.setattr(kp, "korean_careers", lambda: small_korea, raising=False)


def page_text():
    body = re.search("<main>(.*)</main>", (FOLDER / "report.html").read_text("utf-8"), re.DOTALL)[1]
    return html.unescape(re.sub('<img alt="([^"]*)"[^>]*>|<[^>]*>', r" \1", body))


def test_the_files_hold_each_scenarios_snapshot(command, small_korea):
    status, said, _ = command("snapshot", "current", "age_68", "--year", 2050)
    assert status == 0 and "pensioners is lower by" in said and "synthetic" in said
    rows = pd.read_parquet(FOLDER / "snapshot.parquet")
    assert pq.read_schema(FOLDER / "snapshot.parquet").metadata[b"kpension_format_version"] == b"1"
    assert list(rows["scenario"].unique()) == ["current", "age_68"]
    reform = rows[rows["scenario"] == "age_68"].reset_index(drop=True)
    pd.testing.assert_frame_equal(reform, kp.snapshot(small_korea, "age_68", 2050))

    summary = pd.read_csv(FOLDER / "summary.csv").query("scenario == 'age_68' and group == 'all'")
    totals = summary[summary["sex"] == "female"].set_index("table")
    women = reform[reform["sex"] == "female"]
    drawing = women[women["old_age_krw"] > 0]
    mean = np.average(drawing["old_age_krw"], weights=drawing["weight"])
    assert totals["mean_krw"]["pensioners_by_age"] == pytest.approx(mean)
    assert totals["people"].filter(like="_by_age").sum() == pytest.approx(women["weight"].sum())
    for kind in ("disability", "survivor", "basic_pension"):
        table = f"{kind.removesuffix('_pension')}_pensioners"
        spent = totals["people"][table] * totals["mean_krw"][table]
        assert spent == pytest.approx(women["weight"] @ women[f"{kind}_krw"]) and spent > 0
    assert "Survivor pensioners number" in said and "Only old-age" not in page_text()
    for caveat in ("synthetic", "to 2025", "fifth actuarial", "lump sums", "paid in full"):
        assert caveat in page_text()


@pytest.mark.images
def test_two_runs_give_the_same_bytes(command):
    for out in "ab":
        command("snapshot", "--year", 2030, "--register", REGISTER, "--out", out)
    names = {file.name for file in Path("a").iterdir()}
    assert names == {"snapshot.parquet", "summary.csv", "report.html", "manifest.json"}
    assert all(Path("a", name).read_bytes() == Path("b", name).read_bytes() for name in names)


@pytest.mark.parametrize("year", [1988, 2070])
def test_the_korean_page_has_no_english(command, year):
    assert command("snapshot", "--year", year, "--lang", "ko")[0] == 0
    assert re.findall("[A-Za-z]{2,}", page_text()) == ["kpension"]
    assert ("수급자는 없다" in page_text()) == (year == 1988)


def test_a_notice_is_given_once_and_kept(command, caplog):
    command("snapshot", "current", "age_68", "--year", 2030, "--register", REGISTER)
    no_types, no_partners = notices = caplog.messages
    assert "no types of membership" in no_types and "name no partners" in no_partners
    assert [page_text().count(notice) for notice in notices] == [1, 1]
    assert json.loads((FOLDER / "manifest.json").read_bytes())["notices"] == notices


def test_assumed_survivors_are_not_among_the_living(command):
    command("snapshot", "--year", 2040, "--register", REGISTER)
    rows = pd.read_parquet(FOLDER / "snapshot.parquet")
    survivors = rows["weight"][rows["survivor_krw"] > 0].sum()
    summary = pd.read_csv(FOLDER / "summary.csv").query("group == 'all' and sex == 'all'")
    people = summary.set_index("table")["people"]
    assert people["survivor_pensioners"] == pytest.approx(survivors) and survivors > 0
    assert people["everyone_by_paying"] == pytest.approx(rows["weight"].sum() - survivors)


def test_small_groups_are_blank_and_people_can_be_left_out(command, caplog):
    arguments = "snapshot", "--year", 2040, "--register", REGISTER, "--min-cell-size", 6
    command(*arguments, "--lang", "ko")
    assert "snapshot.parquet still lists the people of blank cells." in caplog.messages
    assert "영문" not in page_text() and "배우자 정보가 없" in page_text()

    assert command(*arguments, "--no-members")[0] == 0
    assert not (FOLDER / "snapshot.parquet").exists()
    summary = pd.read_csv(FOLDER / "summary.csv")
    blank = summary["people"].isna()
    assert blank.any() and summary[blank].filter(like="mean").isna().to_numpy().all()
    assert not summary["people"].between(0, 6, inclusive="neither").any()
    assert "Groups of under 6 people" in page_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Missing option '--year'"),
        ("--year 1987", "--year: expected a whole number from 1988"),
        ("--year 2201", "--year: expected a whole number from 1988"),
        ("kdi2016 --year 2030", "kdi2016 values no careers"),
        ("current current --year 2030", "2 scenarios have the name 'current'"),
        ("current choi2021 --year 2030", "cannot be compared"),
        ("--year 2030 --extend-from 1985", "--extend-from: a snapshot counts everyone"),
        ("--year 2030 --min-years 0", "--min-years: a snapshot counts everyone"),
        ("--year 2030 --min-cell-size -1", "--min-cell-size: expected a whole number from 0"),
        ("--year 2030 --window 2000-2010", "apply only to a --register"),
        ("--year 2200 --register REGISTER", "none of these people is alive in 2200"),
    ],
)
def test_refusals(command, words, cause):
    arguments = [REGISTER if word == "REGISTER" else word for word in words.split()]
    status, _, errors = command("snapshot", *arguments)
    assert status == 2 and cause in errors
    assert not list(Path().rglob("*.*"))
