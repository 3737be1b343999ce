"""Countries named in passing, blocks under headings, and labels with marks. Made-up numbers."""

import math

import pytest

import kpension as kp
from kpension.files.spellings import ages_in, sex_in_column, years_in


@pytest.fixture
def write(tmp_path):
    def written(name, title, measure, value):
        text = f"{title}\nyear,age,{measure}\n2020,0,{value}\n2020,1+,{value}\n"
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return written


@pytest.mark.parametrize(
    ("deaths", "people", "countries"),
    [
        (("a.csv", "Deaths by age, Japan"), ("b.csv", "Population of France"), "Japan.*France"),
        (("a.csv", "일본의 사망자수"), ("b.csv", "연앙인구 / 전국"), "일본.*전국"),
        (("JPN.Deaths.csv", ""), ("KOR.Exposures.csv", ""), "JPN.*KOR"),
        (("a.csv", "North Korea"), ("korea_2020.csv", ""), "North Korea.*korea"),
    ],
)
def test_two_countries_never_give_one_rate(deaths, people, countries, write):
    with pytest.raises(kp.InputError, match=f"only deaths for {countries}"):
        kp.read_mortality(write(*deaths, "deaths", 1), write(*people, "population", 100))


@pytest.mark.parametrize("title", ["Country: KOR", "대한민국", "Source: Statistics Canada", ""])
def test_one_country_under_two_names(title, write):
    deaths = write("a.csv", "Deaths in the Republic of Korea", "deaths", 1)
    data = kp.read_mortality(deaths, write("b.csv", title, "population", 100))
    assert data.rates().rates.tolist() == [[0.01, 0.01]]


def test_populations_of_one_country_are_told_apart_by_their_files(write):
    files = [write(name, "Korea", "mx", 0.01) for name in ("workers.csv", "farmers.csv")]
    assert list(kp.read_mortality(*files).populations) == [("workers", ""), ("farmers", "")]


@pytest.mark.parametrize(
    ("title", "is_said"),
    [("Death rates in Northland", True), ("Northland: rates", True), ("Life Table, Males", False)],
)
def test_a_strange_name_in_a_title_is_said(title, is_said, write, caplog):
    kp.read_mortality(write("a.csv", title, "mx", 0.01))
    assert ("its title names" in caplog.text) == is_said


@pytest.mark.parametrize("layout", ["{first}\n{header}", "{header}\n{first}"])
@pytest.mark.parametrize(
    ("first", "second", "keys"),
    [
        ("Japan", "France", [("Japan", ""), ("France", "")]),
        ("Country: North", "Country: South", [("North", ""), ("South", "")]),
        ("성별 : 남자", "성별 : 여자", [("", "male"), ("", "female")]),
        ("Table 1a. Males", "Table 1b. Females", [("", "male"), ("", "female")]),
    ],
)
def test_a_block_under_each_heading(first, second, keys, layout, tmp_path):
    top = layout.format(first=first, header="year,age,mx")
    text = f"{top}\n2020,0,0.01\n2020,1,0.02\n{second}\n2020,0,0.03\n2020,1,0.04\n"
    (tmp_path / "a.csv").write_text(text, "utf-8")
    populations = kp.read_mortality(tmp_path / "a.csv").populations
    assert [populations[key].rates.tolist() for key in keys] == [[[0.01, 0.02]], [[0.03, 0.04]]]


@pytest.mark.parametrize(
    "label",
    ["2020년도", "2020p", "2020*", "2020 (provisional)", "2020 [YR2020]", "Mid-2020", "2020-07-01"],
)
def test_spellings_of_a_year(label):
    assert years_in(label) == (2020, 2020)


def test_spellings_of_ages_and_sexes():
    assert set(map(ages_in, ["5_9", "a5_9", "'5-9", "5--9", "5-9y", "[5, 10)"])) == {(5, 9)}
    assert set(map(ages_in, ["80-", "80p", "80 and over*", "80세이상 1)"])) == {(80, math.inf)}
    assert set(map(sex_in_column, ["2. 여자", "여자(명)", "F - Female", "Femmes"])) == {"female"}


def test_records_take_no_mapping_so_none_is_advised(tmp_path):
    (tmp_path / "a.csv").write_text("entry_age,exit_age,status\n60,70,1\n", "utf-8")
    with pytest.raises(kp.InputError, match=r"missing column died.*give it that name"):
        kp.fit_gompertz(tmp_path / "a.csv")


def test_a_limit_is_stated_before_a_missing_argument():
    with pytest.raises(kp.InputError, match="limit of 10,000"):
        kp.korean_death_rates(paths=10**7)


def test_a_span_of_endless_digits_is_refused(write, command):
    status, _, errors = command(
        "mortality", write("a.csv", "", "mx", 0.01), "--ages", "1-" + "9" * 5000
    )
    assert status == 2 and "is not a first and a last" in errors


def test_a_sex_of_endless_digits_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text(f"sex,year,age,mx\n{'9' * 5000},2020,0,0.01\n", "utf-8")
    with pytest.raises(kp.InputError, match="is no sex that is known"):
        kp.read_mortality(tmp_path / "a.csv")
