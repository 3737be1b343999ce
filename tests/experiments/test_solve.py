import pytest

import kpension as kp


def cohort(careers, scenario, born):
    return kp.simulate(careers, scenario).cells_by(None).set_index("birth_year").loc[born]


def test_the_break_even_rate_is_nine_percent_times_the_overall_ratio(small_sample, base):
    """Those who start after 2019 pay one rate throughout, so their cost is in proportion to it."""
    rows = kp.solve(small_sample, base, "contribution_rate", birth_year=[2005, 2030])
    for born, rate in zip(rows["birth_year"], rows["value"], strict=True):
        means = cohort(small_sample, base, born)
        assert rate == pytest.approx(
            0.09 * means["pv_benefits_krw"] / means["pv_contributions_krw"]
        )
    assert rows["achieved"].abs().max() < 0.01


def test_a_flat_benefit_saves_as_much_as_a_little_over_one_point(sample, base):
    """Choi (2021) finds that rise."""
    flat = kp.load_scenario("flat_benefit")
    rows = kp.solve(sample, base, "contribution_rate", birth_year=2005, target=flat, start=2020)
    assert 0.10 < rows["value"][0] < 0.105


@pytest.mark.parametrize(
    ("parameter", "measure", "truth"),
    [
        ("contribution_rate", "benefit_cost_ratio", 0.02),
        ("contribution_rate", "irr", 0.15),
        ("earnings_weight", "replacement_rate", 0.4),
        ("discount_rate", "net_transfer_krw", 0.055),
        ("pension_age", "pv_benefits_krw", 68),
    ],
)
def test_a_known_value_is_found_again(parameter, measure, truth, small_sample, base):
    goal = (
        kp.simulate(small_sample, base.reform("x", **{parameter: truth}))
        .table(measure)
        .loc[2010, 1]
    )
    rows = kp.solve(
        small_sample, base, parameter, birth_year=2010, quintile=1, measure=measure, target=goal
    )
    assert rows["value"][0] == pytest.approx(truth, rel=1e-8)


def test_a_pension_age_is_the_first_that_reaches_the_target(small_sample, base):
    age = kp.solve(small_sample, base, "pension_age", birth_year=2000)["value"][0]
    before, at = (
        cohort(small_sample, base.reform("x", pension_age=a), 2000) for a in (age - 1, age)
    )
    assert before["net_transfer_krw"] > 0 > at["net_transfer_krw"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"between": (0.09, 0.1)},
            r"no solution: as contribution_rate runs from 0.09 to 0.1, .* never",
        ),
        ({"birth_year": 1955}, "no solution: .* 1955 does not depend on contribution_rate"),
        ({"between": (9, 20)}, "write 9% as 0.09"),
        ({"measure": "ratio"}, "unknown measure"),
        ({"quintile": 6}, "quintile: .* from 1 to 5"),
        ({"min_cell_size": 1000}, "too few people"),
    ],
)
def test_it_says_when_there_is_no_solution(options, message, small_sample, base):
    with pytest.raises(kp.InputError, match=message):
        kp.solve(small_sample, base, "contribution_rate", **{"birth_year": 2000} | options)
