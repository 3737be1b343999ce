"""Files that researchers brought, imitated with made-up numbers.

Each life expectancy comes from a plain life table, worked out apart from the package.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp

CASES = Path(__file__).parents[1] / "cases"
QUICK = ("--model", "lc", "--paths", "0", "--until", "2030")


def files(case, *patterns):
    return [file for pattern in patterns for file in sorted((CASES / case).glob(pattern))]


def read(case, *patterns, **options):
    return kp.read_mortality(*files(case, *patterns), **options)


def rate(data, year, age):
    return data.rates("male").to_frame().set_index(["year", "age"])["mx"][year, age]


def mens_life_expectancy():
    rows = pd.read_csv("output/mortality/life_expectancy.csv")
    return rows.query("sex == 'male' and age == 0").set_index("year")["life_expectancy"]


@pytest.mark.parametrize(
    ("case", "given", "twin"),
    [
        ("kosis-one-year", ["table_*.xlsx"], ["twin.csv"]),
        ("kosis-deaths-by-age", ["deaths.csv", "midyear.csv"], ["twin.csv"]),
        ("measure-unnamed", ["title-column.xlsx"], ["title-column-twin.xlsx"]),
        ("age-labels-in-words", ["rates.csv"], ["twin.csv"]),
        ("sex-coded-b", ["rates.csv"], ["twin.csv"]),
        ("hmd-territory-years", ["Deaths.txt", "Population.txt"], ["Deaths.txt", "*-twin.txt"]),
    ],
)
def test_a_file_reads_as_its_twin(case, given, twin):
    ours, theirs = read(case, *given).populations, read(case, *twin).populations
    assert set(ours) == set(theirs)
    for key, population in ours.items():
        pd.testing.assert_frame_equal(population.to_frame(), theirs[key].to_frame())


def test_one_countrys_deaths_never_meet_anothers_exposures():
    with pytest.raises(kp.InputError, match=r"deaths for Northland, and .* for Southland"):
        read("hmd-two-countries", "Northland_deaths.txt", "Southland_exposures.txt")


def test_two_countries_are_two_groups(command):
    both = files("hmd-two-countries", "*.txt")
    assert {group for group, _ in kp.read_mortality(*both).populations} == {
        "Northland",
        "Southland",
    }
    assert command("mortality", *both, "--group", "Northland", *QUICK)[0] == 0
    assert mens_life_expectancy()[2019] == pytest.approx(79.55, abs=0.1)


def test_a_lone_country_is_no_group_but_answers_to_its_name():
    data = read("hmd-two-countries", "Northland_*")
    assert data.rates("male", "Northland").group == ""
    with pytest.raises(kp.InputError, match="it has Northland female"):
        data.rates("male", "Southland")


def test_kosis_tables_of_one_year_each(command):
    assert command("mortality", *files("kosis-one-year", "table_*"), *QUICK)[0] == 0
    assert mens_life_expectancy()[2020] == pytest.approx(79.78, abs=0.1)


def test_kosis_deaths_over_the_midyear_population():
    data = read("kosis-deaths-by-age", "deaths.csv", "midyear.csv")
    assert rate(data, 2020, 65) == pytest.approx(22_190 / 1_370_702)


@pytest.mark.parametrize(
    ("names", "notice"),
    [
        (["Deaths.csv", "Exposures.csv"], "taken as exposure, from its name"),
        (["*_1x1.txt"], "taken as deaths, from its name"),
        (["rate-called-M.csv"], "M is taken as mx"),
    ],
)
def test_a_measure_without_its_usual_name(names, notice, caplog):
    assert rate(read("measure-unnamed", *names), 2019, 65) == pytest.approx(0.013704, abs=1e-6)
    assert notice in caplog.text


def test_the_refusal_of_a_bare_value_says_what_works(command):
    [file] = files("measure-unnamed", "value.csv")
    status, _, errors = command("mortality", file, *QUICK)
    assert status == 2 and "--measure mx" in errors and "measure='mx'" in errors
    assert command("mortality", file, "--measure", "mx", *QUICK)[0] == 0
    assert rate(kp.read_mortality(file, measure="mx"), 2015, 60) == 0.009024


def test_the_rows_after_a_change_of_territory_are_taken(tmp_path):
    deaths, people = files("hmd-territory-years", "Deaths.txt", "Population.txt")
    changed = people.read_text("utf-8").replace("2011+  0  20000.00", "2011+  0  30000.00")
    (tmp_path / "Population.txt").write_text(changed, "utf-8")
    women = kp.read_mortality(deaths, tmp_path / "Population.txt").rates("female")
    assert list(women.exposure[:, 0]) == [20_000, 30_000]


@pytest.mark.parametrize(
    ("name", "options"), [("tidy.csv", ()), ("wide.tsv", ("--measure", "mx", "--sex", "male"))]
)
def test_five_year_periods_are_forecast_in_steps_of_five(command, name, options):
    assert command("mortality", CASES / "five-year-periods" / name, *options, *QUICK)[0] == 0
    years_left = mens_life_expectancy()
    assert list(years_left.index) == list(range(1990, 2031, 5))
    assert list(years_left[[1990, 2015]]) == pytest.approx([74.98, 80.59], abs=0.1)


def steady(years):
    """Rates that fall by 2% a year at every age."""
    rows = pd.MultiIndex.from_product([years, range(60, 100)], names=["year", "age"]).to_frame()
    rows["mx"] = np.exp(-5 + 0.1 * (rows["age"] - 60) - 0.02 * (rows["year"] - 1990))
    return kp.read_mortality(rows.reset_index(drop=True))


def test_steps_of_five_keep_the_yearly_pace_and_the_cohorts():
    by_fives = kp.fit_mortality(steady(range(1990, 2016, 5)), "lc").forecast(2100)
    yearly = kp.fit_mortality(steady(range(1990, 2016)), "lc").forecast(2100)
    assert by_fives.life_table(2050)["mx"][60] == pytest.approx(np.exp(-5 - 0.02 * 60))
    ours, theirs = (
        forecast.life_expectancy(65, cohort=True).set_index("year")["life_expectancy"]
        for forecast in (by_fives, yearly)
    )
    np.testing.assert_allclose(ours, theirs[ours.index], rtol=1e-4)
    assert by_fives.life_table(birth_year=1953)["mx"][70] == pytest.approx(np.exp(-4 - 0.02 * 33))


def test_a_backtest_in_steps_of_five_scores_the_right_years():
    data = steady(range(1990, 2021, 5))
    rows = kp.backtest_mortality(data, ["lc", "m7"], paths=0, rank_by=None)
    assert set(rows["model"]) == {"lc"} and set(rows["year"]) == {2010, 2015, 2020}
    assert rows["log_rate_rmse"].max() < 1e-9


@pytest.mark.parametrize(
    "call",
    [
        lambda _: kp.korean_death_rates("male", paths=10**7),
        lambda fit: fit.bootstrap(10**9),
        lambda fit: fit.forecast(9000),
        lambda fit: fit.forecast(2300, paths=90_000),
    ],
)
def test_a_size_beyond_reach_is_refused_with_the_limit(call):
    with pytest.raises(kp.InputError, match=r"limit of \d"):
        call(kp.fit_mortality(steady(range(1990, 2016)), "lc"))
