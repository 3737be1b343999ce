"""Charts of careers, survival and one member's life."""

from typing import Annotated, Unpack

import numpy as np
import pandas as pd

from kpension.files.arguments import Within, Year, checked
from kpension.lifetime.cuts import LABELS
from kpension.lifetime.one_person import member_flows
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import MinCellSize, Scope, ScopeOptions
from kpension.mortality.gompertz import START_AGE
from kpension.panel.careers import Careers
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.fitting import profiles
from kpension.panel.fitting.career_fit import CareerFit
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.results import quintile_names
from kpension.report.charts.style import (
    RAMP,
    footnote,
    label_axes,
    series_style,
    zero_line,
)
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words
from kpension.scenario.keys import CalendarYear
from kpension.scenario.languages import Language
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

_PersonNumber = Annotated[int, Within(-(2**63), 2**64)]


@checked
def age_profiles(
    fit: CareerFit | Careers, *, min_cell_size: MinCellSize = 0, lang: Language = "en"
) -> StyledFigure:
    """Draw mean income and the share of the year paid by age and sex, observed and modelled.

    Args:
        fit: The result of `fit_careers`, or its careers.
        min_cell_size: An age with fewer people than this is left out, to protect privacy.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    careers = fit.careers if isinstance(fit, CareerFit) else fit
    say, means = Words(lang), profiles.age_profiles(careers, min_cell_size)
    title, remark, line = "chart.age_profiles", "chart.same_people", "fitted"
    if dynamic_seed(careers.provenance) is not None:
        title, remark, line = "chart.drawn_profiles", "chart.with_drawn", "whole"
    note = footnote(means, say, say("chart.marks"), say(remark))
    with drawing(say(title), note, panels=2) as (
        figure,
        panels,
    ):
        equations, shown = means.groupby("equation", sort=False), {}
        for panel, (equation, rows) in zip(panels, equations, strict=True):
            lines, sexes = [], []
            for place, (sex, by_age) in enumerate(rows.set_index("age").groupby("sex", sort=False)):
                style, who = series_style(place), say(f"word.{sex}")
                panel.plot(by_age["observed"], "o^"[place], color=style["color"], markersize=3)
                lines += panel.plot(by_age["fitted"], **style)
                sexes.append(who)
                for column, kind in (("observed", "observed"), ("fitted", line)):
                    shown[say(f"axis.{equation}"), say(f"word.{kind}", who=who)] = by_age[column]
            panel.set_ylim(bottom=0)
            label_axes(panel, say("axis.age") * (panel is panels[-1]), say(f"axis.{equation}"))
            figure.label_lines(panel, lines, sexes)
        figure.data = pd.DataFrame(shown).rename_axis(say("axis.age"))
    return figure


@checked
def survival(
    scenario: AnyScenario, birth_year: CalendarYear = 2000, *, lang: Language = "en"
) -> StyledFigure:
    """Draw the chance of living from 60 to each age, by sex and income quintile.

    Args:
        scenario: The scenario whose mortality is drawn.
        birth_year: The cohort to draw.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say, [curves] = Words(lang), scenario.mortality.survival(np.array([birth_year]))
    title = say("chart.survival", scenario=scenario.title(lang), year=birth_year)
    with drawing(title, "", panels=2) as (figure, panels):
        for panel, sex, by_quintile in zip(panels, LABELS["sex"], curves, strict=True):
            lines = [
                panel.plot(START_AGE + np.arange(curve.shape[-1]), 100 * curve, color=colour)[0]
                for colour, curve in zip(RAMP, by_quintile, strict=True)
            ]
            panel.set_ylim(0, 102)
            unit = f"{say(f'word.{sex}')}: {say('axis.alive')}"
            label_axes(panel, say("axis.age") * (panel is panels[-1]), unit)
        # The curves all end together, which leaves no place for a label on each.
        figure.add_legend(lines, quintile_names(say))
    return figure


@checked
def cash_flows(
    careers: Careers,
    scenario: AnyScenario,
    person_id: _PersonNumber | str,
    *,
    birth_year: Year | None = None,
    lang: Language = "en",
    **options: Unpack[ScopeOptions],
) -> StyledFigure:
    """Draw what one member pays and draws at each age.

    Args:
        careers: The people, of whom the member is one.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        person_id: The member's id.
        birth_year: Which copy to draw, if the member's career is copied to later cohorts.
        lang: The language of the chart, `"en"` or `"ko"`.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.
    """
    flows = member_flows(
        ValuedPeople.of(careers, scenario, Scope.of(options)), person_id, birth_year
    )
    return flows_chart(flows, scenario, Words(lang))


def flows_chart(flows: pd.DataFrame, scenario: Scenario, say: Words) -> StyledFigure:
    display = Display.of("net_transfer_krw", say, flows.attrs)
    who = {key: flows[key][0] for key in ("birth_year", "quintile")}
    title = say("chart.cash_flows", scenario=scenario.title(say.lang), **who)
    title = under_financing(title, flows.attrs, say)
    with drawing(title, footnote(flows, say, discounted=False)) as (figure, [panel]):
        bars = [
            panel.bar(flows["age"], sign * display.scale * flows[name], color=colour)
            for name, sign, colour in (
                ("contributions_krw", -1, series_style(1)["color"]),
                ("pension_krw", 1, "#b9d7ea"),
                ("expected_pension_krw", 1, series_style(0)["color"]),
            )
        ]
        zero_line(panel)
        label_axes(panel, say("axis.age"), say("unit.a_year", unit=display.unit))
        figure.add_legend(bars, say.all_in("flows"))
        heights = dict(zip(say.all_in("flows"), (bar.datavalues for bar in bars), strict=True))
        figure.data = pd.DataFrame(heights, flows["age"].rename(say("axis.age")))
    return figure
