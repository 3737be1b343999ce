"""Population files, with what their publishers add to them."""

from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from kpension.scenario.own_population import own_population

CASES = Path(__file__).parents[1] / "cases"
LAW2026 = kp.load_scenario("law2026")
BANDS = [f"{age}-{age + 4}" for age in range(0, 80, 5)] + ["80+"]


def projected(case, name="reform.toml"):
    return kp.project_fund(kp.load_scenario(CASES / case / name), until=2040)


def test_another_country_is_named_with_the_jump(caplog):
    projected("population-other-country")
    assert "it is for Northland" in caplog.text
    assert "57,800,000 people in 2025, a jump of +12%" in caplog.text


def test_a_table_that_ends_before_the_projection_is_carried_on():
    people = projected("population-ends-early").population.groupby("year")["persons"].sum()
    first = people.index[0]
    # Births, deaths and migrants change a population by well under 1% a year.
    assert people[first] == pytest.approx(42_819_228, rel=0.01 * (first - 2021) + 1e-9)


def test_summary_rows_change_nothing():
    ours, twin = (projected("population-summary-rows", n) for n in ("reform.toml", "twin.toml"))
    pd.testing.assert_frame_equal(ours.yearly.assign(scenario="twin"), twin.yearly)


def un_table(*places):
    """In thousands: 1,500 in each cell of the first place, 1,501 in the next, and so on."""
    rows = [
        (place, 2025, band, 1500 + number, 1500 + number)
        for number, place in enumerate(places)
        for band in BANDS
    ]
    return pd.DataFrame(rows, columns=["Location", "Time", "AgeGrp", "PopMale", "PopFemale"])


def cells(source):
    return set(own_population(source, "population").people["value"])


@pytest.mark.parametrize(
    "label",
    ["0-14", "65+", "18세 이상", "6~21세", "12-14", "100+", "Median age", "All ages", "성비"],
)
def test_a_band_that_overlaps_the_others_is_passed_over(label):
    table = un_table("Korea")
    assert cells(pd.concat([table, table[:1].assign(AgeGrp=label, PopMale=7)])) == {1_500_000}


def test_a_band_with_a_name_is_a_band():
    table = un_table("Korea")
    children = table[:1].assign(AgeGrp="Children (0-14)", PopMale=7)
    named = pd.concat([children, table.replace("80+", "Oldest (80+)")])
    assert own_population(named, "x").sha256 == own_population(table, "x").sha256


@pytest.mark.parametrize(
    ("title", "place"),
    [("Population of Japan by age", "Japan"), ("일본의 추계인구", "일본"), ("추계인구 / 전국", "")],
)
def test_a_country_anywhere_in_the_title(title, place, tmp_path):
    table = un_table("Korea").drop(columns="Location").to_csv(index=False)
    (tmp_path / "a.csv").write_text(f"{title}\n{table}", "utf-8")
    assert own_population(tmp_path / "a.csv", "x").foreign_place == place


def test_korea_is_picked_from_among_countries(caplog):
    table = un_table("Dem. People's Republic of Korea", "Republic of Korea", "Japan")
    assert cells(table) == {1_501_000} and "only Republic of Korea is read" in caplog.text


def test_the_refusal_of_several_countries_says_what_works(tmp_path):
    un_table("Northland", "Southland").to_csv(tmp_path / "un.csv", index=False)
    scenario = tmp_path / "own.toml"
    scenario.write_text('base = "law2026"\n[fund]\npopulation = "un.csv"', "utf-8")
    with pytest.raises(kp.InputError, match="Northland, Southland") as refusal:
        kp.load_scenario(scenario)
    line = str(refusal.value).partition(" write ")[2]
    scenario.write_text(f'base = "law2026"\n[fund]\n{line}', "utf-8")
    assert set(kp.load_scenario(scenario).fund.population.people["value"]) == {1_500_000}


def test_a_file_for_each_sex_with_ages_across(tmp_path):
    for name, title, count in (("a", "Male", 1400), ("b", "Female", 1600)):
        lines = [
            f"{title} population by five-year age group (thousands)",
            ",".join(["Variant", "Location", "Year", *BANDS]),
            ",".join(["Medium", "Republic of Korea", "2025", *[f"1 {count % 1000}"] * len(BANDS)]),
            ",".join(["Medium", "Japan", "2025", *["9"] * len(BANDS)]),
        ]
        (tmp_path / f"{name}.csv").write_text("\n".join(lines), "utf-8")
    own = LAW2026.reform("x", population={"file": [tmp_path / "a.csv", tmp_path / "b.csv"]})
    people = own.fund.population.people.groupby("sex")["value"].mean()
    assert people.to_dict() == {"female": 1_600_000, "male": 1_400_000}


def test_a_year_can_be_stated():
    table = un_table("Korea").drop(columns="Time")
    with pytest.raises(kp.InputError, match=r"nothing gives the year.*year = 2020"):
        cells(table)
    own = LAW2026.reform("x", population={"file": table, "year": 2025}).fund.population
    assert set(own.people["year"]) == {2025}
