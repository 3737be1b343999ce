"""Cover, disability and survivors for one member, worked by hand from Act arts. 67 to 74."""

import pytest

from tests.support.members import spells, steps


def test_unpaid_years_before_27_do_not_count_against_cover():
    # 24 months paid of 24 coverable. Grade 1 is 1.29 x (3,193,511 + 3,000,000) / 12.
    young = steps("2000-03", years=2, first_month="2026-03")
    assert young["disability_1"] == 665_800


@pytest.mark.parametrize(
    ("born", "paid", "last_covered", "first_uncovered"),
    [
        # 108 months cover 324 from April 1999. March 2020, the 252nd, is well inside.
        ("1962-03", ("1999-04", "2008-03"), "2026-03", "2026-04"),
        # 24 months before April 1999 cover 72, of which they are 24 themselves.
        ("1962-03", ("1995-01", "1996-12"), "2003-03", "2003-04"),
        # 12 months before 27 cover 36: themselves, and 24 from March 2017.
        ("1990-03", ("2012-01", "2012-12"), "2019-02", "2019-03"),
    ],
)
def test_cover_lasts_while_a_third_of_the_coverable_time_is_paid(
    born, paid, last_covered, first_uncovered
):
    statement = spells((*paid, 1_000_000))
    assert steps(born, statement=statement, event_month=last_covered)["survivor"] > 0
    assert "not_covered" in steps(born, statement=statement, event_month=first_uncovered)


def test_someone_who_paid_from_1999_to_2008_is_covered_in_2020():
    statement = spells(("1999-04", "2008-03", 1_000_000))
    assert steps("1962-03", statement=statement, event_month="2020-03")["disability_1"] > 0


@pytest.mark.parametrize(
    "paid",
    [("2016-03", "2024-02"), ("2010-03", "2026-02")],
    ids=["too short for a pension", "still paying"],
)
def test_a_disability_after_the_pension_age_earns_nothing_but_a_death_does(paid):
    # Born in March 1961, so the pension age of 63 comes in March 2024.
    statement = spells((*paid, 1_000_000))
    in_time = steps("1961-03", statement=statement, event_month="2024-03")
    too_late = steps("1961-03", statement=statement, event_month="2024-04")
    assert in_time["disability_1"] > 0 and in_time["disability_4"] > 0
    assert not too_late.index.str.startswith("disability").any()
    assert too_late["disabled_too_late"] == 0 and too_late["survivor"] > 0


@pytest.mark.parametrize(("months", "share"), [(119, 0.4), (120, 0.5), (239, 0.5), (240, 0.6)])
def test_the_survivors_share_steps_up_on_the_very_month(months, share):
    # Up to twenty years from 2026, the basic amount is 1.29 x (3,193,511 + 3,000,000) / 12.
    assert steps(years=months / 12)["survivor"] == share * 665_802.43 // 10 * 10


def test_the_steps_to_a_survivor_pension_are_shown():
    member = steps(years=15, spouse=True, dependants=1)
    shown = member[["event_months", "event_basic_amount", "survivor_share", "survivor_allowances"]]
    assert shown.tolist() == pytest.approx([180, 665_802.43, 0.5, 204_360 / 12])
    assert member["survivor"] == 349_930
