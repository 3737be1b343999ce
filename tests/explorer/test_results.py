"""Estimates, sentences and charts, from outcomes that are made up by hand."""

import re
import string

import pandas as pd
import pytest

import kpension as kp
from kpension.explorer.cases import Question
from kpension.explorer.charts import charts
from kpension.explorer.comparing import Comparison
from kpension.explorer.drawing import Chart, Line
from kpension.explorer.findings import answer
from kpension.explorer.outcomes import Outcome
from kpension.explorer.say import Say, phrases

EN, KO = Say("en"), Say("ko")
COHORTS, YEARS = range(1930, 2051), pd.RangeIndex(2026, 2101)
QUESTION = Question.of("current", kp.load_scenario("current"), {"pension_age": 68})


def outcome(empty_in, net_transfer=lambda born: 1e8, cohorts=COHORTS):
    """The fund falls in a straight line. Every quintile has the same net transfer."""
    won = pd.Series(map(net_transfer, cohorts), cohorts)
    table = pd.DataFrame({("net_transfer_krw", quintile): won for quintile in range(6)})
    fund = 1e13 * (empty_in - 0.5 - YEARS)
    yearly = pd.DataFrame({"fund": fund, "paygo_cost_rate": 0.3, "contribution_rate": 0.1}, YEARS)
    return Outcome(table, yearly, pd.Series(8e5, [2030, 2070]), "", "", ())


def test_an_estimate_is_the_exact_baseline_plus_the_samples_difference():
    exact = outcome(2067, lambda born: 100, cohorts=[1970, 1971])
    estimate = outcome(2075, lambda born: 85).corrected(exact, outcome(2065, lambda born: 90))
    assert estimate.depletion_year == 2077
    assert estimate.net_transfers["net_transfer_krw", 0].to_dict() == {1970: 95, 1971: 95}


@pytest.mark.parametrize(
    ("before", "after", "ending"),
    [
        (2067, 2072, "runs out in 2072, 5 years later."),
        (2067, 2066, "runs out in 2066, a year sooner."),
        (2067, 2067, "still runs out in 2067."),
        (2067, 2150, "lasts beyond 2100, and does not run out in 2067."),
        (2150, 2090, "runs out in 2090, and no longer lasts beyond 2100."),
        (2150, 2160, "still lasts beyond 2100."),
    ],
)
def test_the_first_sentence_says_what_becomes_of_the_fund(before, after, ending):
    comparison = Comparison(QUESTION, outcome(before), outcome(after), is_exact=True)
    assert answer(comparison, EN)[0] == f"With this reform the fund {ending}"


def test_the_second_says_who_gains_and_loses():
    reform = outcome(2070, lambda born: 1e8 + (123_440_000 if born > 2000 else -688_622))
    comparison = Comparison(QUESTION, outcome(2067), reform, is_exact=True)
    assert answer(comparison, EN)[1].endswith(
        "born in 2020 gains 123.4 million won over a lifetime, "
        "and someone born in 1970 loses 0.7 million won."
    )
    assert answer(comparison, KO)[1].endswith(
        "2020년생은 평생 1억\u00a02,340만원 이익을 보고 1970년생은 70만원 손해를 봅니다."
    )


def test_the_oldest_cohorts_do_not_flatten_the_others():
    reform = outcome(2070, lambda born: 9e9 if born < 1940 else 1e8 - 2e7)
    gains, *_ = charts(Comparison(QUESTION, outcome(2067), reform, True), 2026, EN)
    assert gains.title == "On average, a cohort loses up to 20.0 million won a person"
    assert [text for _, text in gains.levels()] == [
        "\u221220",
        "\u221215",
        "\u221210",
        "\u22125",
        "0",
    ]


def test_no_change_of_zero_is_drawn_and_equal_lines_are_one():
    gains, fund, *_ = charts(Comparison(QUESTION, outcome(2067), outcome(2067), True), 2026, KO)
    assert gains.subtitle == "출생연도·소득계층별 순이전, 억원(2026년 임금 기준)"
    assert set(gains.table["평균"]) == {1}
    assert [line.label for line in fund.lines] == ["두 안 같음"]


@pytest.mark.parametrize("won", [1e8, float("nan")])
def test_one_cohort_or_a_blank_one_still_makes_a_page(won):
    alone = outcome(2067, lambda born: won, cohorts=[1983])
    comparison = Comparison(QUESTION, alone, alone, is_exact=True)
    gains, *_ = charts(comparison, 2026, EN)
    assert gains.path(gains.lines[0]) == ("M50,0.0h0" if won > 0 else "")
    assert ("born in 1983 neither" if won > 0 else "too small") in answer(comparison, EN)[1]


def test_labels_of_lines_that_end_together_are_moved_apart_in_order():
    lines = [Line(str(end), "", pd.Series([0, end], [2000, 2010])) for end in (50, 51, 49, 100)]
    labels = Chart("", "", "", "", lines, 0).labels()
    assert [(label.line.label, label.y) for label in labels] == [
        ("100", 0),
        ("51", 41.5),
        ("50", 50),
        ("49", 58.5),
    ]


def test_each_phrase_has_the_same_values_in_both_languages_and_no_english_in_korean():
    for key, pair in phrases().items():
        english, korean = ([*string.Formatter().parse(template)] for template in pair)
        assert {part[1] for part in english} - {None} == {part[1] for part in korean} - {None}, key
        words = re.findall("[A-Za-z]{2,}", " ".join(part[0] for part in korean))
        assert not words or key == "page.other_language", key
