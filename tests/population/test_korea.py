"""The built-in people hang together, whatever their calibration."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.panel.details import NEVER, DetailedCareers, MemberType
from kpension.population.korea import draws
from kpension.population.korea import people as people_module
from kpension.population.korea.inputs import inputs_with
from kpension.population.residents import residents


@pytest.fixture(scope="module")
def everyone(korea):
    return DetailedCareers.joined(list(korea.parts))


@pytest.mark.parametrize("people", [1000, 1237, 5000])
def test_there_are_as_many_as_asked_and_they_stand_for_the_same_country(people, everyone):
    few = kp.korean_careers(people=people)
    part = next(iter(few.parts))
    assert len(few) == len(set(part.ids.to_pylist())) == people
    assert set(part.birth_year) == set(range(1888, 2051))
    assert part.weight.sum() == pytest.approx(everyone.weight.sum(), rel=1e-12)


def test_only_the_seed_decides_who_they_are(small_korea):
    with kp.computing(workers=1):
        again = kp.korean_careers(people=5000, seed=5)
    pd.testing.assert_frame_equal(again.to_frame(), small_korea.to_frame(), check_exact=True)
    other = kp.korean_careers(people=5000, seed=6).to_frame()
    assert (other["density"] != again.to_frame()["density"]).mean() > 0.1


def test_too_few_for_every_birth_year_are_refused():
    with pytest.raises(kp.InputError, match=r"people: expected a whole number from 1,?000"):
        kp.korean_careers(people=300)


def test_every_output_says_that_they_are_synthetic(small_korea):
    result = kp.simulate(small_korea, "current")
    tables = small_korea.to_frame(), result.cells, result.members
    for table in (*tables, kp.snapshot(small_korea, "current", 2026)):
        assert set(table["data_origin"]) == {"synthetic"}
    assert "synthetic" in repr(small_korea)
    assert "synthetic" in repr(result)
    assert "Choi" not in repr(result)


def test_only_members_pay_and_only_when_the_scheme_covered_them(everyone):
    kind, paid, years = everyone.member_type, everyone.density > 0, everyone.years
    assert not paid[np.isin(kind, [MemberType.NONE, MemberType.EXEMPT])].any()
    assert (everyone.relative_income[paid] > 0).all()
    assert years[kind != MemberType.NONE].min() == 1988
    # Rural members joined in July 1995, and exemptions are counted from 1999.
    assert years[kind == MemberType.REGIONAL].min() == 1995
    assert everyone.density[(kind == MemberType.REGIONAL) & (years == 1995)].max() == 0.5
    assert years[kind == MemberType.EXEMPT].min() == 1999
    assert set(kind[:, everyone.ages >= 60].ravel()) == {MemberType.NONE, MemberType.VOLUNTARY}


def test_incomes_are_before_the_limits(everyone):
    # The ceiling has been about twice the A value since 2010.
    recent = everyone.relative_income[(everyone.years == 2024) & (everyone.density > 0)]
    assert 0.05 < (recent > 2.1).mean() < 0.2
    assert len(np.unique(recent[recent > 2.1])) > 1000


def test_refunds_repayments_and_buy_backs_come_when_the_law_allowed_them(everyone):
    born = everyone.birth_year
    refunded, repaid = everyone.refund_age != NEVER, everyone.repayment_age != NEVER
    bought = everyone.bought_years > 0
    assert min(refunded.sum(), repaid.sum(), bought.sum()) > 1000
    assert (born + everyone.refund_age)[refunded].max() == 1998
    assert (everyone.repayment_age >= everyone.refund_age)[repaid].all()
    assert not (repaid & ~refunded).any()
    assert (born + everyone.buyback_age)[bought].min() >= 1999
    assert everyone.bought_years.max() < 10


def test_about_a_sixth_claim_early_and_more_of_them_are_men(everyone):
    qualified = (everyone.contribution_years >= 10) & (everyone.birth_year >= 1969)
    early = everyone.claim_offset < 0
    assert early[qualified].mean() == pytest.approx(1 / 6, abs=0.02)
    assert early[qualified & ~everyone.female].mean() > early[qualified & everyone.female].mean()
    assert np.abs(everyone.claim_offset).max() == 5
    assert (everyone.contribution_years[everyone.claim_offset != 0] > 9.999).all()


def test_nobody_pays_while_they_draw(small_korea):
    """They may draw a former spouse's share, but under a fifth of couples divorce."""
    for year in (2005, 2026, 2060):
        payers = kp.snapshot(small_korea, "current", year).query("months_paid > 0")
        with_pension = payers.query("old_age_krw > 0").groupby("person_id")["weight"].sum()
        share = with_pension / payers.groupby("person_id")["weight"].sum()
        assert not (share > 0.2).any()


def test_partners_name_each_other_and_share_their_children(everyone):
    partner = everyone.partner_ids.fill_null(0).to_numpy() - 1
    women = np.flatnonzero(everyone.female & (partner >= 0) & (partner < len(everyone)))
    men = partner[women]
    assert (partner[men] == women).all()
    assert not everyone.female[men].any()
    # Statistics Korea: the husband was older in 76.5% of the first marriages of 2000.
    older_by = everyone.birth_year[women] - everyone.birth_year[men]
    assert (older_by > 0).mean() == pytest.approx(0.765, abs=0.015)

    has_child = everyone.ages_at_births != NEVER
    births = (everyone.birth_year[:, None] + everyone.ages_at_births) * has_child
    assert (has_child[women] == has_child[men]).all()
    assert (births[women] == births[men]).all(axis=1).mean() > 0.97
    assert not everyone.military_months[everyone.female].any()


