"""Each publisher's layout and spelling, with made-up numbers."""

import math

import numpy as np
import openpyxl
import pytest

import kpension as kp
from kpension.files.spellings import ages_in

# Men in 2020 have the rates 0.01, 0.02 and 0.3 in every one of these.
LAYOUTS = {
    "eurostat.tsv": """\
freq,indic_de,sex,age,geo\\TIME_PERIOD\t2017 \t2018 \t2019 \t2020 \t2021
A,DEATHRATE,M,Y_LT1,AT\t: \t0.5 \t0.5 b\t0.01 p\t:
A,DEATHRATE,M,Y1,AT\t: \t0.5 \t0.5 \t0.02 ep\t:
A,DEATHRATE,M,Y_GE2,AT\t: \t0.5 \t0.5 \t0.3 \t:
A,LIFEXP,M,Y1,AT\t: \t80 \t80 \t80 \t:
A,DEATHRATE,T,Y1,AT\t: \t0.5 \t0.5 \t0.5 \t:
A,DEATHRATE,T,Y_GE2,AT\t: \t0.5 \t0.5 \t0.5 \t:
""",
    "eurostat_one_year.tsv": """\
freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020
A,DEATHRATE,M,Y_LT1,AT\t0.01
A,DEATHRATE,M,Y1,AT\t0.02
A,DEATHRATE,M,Y_GE2,AT\t0.3
""",
    "eurostat_sheet.csv": """\
Age specific death rates
Last updated:,12/03/2024
Sex,,Males
AGE (Labels),2020,2021
Less than 1 year,0.01,0.5
1 year,0.02,0.5
2 years or over,0.3,0.5
""",
    "sdmx.csv": """\
DATAFLOW,freq,indic_de,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG
X,A,DEATHRATE:Age specific death rate (Mx),M:Males,Y_LT1:Less than 1 year,AT:Austria,2020,0.01,
X,A,DEATHRATE:Age specific death rate (Mx),M:Males,Y1:1 year,AT:Austria,2020,0.02,p
X,A,DEATHRATE:Age specific death rate (Mx),M:Males,Y_OPEN:Open-ended age class,AT:Austria,2020,0.3,
X,A,DEATHRATE:Age specific death rate (Mx),M:Males,UNK:Unknown,AT:Austria,2020,0.9,
""",
    "who.csv": """\
,,2020,2020,2019
Indicator,Age Group,Both sexes,Male,Male
nMx - age-specific death rate between ages x and x+n,&lt;1 year,0.5,0.01,0.5
nMx - age-specific death rate between ages x and x+n,1-4  years,0.5,0.02,0.5
nMx - age-specific death rate between ages x and x+n,5+ years,0.5,0.3,0.5
ex - expectation of life at age x,5+ years,70,70,70
""",
    "canada.csv": """\
REF_DATE,GEO,Age group,Sex,Element,UOM,VALUE
2020/2022,Canada,0 years,Males,Central death rate at age x (mx),Number,0.01
2020/2022,Canada,1 year,Males,Central death rate at age x (mx),Number,0.02
2020/2022,Canada,2 years and over,Males,Central death rate at age x (mx),Number,0.3
2020/2022,Canada,1 year,Males,Margin of error of the death rate (m.e.(mx)),Number,0.1
""",
    "ons.csv": """\
National Life Tables: United Kingdom
Based on data for the years 2020-2022
Males,,,,Females,,
age,mx,ex,,age,mx,ex
0,0.01,80,,0,0.5,80
1,0.02,80,,1,0.5,80
2,0.3,80,,2,0.5,80
""",
    "wpp.csv": """\
LocID,ISO3_code,Location,Variant,Time,SexID,Sex,AgeGrp,AgeGrpStart,AgeGrpSpan,mx,px,Sx
1,NOR,Northland,Medium,2020,1,Male,0,0,1,0.01,1,1
1,NOR,Northland,Medium,2020,1,Male,1-4,1,4,0.02,1,1
1,NOR,Northland,Medium,2020,1,Male,5+,5,-1,0.3,1,1
""",
    "wpp_sheet.csv": """\
United Nations
World Population Prospects 2024
File MORT/06-2: Male life table
Index,"Region, subregion, country or area *",Year,Age (x),"Central death rate m(x,n)"
1,Northland,2020,0,0.01
2,Northland,2020,1,0.02
3,Northland,2020,5,0.3
4,Northland,2021,5,...
""",
    "estat.csv": """\
性別,年齢(5歳階級),時間軸(年次),死亡数,人口(千人)
男,総数,2020年,330,3
男,0\uff5e4歳,2020年,10,1
男,5\uff5e9歳,2020年,20,1
男,10歳以上,2020年,300,1
男,不詳,2020年,1,0
""",
    "by_cause.csv": """\
사망원인별(104항목),성별,연령(5세)별,2020,2020
사망원인별(104항목),성별,연령(5세)별,사망자수 (명),사망률 (십만명당)
계,남자,계,9,100
,,0세,1,1000
,,1 - 4세,1,2000
,,5세 이상,1,30000
,,연령미상,1,-
암,남자,0세,1,7
""",
    "three_headings.csv": """\
,2020,,2021,
,남자,여자,남자,여자
연령별,중앙사망률,중앙사망률,중앙사망률,중앙사망률
0세,0.01,0.5,0.5,0.5
1세,0.02,0.5,0.5,0.5
2세,0.3,0.5,0.5,0.5
""",
    "measure_below.csv": """\
성별,연령별,2019,2020
성별,연령별,중앙사망률,중앙사망률
남자,0세,0.5,0.01
남자,1세,0.5,0.02
남자,2세,0.5,0.3
합계,,0.5,0.5
""",
    "strange_headings.csv": """\
2020,2020,연령별,성별,비고
중앙사망률,표준오차,연령별,성별,비고
0.01,0.5,0세,남자,
0.02,0.5,1세,남자,
0.3,0.5,2세,남자,잠정
""",
    "hard_spaces.txt": "Year\xa0Age\xa0MaleMx\n2020\xa00\xa00.01\n2020 1 0.02\n2020 2 0.3\n",
    "levels.csv": """\
성별(1),연령별(1),연령별(2),시점,중앙사망률
남자,0~1세,소계,2020,0.5
남자,0~1세,0세,2020,0.01
남자,0~1세,1세,2020,0.02
남자,2세 이상,소계,2020,0.3
""",
    "sections.csv": "Death rates\nAge,2019,2020\nFemales,,\n0,0.5,0.5\n1,0.5,0.5\n"
    "Males,,\n0,0.5,0.01\n1,0.5,0.02\n2,0.5,0.3\n",
    "mxM.csv": '"","X2019","X2020"\n"0",0.5,0.01\n"1",0.5,0.02\n"2",0.5,0.3\n',
    "male_death_rates.csv": "Year,0,1,2\n2019,0.5,0.5,0.5\n2020,0.01,0.02,0.3\n",
    "2020년_남자.csv": "연령,중앙사망률\n0,0.01\n1,0.02\n2,0.3\n",
    "per_thousand.csv": '"Deaths per 1,000 population, 2020"\nAge,M,F\n0,10,1\n1,20,1\n2,300,1\n',
    "symbols.csv": "Year,Sex,Age,Dx,Ex\n2020,m,0,1,100\n2020,m,1,2,100\n2020,m,2,30,100\n",
    "mltper_1x1.txt": "PopName Year Age mx\nNOR 2020 0 0.01\nNOR 2020 1 0.02\nNOR 2020 2+ 0.3\n",
}


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return written


