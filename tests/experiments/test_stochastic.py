"""The fund's random paths: their draws, the shortcut that projects them, and their sources."""

from dataclasses import replace

import numpy as np
import pytest

import kpension as kp
from kpension.experiments.stochastic.draws import batches
from kpension.experiments.stochastic.sources import by_source
from kpension.experiments.stochastic.volatility import past_volatility
from kpension.fund.projection import depletion_time
from kpension.fund.shocks import Rescaling, Shocks
from kpension.population.components import PopulationShock
from kpension.population.headcounts import projected
from kpension.population.survival import death_rates
from kpension.report.contents.uncertainty import uncertainty_section
from kpension.report.finances import Finances
from kpension.report.words import Words

LAW2026, CURRENT = kp.load_scenario("law2026"), kp.load_scenario("current")
# All that a program had to say for no shocks, before there were the other sources.
NO_SHOCKS = {"return_sd": 0, "wage_sd": 0, "mortality": False}
STILL = NO_SHOCKS | dict.fromkeys(["prices", "fertility", "migration"], False)
ALONE = {
    "returns": {"return_sd": None},
    "wages": {"wage_sd": None},
    **{name: {name: True} for name in ("prices", "mortality", "fertility", "migration")},
}
YEARS = np.arange(2026, 2101)


@pytest.mark.parametrize("scenario", [LAW2026, CURRENT], ids=["cohorts", "people"])
def test_paths_without_shocks_are_the_projection(few_koreans, scenario):
    paths = kp.simulate_fund(scenario, paths=2, **NO_SHOCKS)
    central = paths.central.yearly["fund_krw"].fillna(0).clip(lower=0)
    np.testing.assert_allclose(paths.fan["fund_p97_5_krw"], central, rtol=1e-9)
    assert paths.depletion_quantile(0.5) == paths.central.milestones["depletion_year"][0]
    assert paths.sources["source"].tolist() == ["all"]


@pytest.mark.parametrize("source", ALONE)
def test_each_shock_moves_the_fund_and_a_seed_fixes_it(source):
    def run(seed, paths=3, until=2050):
        options = STILL | ALONE[source]
        return kp.simulate_fund(LAW2026, paths=paths, seed=seed, until=until, **options)

    first = run(1)
    assert first.sources["source"].tolist() == [source, "all"]
    last_funds = first.funds[:, -1]
    assert len(set(last_funds)) == 3 and not np.isin(run(2).funds[:, -1], last_funds).any()
    np.testing.assert_allclose(run(1, 5, 2060).funds[:3, :25], first.funds, rtol=1e-12)


def test_the_first_years_return_has_its_median_and_spread():
    paths = kp.simulate_fund(LAW2026, paths=300, until=2027, **STILL | {"return_sd": 0.1})
    first = paths.central.yearly.iloc[0]
    logs = np.log((paths.funds[:, 0] - first["balance_krw"] + first["investment_krw"]) / 1458e12)
    # Three standard errors of 300 draws.
    assert logs.mean() == pytest.approx(np.log(1.049), abs=0.018)
    assert logs.std() == pytest.approx(0.1, abs=0.013)


def test_wages_catch_up_with_prices_and_vary_no_more_than_they_did():
    past = past_volatility()
    batch = next(batches(np.arange(2026, 4026), 50, 0, past))
    prices = batch.prices()
    both = batch.together([prices, batch.wages(), batch.returns()])
    assert both.prices.std() == pytest.approx(past.price_sd, rel=0.02)
    assert both.wages.std() == pytest.approx(past.wage_sd, rel=0.02)
    assert both.returns.std() == pytest.approx(past.return_sd, rel=0.02)
    # After 2,000 years prices have wandered far, and real wages have not.
    assert prices.prices.sum(axis=1).std() > 0.5
    assert (prices.wages - prices.prices).sum(axis=1).std() < 0.05


def test_the_variants_are_one_standard_deviation_of_the_trend():
    every_batch = list(batches(np.arange(2026, 2526), 1000, 0, past_volatility()))
    # Over the last 450 years the swings all but cancel, and the lasting error is left.
    fertility, migration = np.concatenate(
        [
            [
                np.log(batch.fertility().population.fertility_ratio[:, -450:]).mean(axis=1),
                batch.migration().population.added_migrants[:, -450:].mean(axis=1),
            ]
            for batch in every_batch
        ],
        axis=1,
    )
    # The fifth valuation's table 4, for 2070.
    assert fertility.std() == pytest.approx(np.log(1.4 / 1.02) / 2, rel=0.1)
    assert migration.std() == pytest.approx((96_000 + 11_000) / 2, rel=0.1)


def test_no_run_of_emigration_empties_the_country():
    exodus = PopulationShock(added_migrants=np.where(np.arange(1988, 2101) > 2025, -250e3, 0))
    people = projected(LAW2026, 2100, exodus).people[-1, :, 20:60].sum()
    # About a cohort's worth leave each year, and two thirds of those who move are under 40.
    assert 1e5 < people < 0.5 * projected(LAW2026, 2100).people[-1, :, 20:60].sum()


