"""The summary of a snapshot, and its words, on rows that are small enough to add up by hand."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import kpension as kp
from kpension.panel.provenance import Provenance
from kpension.report.contents.snapshot import snapshot_document
from kpension.report.contents.snapshot_findings import snapshot_findings
from kpension.report.document import Table, Text
from kpension.report.small_groups import cells_to_blank
from kpension.report.snapshot_summary import ALL, Money, summarise
from kpension.report.snapshot_units import people_text, won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words

COLUMNS = (
    "person_id age sex weight member_type months_paid service_years monthly_income_krw "
    "old_age_krw spouse_old_age_krw"
)
ROWS = [
    (1, 70, "male", 30.0, "none", 0, 25, 0, 900_000, 400_000),
    (1, 70, "male", 10.0, "none", 0, 25, 0, 900_000, 0),
    (2, 64, "male", 60.0, "none", 0, 15, 0, 400_000, 0),
    (3, 65, "female", 30.0, "none", 0, 12, 0, 400_000, 900_000),
    (4, 80, "female", 30.0, "none", 0, 0, 0, 0, 0),
    (5, 50, "male", 100.0, "workplace", 12, 10, 4_000_000, 0, 0),
    (6, 59, "male", 300.0, "regional", 0, 9.9, 2_000_000, 0, 0),
    (7, 55, "male", 100.0, "exempt", 0, 0, 0, 0, 0),
]
# A value for each of the rows.
OTHER_AMOUNTS = {
    "disability_krw": [0, 0, 0, 0, 0, 0, 0, 500_000],
    "survivor_krw": [0, 100_000, 0, 0, 300_000, 0, 0, 0],
    "basic_pension_krw": [0, 200_000, 0, 280_000, 340_000, 0, 0, 0],
    "contribution_krw": [0, 0, 0, 0, 0, 380_000, 0, 0],
}


def rows_in(year):
    rows = pd.DataFrame(ROWS, columns=COLUMNS.split())
    return rows.assign(
        year=year, birth_year=year - rows["age"], assumed_spouse=False, **OTHER_AMOUNTS
    )


def summary_of(rows, scenario="law2026", min_cell_size=0, assumed_families=False):
    bands = range(0, 2_200_000, 200_000)
    return summarise(rows, kp.load_scenario(scenario), bands, min_cell_size, assumed_families)


def document_of(*summaries, lang="en", min_cell_size=0):
    snapshots = Snapshots(summaries, Provenance("x.csv", False), False, min_cell_size)
    document = snapshot_document(snapshots, Words(lang))
    findings = snapshot_findings(snapshots, Words(lang))
    shown = [*document.answer, *getattr(document.sections[0].blocks[0], "items", ())]
    assert set(findings) <= set(shown)
    return SimpleNamespace(
        findings=findings,
        charts=document.charts,
        tables=document.tables,
        sections=document.sections,
    )


def test_counts_and_means_are_weighted():
    tallies = summary_of(rows_in(2026)).tallies
    assert tallies["everyone_by_paying"].people[ALL].to_dict() == {"yes": 100, "no": 560, ALL: 660}
    # The exempt are members, and are in no mean: (100 * 4 + 300 * 2) / 400 million.
    assert tallies["members_by_type"].total == 500
    assert tallies["members_by_type"].mean(ALL) == 2_500_000
    # (40 * 900 + 60 * 400) / 100 thousand.
    assert tallies["pensioners_by_age"].mean(ALL, "male") == 600_000
    assert tallies["aged_65_up_by_drawing"].share("yes") == 0.7
    assert tallies["pensioners_by_amount"].count("from_400000") == 90
    service = tallies["aged_50_59_by_service"].people["male"]
    assert service[service > 0].to_dict() == {"none": 100, "from_5": 300, "from_10": 100, ALL: 500}


def test_the_findings_give_the_hand_figures():
    document = document_of(summary_of(rows_in(2026)))
    assert "number 130, and include 70.0% of those aged 65" in document.findings[1]
    assert "600,000 won for men and 400,000 won for women" in document.findings[2]
    # 12 * (100 * 600,000 + 30 * 400,000)
    assert "864 million won a year" in document.findings[3]
    texts = [b.text for part in document.sections for b in part.blocks if isinstance(b, Text)]
    assert any("In 30 couples" in text and "1.3 million won a month" in text for text in texts)


def test_the_other_pensions_are_counted_and_told():
    summary = summary_of(rows_in(2026))
    survivors = summary.tallies["survivor_pensioners"]
    assert survivors.count("from_70", "male") == 10 and survivors.count("from_80", "female") == 30
    assert summary.key_figures["contributions"] == 12 * 100 * 380_000
    document = document_of(summary)
    # (10 * 100 + 30 * 300) / 40 thousand, and (10 * 200 + 30 * 280 + 30 * 340) / 70 thousand.
    assert document.findings[4:] == [
        "Disability pensioners number 100. Their mean is 500,000 won a month.",
        "Survivor pensioners number 40. Their mean is 250,000 won a month.",
        "Those who draw the Basic Pension number 70. Their mean is 294,000 won a month.",
    ]
    tables = {b.name: b for part in document.sections for b in part.blocks if isinstance(b, Table)}
    counts = tables["recipients"].rows.to_numpy().tolist()
    assert counts[1:] == [["Survivor", 10, 30, 40], ["Basic Pension", 10, 60, 70]]
    assert tables["other_means"].rows.iloc[1, 1:4].tolist() == [100, 300, 250]


@pytest.mark.parametrize("pension", [300_000, 0])
@pytest.mark.parametrize("min_cell_size", [0, 2])
def test_assumed_survivors_are_in_no_table_but_their_own(pension, min_cell_size):
    people = rows_in(2026).assign(survivor_krw=0)
    # The widows of a man of 50 and of one of 59, under their ids.
    widows = people.query("person_id in (5, 6)").assign(sex="female", member_type="none", weight=4)
    widows[["months_paid", "service_years", *widows.filter(like="_krw")]] = 0
    widows = widows.assign(survivor_krw=pension, birth_year=[1974, 1960], assumed_spouse=True)
    rows = pd.concat([people, widows], ignore_index=True)

    without = summary_of(people, min_cell_size=min_cell_size)
    summary = summary_of(rows, min_cell_size=min_cell_size, assumed_families=True)
    for name in summary.tallies.keys() - {"survivor_pensioners"}:
        assert summary.tallies[name].same_as(without.tallies[name]), name
    assert summary.tallies["survivor_pensioners"].total == (8 if pension else 0)
    document = document_of(summary, min_cell_size=min_cell_size)
    assert any("Assumed spouses" in finding for finding in document.findings) == bool(pension)
    assert not any("Couples" in section.heading for section in document.sections)


def test_a_reform_of_other_pensions_or_of_contributions_is_told():
    rows = rows_in(2026)
    more = rows.assign(survivor_krw=1.2 * rows["survivor_krw"])
    more = more.assign(contribution_krw=0.9 * rows["contribution_krw"])
    finding = document_of(summary_of(rows), summary_of(more, "age_68")).findings[-1]
    assert finding.endswith(
        ": Spending on survivor pensions is 20.0% higher. Contributions are 10.0% lower."
    )


def test_a_blank_total_is_not_said_to_be_the_same():
    rows = rows_in(2026)
    more = rows.assign(disability_krw=2 * rows["disability_krw"])
    summaries = summary_of(rows, min_cell_size=2), summary_of(more, "age_68", min_cell_size=2)
    assert "too small to show" in document_of(*summaries, min_cell_size=2).findings[-2]


def test_money_of_another_year_is_also_in_base_year_prices():
    scenario = kp.load_scenario("law2026").reform("dear", inflation={2027: 0.1})
    summary = summarise(rows_in(2028), scenario, Money.of(scenario, 2028).pension_bands, 0)
    men = summary.rows().query("table == 'pensioners_by_age' and group == 'all' and sex == 'male'")
    assert men["mean_real_krw"].item() == pytest.approx(600_000 / 1.21)
    finding = document_of(summary).findings[2]
    assert "In 2026 prices, the mean monthly pension is 496,000 won for men" in finding
    assert "(in 2028 prices, 600,000 won for men" in finding


def test_a_reform_is_told_against_the_first_and_no_change_gets_no_chart():
    rows = rows_in(2026)
    later = rows.assign(old_age_krw=rows["old_age_krw"] * (rows["age"] >= 65))
    baseline, same = summary_of(rows), summary_of(rows, "rates_by_generation")
    document = document_of(baseline, summary_of(later, "age_68"), same)
    # Of 72 million won a month, 60 * 400,000 go.
    assert "lower by 60." in document.findings[-2] and "33.3% lower" in document.findings[-2]
    assert "the same spending" in document.findings[-1]
    assert [chart.name for chart in document.charts].count("changes") == 1
    assert not any(section.switches for section in document_of(baseline, same).sections)


def test_one_person_is_one_head_whatever_their_rows_and_weight():
    rows = rows_in(2026).query("person_id == 1")
    summary = summary_of(rows, min_cell_size=2)
    assert not (summary.rows()[["people", "mean_krw"]] > 0).to_numpy().any()
    document = document_of(summary, min_cell_size=2)
    assert len(document.findings) == 1 and not document.charts


def test_many_heads_of_little_weight_are_blank():
    rows = rows_in(2026).assign(weight=0.1)
    assert np.isnan(summary_of(rows, min_cell_size=2).tallies["everyone_by_paying"].total)


def test_a_mean_of_one_income_is_blank_among_many_members():
    members = summary_of(rows_in(2026).query("person_id in (5, 7)"), min_cell_size=2)
    assert members.tallies["members_by_type"].total == 200
    assert np.isnan(members.tallies["members_by_type"].mean(ALL))


@given(arrays(float, (5, 2), elements=st.integers(0, 12)))
def test_no_total_gives_a_small_group_back(cells):
    sizes = np.column_stack([cells, cells.sum(axis=1)])
    sizes = np.vstack([sizes, sizes.sum(axis=0)])
    blank = cells_to_blank(sizes, 4)
    assert blank[(sizes > 0) & (sizes < 4)].all()
    assert blank.any() == ((sizes > 0) & (sizes < 4)).any()
    assert 1 not in blank.sum(axis=0) and 1 not in blank.sum(axis=1)


@pytest.mark.parametrize("lang", ["en", "ko"])
def test_people_of_one_sex_get_a_page_without_the_other(lang):
    document = document_of(summary_of(rows_in(2040).query("sex == 'female'")), lang=lang)
    assert len(document.charts[0].figure.axes) == 1 and document.charts[1].figure.axes
    assert not [word for word in (" men", "남자", "nan") if word in " ".join(document.findings)]


@pytest.mark.parametrize(
    ("number", "english", "korean"),
    [
        (0.0412, "0.041", "0.041명"),
        (59.4, "59", "59명"),
        (9_432, "9,432", "9,432명"),
        (724_300, "724,000", "72.4만명"),
        (999_900, "1 million", "100만명"),
        (51_684_000, "51.7 million", "5,168만명"),
        (272_400_000, "272 million", "2.72억명"),
        (48.34e12, "48.3 trillion", "48.3조명"),
    ],
)
def test_numbers_are_written_in_each_languages_units(number, english, korean):
    assert people_text(number, Words("en")) == english
    assert people_text(number, Words("ko")).replace("\xa0", " ") == korean
    assert won_text(number, Words("ko")).replace("\xa0", " ") == korean.replace("명", "원")