def mens_rates(data, group=None):
    men = data.rates("male", group)
    return list(men.within(years=(2020, 2020)).rates[0])


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_same_rates(name, write):
    data = kp.read_mortality(write(name, LAYOUTS[name]))
    assert "male" in data.sexes
    assert mens_rates(data) == pytest.approx([0.01, 0.02, 0.3])


@pytest.mark.parametrize(
    ("ages", "labels"),
    [
        ((0, 0), ["Under 1", "<1", "Y_LT1", "AGELT1", "Less than 1 year", "1세 미만", "1歳未満"]),
        ((0, 4), ["00-04", "4 and under", "Under 5 years", "4세 이하", "[0,5)"]),
        ((5, 9), ["5 to 9 years", "From 5 to 9 years", "Y5-9", "Y5T9", "5세~9세", "Aged 5\u20139"]),
        ((85, math.inf), ["85 years and over", "85 or older", "Y_GE85", "AGE85PLUS", ">=85"]),
        ((65, math.nan), ["65", "65.0", "Y65", "X65", "만 65세", "65 years old", "Age 65"]),
    ],
)
def test_spellings_of_ages(ages, labels):
    np.testing.assert_equal([tuple(ages_in(label)) for label in labels], [ages] * len(labels))


def test_doubtful_ages_are_not_read():
    assert not any(map(ages_in, ["over 85", "5-Sep", "6 months", "9-5", "1.5", "Under 0", ""]))


def table(measure, *values, title=""):
    rows = "".join(f"2020,{age},{value}\n" for age, value in enumerate(values))
    return f"{title}\nyear,age,{measure}\n{rows}"


def test_a_row_of_strange_headings_is_said(write, caplog):
    text = LAYOUTS["measure_below.csv"].replace("중앙사망률", "조사망률")
    with pytest.raises(kp.InputError, match="nothing gives the measure"):
        kp.read_mortality(write("a.csv", text))
    assert "line 2: headings not used: 조사망률" in caplog.text


def test_a_conflict_with_the_table_is_said(write, caplog):
    file = write("women_2019.csv", table("male mx", 0.01, 0.02))
    assert kp.read_mortality(file).sexes == ["male"]
    assert "name says female, but the table has male" in caplog.text
    assert "name says 2019, but the table has 2020" in caplog.text
    with pytest.raises(kp.InputError, match="you gave the measure as qx, but the table has mx"):
        kp.read_mortality(file, measure="qx")