def test_paths_move_a_users_own_population(shared):
    own = LAW2026.reform("x", population=shared / "population/population_wpp2024.csv")
    paths = kp.simulate_fund(own, paths=3, until=2040, **STILL | {"migration": True})
    assert len(set(paths.funds[:, -1])) == 3


def as_shocks(scenario, changed):
    """A reform of the economy, fertility or mortality, as one path."""
    years = np.arange(1988, 2101)

    def logs(rate):
        new, old = (getattr(each.economy, rate).at(YEARS) for each in (changed, scenario))
        return np.log((1 + new) / (1 + old))[None]

    population = PopulationShock(
        death_ratio=(death_rates(changed, years) / death_rates(scenario, years))[None],
        fertility_ratio=(changed.fund.fertility.at(years) / scenario.fund.fertility.at(years))[
            None
        ],
    )
    return Shocks(logs("fund_return"), logs("wage_growth"), logs("inflation"), population)


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        ("current", {"wage_growth": {"shift": 0.01}}),
        ("current", {"inflation": {"shift": 0.01}, "fertility": 1.5, "death_rate_ratio": 0.9}),
        ("law2026", {"inflation": {"shift": 0.01}, "fertility": 1.5, "death_rate_ratio": 0.9}),
    ],
)
def test_the_shortcut_is_near_the_full_projection(few_koreans, base, changes):
    scenario = kp.load_scenario(base)
    changed = scenario.reform("x", **changes)
    [shortcut] = Rescaling(scenario, kp.project_fund(scenario).flows).flows(
        as_shocks(scenario, changed)
    )
    full = kp.project_fund(changed).flows.columns
    for name, tolerance in (("contributions_krw", 0.005), ("benefits_krw", 0.01)):
        np.testing.assert_allclose(shortcut.columns[name], full[name], rtol=tolerance)


def test_pensions_follow_last_years_prices_and_a_share_of_gdp_this_years():
    scenario = LAW2026.reform("x", state_subsidy=0.01)
    central = kp.project_fund(scenario, until=2028).flows
    calm, dearer = np.zeros((1, 3)), np.log([[1.1, 1, 1]])
    [path] = Rescaling(scenario, central).flows(Shocks(returns=calm, wages=calm, prices=dearer))
    np.testing.assert_allclose(path.subsidy, 1.1 * central.subsidy)
    ratio = path.columns["benefits_krw"] / central.columns["benefits_krw"]
    # New awards follow the A value instead.
    assert ratio[0] == pytest.approx(1) and 1.06 < ratio[1] < 1.1


def test_a_fund_lasts_for_a_part_of_its_last_year():
    result = kp.project_fund(LAW2026, until=2028)
    spent = replace(result, ledger=replace(result.ledger, position=np.array([9.0, 1.0, -3.0])))
    assert depletion_time(spent) == 2028.25 and depletion_time(result) == np.inf


def test_ranges_add_up_in_squares():
    steps = np.arange(1, 21)
    rows = by_source({"a": 2050 + 3.0 * steps, "b": 2050 + 4.0 * steps, "all": 2050 + 5.0 * steps})
    # The 2nd and the 18th of 20 paths are 16 steps apart.
    assert rows["range_years"].tolist() == [48, 64, 80]
    np.testing.assert_allclose(rows["share_of_range"], [9 / 25, 16 / 25, np.nan])


def test_paths_that_outlast_the_projection_shorten_every_range_alike():
    steps = np.arange(1.0, 21)
    lasting = np.where(steps > 16, np.inf, 2050 + 4 * steps)
    rows = by_source({"a": 2050 + 3 * steps, "b": lasting, "all": lasting})
    assert (rows["range_to"] == 0.75).all() and rows["share_lasting"].tolist() == [0, 0.2, 0.2]
    assert rows["depletion_year_p90"].isna().tolist() == [False, True, True]
    np.testing.assert_allclose(rows["share_of_range"][:2], [9 / 25, 16 / 25])


@pytest.mark.parametrize(
    ("until", "lang", "words"),
    [
        (2030, "en", "No ranges or shares"),
        (2080, "en", "stop short"),
        (2200, "ko", "90백분위까지이다"),
    ],
)
def test_the_page_says_how_far_the_ranges_reach(until, lang, words):
    paths = kp.simulate_fund(LAW2026, paths=20, until=until, **STILL | {"return_sd": None})
    section = uncertainty_section(Finances([paths.central], paths=[paths]), Words(lang))
    assert words in section.blocks[-2].text
    assert paths.sources["share_of_range"].isna().all() == (until == 2030)


def test_added_migrants_have_the_published_sexes_and_ages():
    # Statistics Korea: of 1,124,000 who moved in 2022, 604,000 were men and 365,000 in their 20s.
    in_2030 = PopulationShock(added_migrants=1_124_000.0 * (np.arange(1988, 2031) == 2030))
    added = (projected(LAW2026, 2030, in_2030).people - projected(LAW2026, 2030).people)[-1]
    assert added.sum(axis=1).tolist() == pytest.approx([604_000, 520_000])
    assert added[:, 20:30].sum() == pytest.approx(365_000)
