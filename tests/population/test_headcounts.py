import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.population import schedules
from kpension.population.headcounts import projected

LAW2026 = kp.load_scenario("law2026")


def people(base=LAW2026, **changes):
    rows = kp.project_fund(base.reform("x", **changes)).population
    return rows.set_index(["year", "sex", "age"])["persons"].sort_index()


@pytest.mark.parametrize("variant", ["low", "medium", "high"])
def test_people_are_conserved(variant):
    found = projected(LAW2026.reform("x", population=variant), 2100)
    for at in np.flatnonzero(found.years >= 2026):
        before, born = found.people[at - 1], found.births[at] * np.array([106, 100]) / 206
        deaths = before[:, -1].sum() + (before[:, :-1] * (1 - found.survival[at, :, 1:])).sum()
        deaths += born @ (1 - found.survival[at, :, 0])
        expected = before.sum() + born.sum() - deaths + found.migrants[at].sum()
        assert found.people[at].sum() == pytest.approx(expected, rel=1e-12)
    assert found.people.min() >= 0


@pytest.mark.parametrize(
    ("base", "file", "columns"),
    [
        ("nabo2019", "nabo2019/assumption_population.csv", ("18_64", "65")),
        ("law2026", "population/valuation2023_headcounts.csv", ("18_64", "65")),
    ],
)
def test_the_bands_are_within_three_percent_of_the_official_ones(shared, base, file, columns):
    ours = kp.project_fund(kp.load_scenario(base)).yearly.set_index("year")
    official = pd.read_csv(shared / file).set_index("year").filter(like="thousand")
    for band, word in zip(("18_to_64", "65_plus"), columns, strict=True):
        ratios = ours[f"population_{band}"] / (1000 * official.filter(like=word).iloc[:, 0])
        assert ratios.count() >= 6 and ratios.dropna().between(0.97, 1.03).all()


def test_a_un_table_is_taken_as_it_is(shared):
    file = shared / "population/population_wpp2024.csv"
    theirs, ours = pd.read_csv(file).set_index(["year", "age"]), people(population=file)
    assert ours[2050, "female", 70] == pytest.approx(theirs["female_persons"][2050, 70])
    assert ours[2050].sum() == pytest.approx(theirs.loc[2050].to_numpy().sum())


def test_a_real_kosis_workbook(shared):
    [file] = (shared / "population/raw").glob("*추계인구*.xlsx")
    ours = people(kp.load_scenario("nabo2019"), population=file)[2021]
    assert [ours.sum(), ours["female"][80:].sum()] == pytest.approx([51_821_669, 1_319_878])


def grouped(years=(2025, 2030)):
    ages = [f"{age} - {age + 4}세" for age in range(0, 100, 5)] + ["100세 이상"]
    rows = [(sex, age) for sex in ("남자", "여자") for age in ("계", *ages)]
    table = pd.DataFrame(rows, columns=["성별", "연령별"])
    for at, year in enumerate(years):
        table[str(year)] = np.where(table["연령별"] == "계", 21, 1) * (1_000_000 + 100_000 * at)
    return table


def test_groups_are_filled_in_and_the_projection_carries_on(tmp_path):
    grouped().to_csv(tmp_path / "인구.csv", index=False, encoding="cp949")
    (tmp_path / "own.toml").write_text('base = "law2026"\n[fund]\npopulation = "인구.csv"', "utf-8")
    ours = people(kp.load_scenario(tmp_path / "own.toml"))
    assert ours[2030, "male"].loc[40:44].sum() == pytest.approx(1_100_000)
    assert ours[2031, "male", 41] == pytest.approx(ours[2030, "male", 40], rel=0.01)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: rows[rows["성별"] == "남자"], "female"),
        (lambda rows: rows[rows["연령별"] != "40 - 44세"], "gap in the ages after 35"),
        (lambda rows: rows.assign(**{"2030": rows["2030"] * 100}), "not Korea"),
        (
            lambda rows: pd.concat([rows.assign(가정별="중위"), rows.assign(가정별="고위")]),
            "keep one",
        ),
    ],
)
def test_a_faulty_table_is_refused(spoil, message):
    with pytest.raises(kp.InputError, match=message):
        LAW2026.reform("x", population=spoil(grouped()))


def test_the_shipped_schedules_are_what_the_command_estimates(shared):
    names = "population", "fertility_1y", "net_migration_by_age"
    again = schedules.estimated(*(shared / f"population/{name}_wpp2024.csv" for name in names))
    shipped = pd.read_csv(schedules.FILE, comment="#", index_col="age")
    np.testing.assert_allclose(again, shipped, rtol=1e-4)


def test_a_province_is_not_taken_for_the_country():
    rows = grouped()
    rows[["2025", "2030"]] //= 5
    with pytest.raises(kp.InputError, match="all of Korea has about 52,000,000"):
        people(population=rows)


def test_assumptions_still_move_a_users_population():
    own = LAW2026.reform("own", population=grouped((2025, 2080)))
    usual, longer, more = people(own), people(own, death_rate_ratio=0.5), people(own, fertility=2)
    assert longer[2060, "male"][85:].sum() > 1.2 * usual[2060, "male"][85:].sum()
    assert more[2040, "male", 5] > 1.5 * usual[2040, "male", 5]
    sooner = kp.project_fund(own, until=2040).yearly
    pd.testing.assert_frame_equal(sooner, kp.project_fund(own).yearly[: len(sooner)], rtol=1e-12)


@pytest.mark.parametrize("package", ["kpension.population", "kpension.fund.population"])
def test_the_command_runs_under_its_new_name_and_its_released_one(shared, tmp_path, package):
    """It writes beside its own code, so it runs on a copy of the package."""
    shutil.copytree(Path(kp.__file__).parent, tmp_path / "kpension")
    written = tmp_path / "kpension/population/schedules.csv"
    written.unlink()
    names = "population", "fertility_1y", "net_migration_by_age"
    tables = [shared / f"population/{name}_wpp2024.csv" for name in names]
    command = [sys.executable, "-m", f"{package}.schedules", *tables]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert (
        written.read_text("utf-8").splitlines()[:4]
        == (schedules.FILE.read_text("utf-8").splitlines()[:4])
    )