def test_a_title_and_a_name_that_differ_leave_it_to_the_user(write, caplog):
    file = write("women.csv", table("mx", 0.01, 0.02, title="Males"))
    with pytest.raises(kp.InputError, match="title says male and its name says female; give --sex"):
        kp.read_mortality(file)
    assert kp.read_mortality(file, sex="female").sexes == ["female"]
    assert "title says male, but the sex is taken as female" in caplog.text


def test_each_file_can_have_its_own_facts(write, command):
    years = [2017, 2018, 2019, 2020]
    files = [write(f"{name}.csv", f"age,v1\n0,0.0{n}\n1,0.1\n") for n, name in enumerate("abcd", 1)]
    with pytest.raises(kp.InputError, match="give --year 2020, or year=2020"):
        kp.read_mortality(*files, measure="mx")
    with pytest.raises(kp.InputError, match="2 values for 4 files"):
        kp.read_mortality(*files, measure="mx", year=years[:2])
    assert mens_rates(kp.read_mortality(*files, measure="mx", year=years)) == [0.04, 0.1]
    flags = [word for year in years for word in ("--year", year, "--sex", "female")]
    status, output, _ = command("mortality", *files, "--measure", "mx", *flags, "--model", "lc")
    assert status == 0 and "female: ages 0-1, 2017-2020" in output


def test_a_sheets_name_gives_its_facts_and_a_sheet_can_be_chosen(tmp_path):
    book = openpyxl.Workbook()
    for name, rate in (("Males 2020", 0.01), ("Females 2020", 0.5)):
        sheet = book.create_sheet(name)
        for row in (["age", "mx"], [0, rate], [1, 0.02]):
            sheet.append(row)
    book.save(file := tmp_path / "book.xlsx")
    with pytest.raises(kp.InputError, match='give --sheet "Males 2020"'):
        kp.read_mortality(file)
    data = kp.read_mortality(file, file, sheet=["Males 2020", "Females 2020"])
    assert data.sexes == ["male", "female"] and mens_rates(data) == [0.01, 0.02]


def test_countries_in_files_names(write, caplog):
    north = [write("North_deaths.csv", table("value", 1, 2))]
    north.append(write("North_exposures.csv", table("value", 100, 100)))
    south = [write("South_deaths.csv", table("value", 5, 5))]
    south.append(write("South_exposures.csv", table("value", 10, 10)))
    assert mens_rates(kp.read_mortality(*north, *south), "North") == [0.01, 0.02]
    kp.read_mortality(north[0], south[1])
    assert "the names differ (North, South)" in caplog.text


def test_two_names_of_one_country_can_be_joined(write):
    deaths = write("a.csv", table("deaths", 1, 2, title="Country: Corée"))
    people = write("b.csv", table("population", 100, 100, title="Country,Korea"))
    with pytest.raises(kp.InputError, match="deaths for Corée, and only exposure for Korea"):
        kp.read_mortality(deaths, people)
    assert mens_rates(kp.read_mortality(deaths, people, group="Korea")) == [0.01, 0.02]


def test_finer_exposures_are_added_up_to_the_deaths_ages(write):
    deaths = write("a.csv", "year,age,deaths\n2020,0,1\n2020,1-4,8\n2020,5+,90\n")
    people = "".join(f"2020,{age},100\n" for age in (0, 1, 2, 3, 4, 5, 6, "7+"))
    data = kp.read_mortality(deaths, write("b.csv", f"year,age,population\n{people}"))
    assert mens_rates(data) == [0.01, 0.02, 0.3]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["사망원인별,연령별,시점,사망확률\n암,0세,2020,0.2\n암,1세,2020,0.2\n"], "by cause"),
        (["사망원인생명표 2020\n연령별,사망확률\n0세,0.2\n1세,0.2\n"], "by cause"),
        (["cause,year,age,deaths\ncancer,2020,0,1\nstroke,2020,0,1\n"], "with no total"),
        (["mx\n,2019,2020\n1,0.1,0.1\n2,0.1,0.1\n"], "may only count the rows"),
        (["year,age,mx,age\n2020,0,0.1,1\n2020,1,0.1,2\n"], "columns of ages differ"),
        (["sex,year,age,male mx\nfemale,2020,0,0.1\n"], "the sex is female, but the column"),
        ([table("deaths", 900, 900), table("population", 5, 5)], "in thousands"),
        (
            [table("deaths", 1, 1).replace("2020", "2020-2024"), table("population", 9, 9)],
            "different periods",
        ),
    ],
)
def test_what_would_be_misread_is_refused(texts, message, write):
    with pytest.raises(kp.InputError, match=message):
        kp.read_mortality(*(write(f"{number}.csv", text) for number, text in enumerate(texts)))
