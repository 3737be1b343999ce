"""The low and high populations against the fifth valuation's table 4, and the swings of history."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.population import swings
from kpension.population.ages import WOMEN
from kpension.population.headcounts import projected
from kpension.population.schedules import built_in_schedules
from kpension.population.survival import death_rates
from kpension.scenario.own_mortality import SEXES

LAW2026 = kp.load_scenario("law2026")
BASES = ["current", "pre2025", "law2026", "law2024", "valuation2023", "nabo2019"]


def components(scenario):
    """Worked back from the projection itself, with a life table of constant hazards."""
    population = projected(scenario, 2080)
    mothers = population.people[:-1, WOMEN] @ built_in_schedules().birth_shares
    rates = death_rates(scenario, population.years)
    reaching = np.exp(rates - rates.cumsum(axis=-1))
    columns = {
        "fertility_rate": population.births / np.append(1, mothers),
        "life_expectancy": (reaching * -np.expm1(-rates) / rates).sum(axis=-1).mean(axis=1),
        "net_migration_thousand": population.migrants.sum(axis=(1, 2)) / 1000,
    }
    return pd.DataFrame(columns, population.years)


@pytest.mark.parametrize("variant", ["low", "high"])
@pytest.mark.parametrize("base", BASES)
def test_each_component_moves_by_the_published_difference(shared, base, variant):
    table = pd.read_csv(shared / "population/valuation2023_variants.csv", index_col=[0, 1])
    medium = kp.load_scenario(base)
    first_year = medium.first_projected_year
    published = (table.loc[variant] - table.loc["medium"]).loc[first_year:]
    published.loc[2080] = published.loc[2070]

    moved = components(medium.reform("x", population=variant)) - components(medium)
    ours = moved.loc[published.index]
    np.testing.assert_allclose(ours["fertility_rate"], published["fertility_rate"], atol=1e-9)
    np.testing.assert_allclose(ours["life_expectancy"], published["life_expectancy"], atol=0.01)
    migrants = "net_migration_thousand"
    np.testing.assert_allclose(ours[migrants], published[migrants], atol=0.05)
    assert not moved.loc[: first_year - 1].to_numpy().any()


def test_a_variant_adds_to_other_changes_and_can_be_taken_back():
    halved = [kp.korean_death_rates(sex).for_pensioners({60: 0.5}) for sex in SEXES]
    own = LAW2026.reform("own", fertility=2.0, life_table=halved)
    high = own.reform("high", population="high")
    moved = (components(high) - components(own)).loc[2040]
    # Table 4: 1.39 - 1.19, and 88.5 - 87.4.
    assert moved["fertility_rate"] == pytest.approx(0.2)
    assert moved["life_expectancy"] == pytest.approx(1.1, abs=0.02)
    assert high.reform("back", population="medium").mortality == own.mortality


def test_both_projections_have_the_variants_people_and_lives(few_koreans):
    def moved(base):
        medium = kp.load_scenario(base)
        high, usual = (
            kp.project_fund(scenario, until=2060).yearly.iloc[-1]
            for scenario in (medium.reform("x", population="high"), medium)
        )
        names = ["population_18_to_64", "population_65_plus", "insured", "old_age_pensioners"]
        return (high[names] / usual[names]).astype(float)

    people, cohorts = moved("current"), moved("law2026")
    assert (cohorts > 1.02).all()
    np.testing.assert_allclose(people, cohorts, rtol=0.015)


def test_lifetime_values_have_the_variants_mortality(small_sample):
    low, medium, high = (
        kp.simulate(small_sample, LAW2026.reform("x", population=variant)).cells["pv_benefits_krw"]
        for variant in ("low", "medium", "high")
    )
    assert low.sum() < 0.98 * medium.sum() and 1.02 * medium.sum() < high.sum()


def test_the_shipped_swings_are_what_the_command_estimates(shared):
    assert (
        swings.estimated(shared / "population/components_wpp2024.csv") == swings.built_in_swings()
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,tfr\n2004,1.2\n", "with the columns year, total_fertility_rate"),
        ("year,total_fertility_rate,net_migration_thousand\n2004,1.2,x\n", "year 2004: expected"),
        ("year,total_fertility_rate,net_migration_thousand\n2004,0,5\n", "2004: .* above zero"),
    ],
)
def test_a_faulty_history_is_refused(tmp_path, text, message):
    (file := tmp_path / "history.csv").write_text(text, "utf-8")
    with pytest.raises(kp.InputError, match=f"history.csv.*{message}"):
        swings.estimated(file)