def test_their_children_are_the_projections_births(everyone):
    mothers = everyone.take(np.flatnonzero(everyone.female))
    birth_years = mothers.birth_year[:, None] + mothers.ages_at_births
    in_the_span = (mothers.ages_at_births != NEVER) & (birth_years >= 2035) & (birth_years < 2065)
    newborn = residents(kp.load_scenario("law2026"), 2064)[2035 - 1988 :, :, 0].sum()
    # Weights are of women at 18, before the net migration that adds to their number.
    assert (in_the_span.sum(axis=1) @ mothers.weight) / newborn == pytest.approx(0.95, abs=0.07)


@pytest.mark.parametrize("year", [1988, 2000, 2010, 2023])
def test_the_past_adds_up_to_the_uns_population(small_korea, shared, year):
    un = pd.read_csv(shared / "population/population_wpp2024.csv").query("year == @year")
    rows = kp.snapshot(small_korea, "current", year)
    for first, last in ((0, 17), (18, 59), (60, 74), (75, 112)):
        ours = rows["weight"][(year - rows["birth_year"]).between(first, last)].sum()
        theirs = un[un["age"].between(first, last)][["male_persons", "female_persons"]].sum().sum()
        # Only 1988 and 2023 are inputs. In between, the UN has fewer people than Korea's census.
        assert ours == pytest.approx(theirs, rel=0.01 if year in (1988, 2023) else 0.065)


def test_the_future_adds_up_to_the_valuations_population(small_korea):
    # The fifth valuation, table 2, in thousands: under 18, 18 to 64, and 65 and over.
    for year, bands in {2050: (5120, 23240, 19000), 2093: (2850, 12950, 12010)}.items():
        rows = kp.snapshot(small_korea, "valuation2023", year)
        band = np.digitize(year - rows["birth_year"], [18, 65])
        assert np.bincount(band, rows["weight"]) / 1000 == pytest.approx(bands, rel=1e-3)


def test_the_scenarios_population_moves_the_weights_and_not_the_careers(small_korea):
    usual = kp.load_scenario("current")
    young = [
        kp.snapshot(small_korea, scenario, 2080).query("birth_year >= 2040")
        for scenario in (usual, usual.reform("more", fertility=1.8))
    ]
    assert young[1]["weight"].sum() > 1.4 * young[0]["weight"].sum()
    assert young[1]["months_paid"].tolist() == young[0]["months_paid"].tolist()


def test_cohorts_after_the_last_repeat_its_lives_with_ids_and_partners_of_their_own(small_korea):
    later = kp.snapshot(small_korea, "current", 2150)
    people = later.drop_duplicates("person_id")
    assert people["birth_year"].max() == 2150
    assert people.groupby("birth_year").size().loc[2050:].nunique() == 1
    at_40 = kp.snapshot(small_korea, "current", 2090).query("birth_year == 2050")
    at_40 = at_40.drop_duplicates("person_id")
    assert people.query("birth_year == 2110")["months_paid"].tolist() == (
        at_40["months_paid"].tolist()
    )
    couples = later.query("old_age_krw > 0 and spouse_old_age_krw > 0").groupby("sex")["weight"]
    # Each spouse's rows share out their own weight, and more boys are born than girls.
    assert couples.sum()["male"] == pytest.approx(couples.sum()["female"], rel=0.1)


def test_their_own_children_overrule_the_scenarios_with_a_notice(small_korea):
    reform = kp.load_scenario("current").reform("large families", children=4)
    notices = kp.simulate(small_korea, reform, members=False).notices
    assert any("children changes nothing" in notice for notice in notices)


@pytest.mark.parametrize("scenario", ["law2026", "current"])
def test_another_seed_moves_the_median_cell_by_under_one_per_cent_of_its_benefits(korea, scenario):
    first, second = (
        kp.simulate(people, scenario, members=False).cells.set_index(["birth_year", "quintile"])
        for people in (korea, kp.korean_careers(seed=1))
    )
    moved = (second["net_transfer_krw"] - first["net_transfer_krw"]).abs()
    assert 0 < (moved / first["pv_benefits_krw"]).median() < 0.01


def test_score_paths_have_the_variance_and_the_persistence_asked_for():
    random = np.random.default_rng(0)
    lifetime = draws.normal(draws.rank_of(random.random((131, 2, 200))))
    weight = np.ones((131, 2, 42, 1))
    paths = draws.score_paths(random, lifetime, weight, lasting=0.5, carried_on=0.8)
    by_age = np.moveaxis(paths, 2, 0).reshape(42, -1)
    assert by_age.var() == pytest.approx(1, abs=0.02)
    for years_apart in (1, 5):
        correlation = np.corrcoef(by_age[20], by_age[20 + years_apart])[0, 1]
        assert correlation == pytest.approx(0.5 + 0.5 * 0.8**years_apart, abs=0.02)
    assert (paths.mean(axis=2).argsort() == lifetime.argsort()).all()


def test_evening_out_the_quintiles_only_exchanges_a_few_like_incomes(everyone, monkeypatch):
    monkeypatch.setattr(people_module, "even_out_quintiles", lambda *_: None)
    [before] = people_module.built_with(inputs_with({})).parts
    for born in (1950, 1980, 2020):
        incomes = [part.mean_income[part.birth_year == born] for part in (before, everyone)]
        assert sorted(incomes[0]) == sorted(incomes[1])
    has_moved = before.mean_income != everyone.mean_income
    assert 0 < has_moved.mean() < 0.05
    assert everyone.mean_income[has_moved] == pytest.approx(before.mean_income[has_moved], rel=0.09)
    assert everyone.with_averages().mean_income == pytest.approx(everyone.mean_income, rel=1e-12)
