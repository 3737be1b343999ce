import logging
import re
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import kpension as kp
from kpension.report.charts.figure import NARROW, WIDE, rendered
from kpension.report.charts.results import lines_by_cohort
from kpension.report.measures import Display
from kpension.report.words import Words
from tests.support.made_up import register_rows, steady_career


@pytest.fixture(scope="module")
def fit():
    return kp.fit_careers(kp.read_register(register_rows(people=300)))


@pytest.fixture(scope="module")
def drawers(fit, base):
    careers, flat, charts = fit.careers, kp.load_scenario("flat_benefit"), kp.charts
    result, changes = kp.simulate(careers, base), kp.compare(careers, base, flat)
    person = result.members["person_id"][0]
    current = kp.load_scenario("law2026")
    return {
        "fund": (charts.fund, kp.project_fund(current)),
        "fund_paths": (charts.fund_paths, kp.simulate_fund(current, paths=3)),
        "accounts": (charts.accounts, kp.project_fund(current)),
        "age_profiles": (charts.age_profiles, fit),
        "survival": (charts.survival, base),
        "life_expectancy": (charts.life_expectancy, kp.korean_death_rates("male", paths=9)),
        "death_rates": (charts.death_rates, kp.korean_death_rates("female", paths=9)),
        "by_cohort": (charts.by_cohort, result),
        "gains": (charts.gains, changes),
        "fiscal_effects": (charts.fiscal_effects, changes),
        "sweep": (charts.sweep, kp.sweep(careers, base, {"earnings_weight": [0, 1, np.inf]})),
        "intervals": (charts.intervals, kp.bootstrap(careers, base, flat, draws=3)),
        "cash_flows": (charts.cash_flows, careers, base, person),
    }


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lang", ["en", "ko"])
def test_every_chart_has_labelled_axes_and_all_its_glyphs(drawers, lang, caplog):
    settings = dict(matplotlib.rcParams.copy())
    for draw, *arguments in drawers.values():
        figure = draw(*arguments, lang=lang)
        panels = figure.axes
        assert isinstance(figure, Figure) and rendered(figure, "png", 40).startswith(b"\x89PNG")
        assert all(panel.get_ylabel() for panel in panels) and panels[-1].get_xlabel()
        assert bool(re.search("[가-힣]", figure.get_suptitle())) == (lang == "ko")
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]
    assert dict(matplotlib.rcParams.copy()) == settings


def test_the_lines_are_the_results_table_in_the_axis_unit(drawers):
    draw, result = drawers["by_cohort"]
    assert result.table()[5].max() > 1e8
    for lang, unit, won in (("en", "million", 1e6), ("ko", "억원", 1e8)):
        [panel] = draw(result, lang=lang).axes
        assert panel.get_ylabel().startswith(unit)
        np.testing.assert_allclose(panel.lines[4].get_ydata() * won, result.table()[5])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("width", [WIDE, NARROW])
@pytest.mark.parametrize("lang", ["en", "ko"])
@pytest.mark.parametrize("name", ["gains", "by_cohort", "fund", "age_profiles"])
def test_lines_have_their_own_labels_within_the_figure_and_apart(drawers, name, lang, width):
    draw, *arguments = drawers[name]
    figure = draw(*arguments, lang=lang)
    figure.lay_out(width)
    figure.draw_without_rendering()
    for panel in figure.axes:
        boxes = [label.get_window_extent() for label in panel.texts]
        assert boxes and not panel.get_legend()
        assert all(panel.bbox.x1 < box.x0 and box.x1 <= figure.bbox.x1 for box in boxes)
        assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]


def test_the_oldest_cohorts_do_not_flatten_the_rest():
    ratios = pd.DataFrame({"a": [40.0, 3.0, 2.0]}, [1930, 1950, 1970])
    figure = lines_by_cohort(ratios, Display("", "times", 1, 2), "", "", Words("en"))
    assert figure.axes[0].get_ylim() == (0, 3.25)
    assert "born before 1945" in figure.note and figure.data["a"][1930] == 40


def test_a_chart_says_when_its_people_are_synthetic(drawers, small_sample, base):
    assert "Synthetic" in kp.charts.by_cohort(kp.simulate(small_sample, base)).get_supxlabel()
    assert "Synthetic" not in kp.charts.by_cohort(drawers["by_cohort"][1]).get_supxlabel()


def test_observed_density_is_the_registers_mean(fit):
    rows = register_rows(people=300).query("sex == 'male'")
    by_hand = (rows["months_paid"] / 12).groupby(rows["year"] - rows["birth_year"]).mean()
    ages, observed = kp.charts.age_profiles(fit).axes[1].lines[0].get_data()
    pd.testing.assert_series_equal(
        pd.Series(observed, ages).dropna(), by_hand, check_names=False, check_index_type=False
    )


def test_cash_flows_of_forty_years_at_the_a_value(base):
    # Born 2010, all at 9% and 40%. The A value of 2020 is 2018's, grown twice by 3.5%.
    yearly = 12 * 2_356_670 * 1.035**2 / 1e6
    figure = kp.charts.cash_flows(kp.read_careers(steady_career(1, 2010, 1.0)), base, 1)
    paid, alive, _ = (bars.datavalues for bars in figure.axes[0].containers)
    assert paid[30 - 18] == pytest.approx(-0.09 * yearly)
    assert alive[65 - 18] == pytest.approx(0.4 * yearly / 1.035)
    assert alive[64 - 18] == 0


def test_the_wrong_table_is_refused(drawers):
    with pytest.raises(kp.InputError, match="expected rows from compare"):
        kp.charts.gains(drawers["sweep"][1])
    with pytest.raises(kp.InputError, match="no rows whose scenario is 'rate_9'"):
        kp.charts.gains(drawers["gains"][1], "rate_9")
    with pytest.raises(kp.InputError, match="lang: expected one of 'en', 'ko'"):
        kp.charts.gains(drawers["gains"][1], lang="kr")


def test_results_fits_and_scenarios_display_in_jupyter(fit, base):
    reform = base.reform("<b>", contribution_rate={2020: 0.13})
    assert "13% from 2020" in reform._repr_html_()
    assert "&lt;b&gt;" in kp.simulate(fit.careers, reform)._repr_html_()
    assert "age2_sex" in fit._repr_html_()


def test_whole_cohorts_one_cohort_and_an_unsorted_grid_are_drawn(fit, base):
    reform = kp.load_scenario("rate_11")
    changes = kp.compare(fit.careers, base, reform, by=None)
    assert kp.charts.gains(changes, reform).axes[0].texts[0].get_text() == "All"
    assert kp.charts.fiscal_effects(changes.query("birth_year == 1975")).axes[0].get_xlim() == (
        1974,
        1976,
    )
    swept = kp.sweep(fit.careers, base, {"pension_age": [68, 65, 66]})
    assert list(kp.charts.sweep(swept).axes[0].lines[0].get_xdata()) == [65, 66, 68]


def test_a_control_character_in_a_label_leaves_the_svg_well_formed(fit, base):
    reform = base.reform("bell\x07 tab\x0b escape\x1b", contribution_rate=0.12)
    changes = kp.compare(fit.careers, base, reform)
    figures = [
        kp.charts.gains(changes),
        kp.charts.fiscal_effects(changes),
        kp.charts.by_cohort(kp.simulate(fit.careers, reform)),
        kp.charts.fund(kp.project_fund(kp.load_scenario("law2026").reform(reform.name))),
    ]
    for figure in figures:
        assert ElementTree.fromstring(rendered(figure, "svg")).tag.endswith("svg")
