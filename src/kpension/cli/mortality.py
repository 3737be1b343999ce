"""kpension mortality"""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

import kpension as kp
from kpension.cli.language import print_text
from kpension.cli.options import Lang, Out, span
from kpension.cli.outputs import claim_folder
from kpension.files.messages import message

Model = Literal["lc", "lc2", "li_lee", "li_lee_common", "cbd", "cbd_cubic", "m7", "gompertz"]


def mortality(
    *,
    files: Annotated[
        list[Path],
        Argument(
            metavar="FILE",
            help="Files of life tables, of deaths and exposures, or of individual records.",
        ),
    ],
    model: Annotated[
        Model | None,
        Option(metavar="MODEL", help="The model of death rates. By default it is li_lee."),
    ] = None,
    sexes: Annotated[
        list[str] | None,
        Option(
            "--sex",
            metavar="SEX",
            help="The sex to fit. By default men and women are fitted in turn. If you give it "
            "once for each of several files, it says which sex each file holds.",
        ),
    ] = None,
    groups: Annotated[
        list[str] | None,
        Option(
            "--group",
            metavar="NAME",
            help="The country or region to fit. If you give it once for each of several files, "
            "it names each file's group, and the first is fitted.",
        ),
    ] = None,
    measure: Annotated[
        list[str] | None,
        Option(
            metavar="MEASURE",
            help="What a file's unnamed numbers are: deaths, exposure, mx or qx. Give it once, "
            "or once for each file.",
        ),
    ] = None,
    year: Annotated[
        list[int] | None,
        Option(
            metavar="YEAR",
            help="The year of a table that states none. Give it once, or once for each file.",
        ),
    ] = None,
    sheet: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="The sheet to read in a workbook. Give it once, or once for each file.",
        ),
    ] = None,
    ages: Annotated[
        str | None, Option(metavar="FIRST-LAST", help="The ages to fit, such as 55-89.")
    ] = None,
    years: Annotated[
        str | None, Option(metavar="FIRST-LAST", help="The years to fit, such as 1983-2023.")
    ] = None,
    method: Annotated[
        Literal["likelihood", "least_squares"] | None,
        Option(
            metavar="METHOD",
            help="How to fit. By default it is by likelihood, if the files have deaths and "
            "exposures.",
        ),
    ] = None,
    abridged: Annotated[
        bool, Option("--abridged", help="Put the ages into groups of five years.")
    ] = False,
    extend_to: Annotated[
        int | None,
        Option(metavar="AGE", help="Extend each year's table to this age before fitting."),
    ] = None,
    until: Annotated[int, Option(metavar="YEAR", help="The last year to forecast.")] = 2100,
    jump_off: Annotated[
        Literal["observed", "fitted"],
        Option(
            metavar="RATES",
            help="Whether the forecast starts from the last year's observed or fitted rates.",
        ),
    ] = "observed",
    paths: Annotated[
        int, Option(metavar="N", help="How many random paths to simulate for the 95% intervals.")
    ] = 500,
    seed: Annotated[int, Option(metavar="N", help="The seed of the random paths.")] = 0,
    bootstrap: Annotated[
        bool, Option("--bootstrap", help="Fit the model again for each random path.")
    ] = False,
    uncertainty: Annotated[
        Literal["full", "indices"],
        Option(
            metavar="KIND",
            help="What varies between the paths. With indices only the time indices do, and the "
            "intervals are too narrow.",
        ),
    ] = "full",
    backtest: Annotated[
        bool,
        Option(
            "--backtest",
            help="Make no forecast, but rank the models by how well they would have forecast "
            "past years.",
        ),
    ] = False,
    lang: Lang = "en",
    out: Out = Path("output/mortality"),
) -> None:
    """Fit a model of death rates, and forecast them."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_mortality
    from kpension.report.forecasts import fit_in_words, forecast_tables, interval_table
    from kpension.report.terminal.text import figures_table
    from kpension.report.words import Words

    claim_folder(out, "mortality", inputs=files)
    say = Words(lang)
    reading: dict[str, Any] = {"measure": measure, "year": year, "sheet": sheet}
    sex, reading["sex"] = _chosen_or_stated(sexes, files)
    group, reading["group"] = _chosen_or_stated(groups, files)
    if reading["group"] and model != "gompertz":
        group = reading["group"][0]
    reading = {option: values for option, values in reading.items() if values}
    cells: dict[str, Any] = {
        "ages": span(ages, "--ages", "55-89"),
        "years": span(years, "--years", "1983-2023"),
    }
    fitting: dict[str, Any] = cells | {"group": group, "method": method, "abridged": abridged}
    forecasting = {
        "until": until,
        "jump_off": jump_off,
        "paths": paths,
        "seed": seed,
        "bootstrap": bootstrap,
        "uncertainty": uncertainty,
    }
    figure = None
    if model == "gompertz":
        if sex or group or method or abridged or extend_to or bootstrap or backtest:
            raise kp.InputError(
                message("gompertz fits every sex and group, and takes only --ages and --years")
            )
        source = kp.read_mortality(*files, **reading) if files[1:] or reading else files[0]
        tables = {
            "gompertz": kp.fit_gompertz(source, **{k: v for k, v in cells.items() if v}).curves
        }
        shown = figures_table(say("terminal.gompertz"), tables["gompertz"], say)
    elif backtest:
        if extend_to or bootstrap:
            raise kp.InputError(message("--backtest takes neither --extend-to nor --bootstrap"))
        chosen: dict[str, Any] = {"models": [model]} if model else {}
        ranks = kp.backtest_mortality(
            kp.read_mortality(*files, **reading),
            sex=sex,
            paths=paths,
            seed=seed,
            uncertainty=uncertainty,
            **chosen,
            **fitting,
        )
        tables = {"backtest": ranks}
        # The scores of the intervals would make one table too wide for a terminal.
        of_intervals = list(ranks.filter(regex="coverage|interval"))
        shown = figures_table(say("terminal.ranks"), ranks.drop(columns=of_intervals), say)
        if of_intervals:
            print_table(shown)
            shown = figures_table(say("terminal.intervals"), interval_table(ranks).round(3), say)
    else:
        data = kp.read_mortality(*files, **reading)
        fitting |= {"extend_to": extend_to} | ({"model": model} if model else {})
        fits = [
            kp.fit_mortality(data, sex=one, **fitting) for one in ([sex] if sex else data.sexes)
        ]
        tables, forecasts = forecast_tables(fits, forecasting)
        print_text(*(fit_in_words(fit, say) for fit in fits), "")
        shown = figures_table(say("terminal.fit"), tables["fit_statistics"], say)
        if "life_expectancy" in tables:
            figure = kp.charts.life_expectancy(*forecasts, lang=lang)
            decades = tables["life_expectancy"].query("kind == 'period' and year % 20 == 0")
            youngest = decades[decades["age"] == decades["age"].min()]
            print_table(figures_table(say("terminal.life_expectancy"), youngest, say))
    options = {"model": model, "sex": sex, "backtest": backtest} | fitting | forecasting
    options |= {"stated": reading} if reading else {}
    write_mortality(out, tables, figure, [file for file in files if file.is_file()], options)
    print_table(shown)
    print_ending(None, out)


def _chosen_or_stated(
    values: list[str] | None, files: list[Path]
) -> tuple[str | None, list[str] | None]:
    """Given for each of several files, an option states theirs. Otherwise the last one chooses."""
    if values and len(values) == len(files) > 1:
        return None, values
    return values[-1] if values else None, None
