"""Careers files with ages to 64, types of membership, service lost or bought, and families."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.files import selection
from kpension.panel.careers import GivenCareers
from kpension.panel.details import DetailedCareers
from kpension.panel.streaming import buckets, partitions
from tests.support.made_up import career_rows, detailed_career, register_rows, saved, steady_career

DETAILS = ["member_type", "refunded", "repaid", "bought_years", "births", "partner_id"]


def person(number=1, **columns):
    """Born in 1960, they pay at 30-34 and 45-54. In a CSV file, age 18 is on line 2."""
    return detailed_career(number, 1960, paid=[*range(30, 35), *range(45, 55)], **columns)


def people(ids, partners):
    rows = {"person_id": ids, "partner_id": partners, "birth_year": 1980, "sex": "male"}
    return pd.DataFrame(rows).assign(age=30, density=1, relative_income=1)


def partners_in(careers):
    pairs = (zip(p.ids.to_pylist(), p.partner_ids.to_pylist(), strict=True) for p in careers.parts)
    return {own: partner for part in pairs for own, partner in part}


def assert_same_members(careers, others):
    members = (kp.simulate(each, "law2026", min_years=0).members for each in (careers, others))
    pd.testing.assert_frame_equal(*members, rtol=1e-9)


def test_the_built_in_people_are_read_back(small_korea):
    read = kp.read_careers(small_korea.to_frame())
    assert (len(read), read.provenance.synthetic) == (5000, True)
    assert_same_members(read, small_korea)

    def states(careers):
        snapshot = kp.snapshot(careers, "law2026", 2030).drop(columns="weight")
        # Scaling to the population can leave the very oldest no weight, and so no row.
        return snapshot.query("birth_year >= 1930").drop_duplicates("person_id", ignore_index=True)

    pd.testing.assert_frame_equal(states(read), states(small_korea), rtol=1e-9)


@pytest.mark.parametrize("name", ["careers.parquet", "careers.csv", "careers.xlsx"])
def test_a_file_gives_back_what_was_written(name, tmp_path):
    types = {30: "regional", 31: "workplace", 40: "exempt", 59: "none"}
    events = {"refunded": {36: 1}, "repaid": {50: 1}, "bought_years": {59: 7 / 12}}
    rows = pd.concat(
        [
            person(1, member_type=types, births={28: 2}, partner_id=2, **events),
            detailed_career(2, 1958, 1 / 3, paid=range(55, 65), sex="female", partner_id=1),
            detailed_career(3, 1888, paid=[]),
        ]
    )
    written, path = kp.read_careers(rows).to_frame(), tmp_path / name
    if path.suffix == ".xlsx":
        written.to_excel(path, index=False)
    else:
        saved(written, path)
    pd.testing.assert_frame_equal(kp.read_careers(path).to_frame(), written, rtol=1e-12)


def test_marks_and_partners_can_have_decimal_commas(tmp_path):
    rows = pd.concat([person(refunded={36: 1}, partner_id=2), person(2)])
    rows.to_csv(tmp_path / "careers.csv", sep=";", decimal=",", index=False)
    [part] = kp.read_careers(tmp_path / "careers.csv").parts
    assert (part.refund_age.tolist(), part.partner_ids.to_pylist()) == ([36, 0], [2, 1])


def test_without_details_or_late_ages_the_parts_are_plain():
    careers = kp.read_careers(career_rows())
    [part] = careers.parts
    assert (type(part), part.ages[-1], careers.provenance.notices) == (GivenCareers, 59, ())


def test_all_parts_are_alike_however_they_are_batched(monkeypatch):
    rows = career_rows(cohorts=(1975,)).assign(partner_id=lambda rows: 61 - rows["person_id"])
    last = steady_career(61, 1975, 1.0, ages=[40, 64], births=[1, np.nan])
    rows = pd.concat([rows, last])
    whole = kp.read_careers(rows).to_frame()
    monkeypatch.setattr(selection, "BATCH_CELLS", 1000)
    monkeypatch.setattr(buckets, "ROWS_IN_A_GROUP", 200)
    monkeypatch.setattr(partitions, "PEOPLE_IN_MEMORY", 10)
    careers = kp.read_careers(rows)
    shapes = [(type(part), part.ages[-1], part.children is None) for part in careers.parts]
    assert len(shapes) > 3
    assert set(shapes) == {(DetailedCareers, 64, False)}
    in_order = careers.to_frame().sort_values(["person_id", "age"], ignore_index=True)
    pd.testing.assert_frame_equal(in_order, whole)


@pytest.mark.parametrize("column", DETAILS)
def test_a_blank_detail_changes_nothing_and_can_be_written_again(column):
    scenario = kp.load_scenario("law2026").reform("two children", children=2)
    plain = steady_career(1, 2000, 1.0)
    careers = kp.read_careers(plain.assign(**{column: np.nan}))
    assert [type(part) for part in careers.parts] == [DetailedCareers]
    expected = kp.simulate(kp.read_careers(plain), scenario).members
    for read in (careers, kp.read_careers(careers.to_frame())):
        pd.testing.assert_frame_equal(kp.simulate(read, scenario).members, expected)


def test_births_give_the_children_and_blanks_leave_them():
    [part] = kp.read_careers(person(births={28: 1, 31: 2})).parts
    assert (part.children[0], part.ages_at_births[0, :4].tolist()) == (3, [28, 31, 31, 0])
    rows = pd.concat([person(births={28: 1}, children=1), person(2, children=2)])
    [part] = kp.read_careers(kp.read_careers(rows).to_frame()).parts
    assert (part.children.tolist(), part.ages_at_births[:, 0].tolist()) == ([1, 2], [28, 0])


def test_types_in_korean_or_by_a_mapping():
    names = ["사업장", "지역 가입자", "임의", "임의계속", "납부예외", "미가입", "None", None]
    rows = steady_career(1, 1980, 1.0, ages=range(30, 38)).assign(density=[1] * 4 + [0] * 4)
    [part] = kp.read_careers(rows.assign(가입종별=names)).parts
    assert part.member_type[0, 12:20].tolist() == [1, 2, 3, 3, 4, 0, 0, 0]
    mapping = {"codes": {"member_type": {"regional": [1], "exempt": [9]}}}
    [part] = kp.read_careers(rows.assign(member_type=[1] * 4 + [9] * 4), mapping=mapping).parts
    assert part.member_type[0, 12:20].tolist() == [2] * 4 + [4] * 4


@pytest.mark.parametrize(
    ("columns", "notice"),
    [
        ({"member_type": {30: "지역"}}, "From row 14, 14 paid rows have no member_type"),
        ({"bought_years": {54: 11}}, "From row 37, 1 buy-backs are of ten years or more"),
        ({"refunded": {36: "예"}}, "These details of careers were read: refunded."),
    ],
)
def test_what_is_assumed_gets_a_notice(columns, notice):
    assert notice in " ".join(kp.read_careers(person(**columns)).provenance.notices)


FAULTS = [
    ({"member_type": {30: "지역", 31: "farm"}}, "line 15: member_type 'farm' is not workplace,"),
    ({"member_type": {30: "납부예외"}}, "line 14: member_type '납부예외' pays nothing, but"),
    ({"member_type": {30: "none"}}, "line 14: member_type 'none' pays nothing, but"),
    ({"refunded": {36: 2}}, "line 20: refunded '2' is not 1 or 0"),
    ({"refunded": {33: 1, 36: 1}}, "line 20: person 1 has two refunds, at 33 and 36"),
    ({"refunded": {30: 1}}, "line 14: person 1 has a refund with no membership before it, at 30"),
    ({"repaid": {50: 1}}, "line 34: person 1 has a repayment with no refund before it, at 50"),
    ({"refunded": {51: 1}, "repaid": {50: 1}}, "line 34: person 1 has a repayment with no refund"),
    ({"refunded": {36: 1}, "repaid": {50: 1, 51: 1}}, "line 35: person 1 has two repayments"),
    ({"bought_years": {50: 1, 51: 1}}, "line 35: person 1 has two buy-backs"),
    ({"bought_years": {50: -1}}, "line 34: bought_years '-1' is negative"),
    ({"bought_years": {27: 1}}, "line 11: bought_years '1' is bought before the scheme began"),
    # From 1988 to 2010 are 23 years, of which 11 were paid.
    ({"bought_years": {50: 12.5}}, "line 34: person 1 has a buy-back of more years than were left"),
    ({"bought_years": {35: 1}, "refunded": {36: 1}}, "line 19: person 1 has a buy-back before"),
    (
        {"bought_years": {59: 1}, "relative_income": {59: 0}},
        "line 43: bought_years '1' has no relative_income",
    ),
    (
        {"bought_years": {59: 1}, "relative_income": {59: 2e6}},
        "line 43: person 1 has a relative_income in won",
    ),
    ({"births": {30: 0.5}}, "line 14: births '0.5' is not a whole number from 0 to 10"),
    ({"births": {30: 6, 32: 5}}, "line 14: person 1 has more than 10 births, 11 in all"),
    ({"births": {30: 1}, "children": 2}, "line 14: person 1 has births that do not add up"),
    ({"births": 0, "children": 2}, "line 2: person 1 has births that do not add up"),
    ({"partner_id": 1}, "line 2: this person is their own partner"),
    ({"partner_id": 1.5}, "line 2: partner_id is not a whole number"),
    ({"partner_id": {18: 7}}, "line 3: person 1 has two partners"),
]


@pytest.mark.parametrize(("columns", "cause"), FAULTS)
def test_nonsense_is_refused_or_set_aside(columns, cause, tmp_path):
    rows = pd.concat([person(**columns), person(2)])
    is_typed = columns.get("partner_id") == 1.5
    source = rows if is_typed else saved(rows, tmp_path / "careers.csv")
    place = cause.replace("line 2", "row 1") if is_typed else f"careers.csv, {cause}"
    with pytest.raises(kp.InputError, match=re.escape(place)):
        kp.read_careers(source)
    careers = kp.read_careers(source, drop_invalid=True)
    [(unit, reason, _)] = careers.provenance.set_aside
    assert reason.startswith("invalid, ")
    assert 2 in partners_in(careers)
    assert unit == "rows" or len(careers) == 1


@pytest.mark.parametrize(
    ("columns", "sign"),
    [
        ({"member_type": 3}, "its codes are unknown; to use it, list them under"),
        ({"member_type": "A"}, "its codes are unknown"),
        ({"refunded": {36: 4_500_000}}, "it seems to hold amounts or dates"),
        ({"repaid": 1}, "it is the same in all of a person's rows"),
        ({"births": 2}, "it is the same in all of a person's rows"),
        ({"bought_years": "some"}, "it holds no numbers"),
    ],
)
def test_a_column_that_only_shares_a_name_is_left_unused(columns, sign):
    careers, [name] = kp.read_careers(person(**columns)), columns
    [notice] = careers.provenance.notices
    assert notice.startswith(f"The column '{name}' is not used, since {sign}")
    pd.testing.assert_frame_equal(careers.to_frame(), kp.read_careers(person()).to_frame())


def test_a_mapping_settles_whether_a_column_is_used():
    with pytest.raises(kp.InputError, match="member_type '3' is not workplace"):
        kp.read_careers(person(member_type=3), mapping={"columns": {"member_type": "member_type"}})
    careers = kp.read_careers(person(repaid={50: 1}), mapping={"columns": {"repaid": ""}})
    assert "repaid" not in careers.to_frame()


def test_registers_know_nothing_of_details():
    rows = register_rows(people=3)
    with pytest.raises(kp.InputError, match="the nearest valid key is 'refund'"):
        kp.read_register(rows, mapping={"columns": {"refunded": "x"}})
    with pytest.raises(kp.InputError, match="'1888' is not a whole number from 1900"):
        kp.read_register(rows.assign(birth_year=1888))


@pytest.mark.parametrize("name", [None, "careers.csv"])
@pytest.mark.parametrize(
    ("ids", "partners"),
    [
        ([1, 2, 3], [2.0, 1.0, np.nan]),
        ([1, 2, 3], ["2", " 1", ""]),
        (["가", "나", "다"], ["나", "가", None]),
        (["01", "02", "03"], [2.0, 1.0, np.nan]),
        (["1", "01", "001"], ["01", "1", None]),
    ],
)
def test_partners_are_found_whatever_the_type(ids, partners, name, tmp_path):
    rows = people(ids, partners)
    careers = kp.read_careers(saved(rows, tmp_path / name) if name else rows)
    assert partners_in(careers) == {ids[0]: ids[1], ids[1]: ids[0], ids[2]: None}


def test_an_absent_partner_is_none_and_a_silent_one_agrees():
    careers = kp.read_careers(people([1, 2, 3, 4], [9, "x", 4, None]).astype({"partner_id": str}))
    assert partners_in(careers) == {1: None, 2: None, 3: 4, 4: 3}
    absent, silent, _ = careers.provenance.notices
    assert absent.endswith("count as single: 2 in all.")
    assert silent.endswith("the partner who names them: 1 in all.")


@pytest.mark.parametrize(
    ("partners", "cause", "left"),
    [
        ([2, 3, 2], r"whose own partner is someone else \(see row 2\)", {2: 3, 3: 2}),
        ([2, 9, None], "whose own partner is someone else", {2: None, 3: None}),
        ([3, 3, None], "whom someone else names too", {3: None}),
    ],
)
def test_a_partner_has_no_other(partners, cause, left):
    rows = people([1, 2, 3], partners)
    with pytest.raises(kp.InputError, match=f"row 1: this person has a partner {cause}"):
        kp.read_careers(rows)
    assert partners_in(kp.read_careers(rows, drop_invalid=True)) == left


@pytest.mark.parametrize("column", ["person_id", "resident_number"])
def test_partners_resident_numbers_are_replaced_too(column):
    ids = ["800101-1234567", "800202-2345678", "800303-1456789"]
    rows = people(ids, ["8002022345678", ids[0], "790404-2567890"])
    careers = kp.read_careers(rows.rename(columns={"person_id": column}))
    assert partners_in(careers) == {1: 2, 2: 1, 3: None}
    everything = pickle.dumps([*careers.parts, careers.provenance])
    assert not re.search(rb"1234567|2345678|2567890", everything)


@pytest.mark.parametrize(
    ("label", "mapping"),
    [("추납연수(개월)", None), ("months", {"columns": {"bought_years": "months"}})],
)
def test_a_buy_back_in_months_is_not_read_as_years(label, mapping):
    rows = person(bought_years={59: 6}).rename(columns={"bought_years": label})
    with pytest.raises(kp.InputError, match=r"seems to count months.*divide it by 12"):
        kp.read_careers(rows, mapping=mapping, drop_invalid=True)


@pytest.mark.parametrize(
    "words", [("수령", "미수령", "반납", "미반납"), ("있음", "없음", "있음", "없음")]
)
def test_a_refund_and_its_repayment_may_be_marked_in_korean(words):
    rows = person()
    rows["refunded"] = np.where(rows["age"] == 36, *words[:2])
    rows["repaid"] = np.where(rows["age"] == 50, *words[2:])
    [careers] = kp.read_careers(rows).parts
    assert (careers.refund_age.tolist(), careers.repayment_age.tolist()) == ([36], [50])
