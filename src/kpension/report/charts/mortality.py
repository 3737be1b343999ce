"""Fan charts of forecast mortality."""

from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import FuncFormatter, NullFormatter

from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message, translated
from kpension.mortality.rates import Age, DeathRates
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import GREY, fan, label_axes, series_style, tick
from kpension.report.words import Words
from kpension.scenario.languages import Language


@checked
def life_expectancy(
    *forecasts: DeathRates, age: Age | None = None, cohort: bool = False, lang: Language = "en"
) -> StyledFigure:
    """Draw life expectancy by year, with a fan for each forecast that has random paths.

    Args:
        *forecasts: One or more forecasts of death rates.
        age: The age from which the remaining years are counted. By default it is the youngest age
            that every forecast has.
        cohort: If true, each person meets the later years' death rates as they age. Otherwise each
            year's own rates apply at every age.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say = Words(lang)
    if not forecasts:
        raise InputError(message("forecasts: give at least one, from a fit or korean_death_rates"))
    at = max(int(one.ages[0]) for one in forecasts) if age is None else age
    title = say(f"chart.{'cohort' if cohort else 'period'}_expectancy", age=at)
    with drawing(title, _note(forecasts, say)) as (figure, [panel]):
        lines = []
        for place, forecast in enumerate(forecasts):
            central, style = forecast.expectancies(at, cohort), series_style(place)
            lines += panel.plot(years := forecast.years[: len(central)], central, **style)
            if forecast.paths is not None:
                fan(
                    panel,
                    years,
                    forecast.simulated(lambda t: t.expectancies(at, cohort)),
                    style["color"],
                )
        label_axes(panel, say("axis.year"), say("unit.years"))
        figure.label_lines(panel, lines, _names(forecasts, say))
    return figure


@checked
def death_rates(
    forecast: DeathRates, ages: Sequence[Age] = (65, 75, 85), *, lang: Language = "en"
) -> StyledFigure:
    """Draw the death rates at a few ages by year, with a fan if the forecast has random paths.

    Args:
        forecast: A forecast of death rates.
        ages: The ages to draw.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say = Words(lang)
    if not ages:
        raise InputError(message("ages: give at least one"))
    title = say("chart.death_rates", who=_names([forecast], say)[0])
    with drawing(title, _note([forecast], say)) as (figure, [panel]):
        lines = []
        for place, age in enumerate(ages):
            style = series_style(place)
            lines += panel.plot(forecast.years, 1000 * forecast.from_age(age, False)[:, 0], **style)
            if forecast.paths is not None:
                column = np.searchsorted(forecast.ages, age)
                fan(panel, forecast.years, 1000 * forecast.paths[..., column], style["color"])
        if forecast.last_observed:
            panel.axvline(forecast.last_observed, color=GREY, linewidth=0.8)
        panel.set_yscale("log")
        panel.yaxis.set(major_formatter=FuncFormatter(tick), minor_formatter=NullFormatter())
        label_axes(panel, say("axis.year"), say("axis.death_rate"))
        figure.label_lines(panel, lines, [say("word.aged", age=age) for age in ages])
    return figure


def _names(forecasts: Sequence[DeathRates], say: Words) -> list[str]:
    sexes = {"male": say("word.male"), "female": say("word.female")}
    names = [f"{one.group} {sexes.get(one.sex, say('word.everyone'))}".strip() for one in forecasts]
    if len(set(names)) == len(names):
        return names
    return [
        f"{name}, {translated(one.source, say.lang)}"
        for name, one in zip(names, forecasts, strict=True)
    ]


def _note(forecasts: Sequence[DeathRates], say: Words) -> str:
    year, simulated = forecasts[0].last_observed, any(one.paths is not None for one in forecasts)
    notes = [say("chart.forecast_after", year=year) if year else "", say("chart.fan") * simulated]
    return " ".join(notes).strip()
