"""kpension mortality"""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import Out, span
from kpension.cli.outputs import claim_folder

Model = Literal["lc", "lc2", "li_lee", "li_lee_common", "cbd", "cbd_cubic", "m7", "gompertz"]


def mortality(
    *,
    files: Annotated[
        list[Path],
        Argument(metavar="FILE", help="Life tables, deaths and exposures, or records."),
    ],
    model: Annotated[Model | None, Option(help="By default, li_lee.")] = None,
    sexes: Annotated[
        list[str] | None,
        Option(
            "--sex",
            metavar="S",
            help="By default, men and women in turn. Once for each file, it states the file's sex.",
        ),
    ] = None,
    groups: Annotated[
        list[str] | None,
        Option(
            "--group",
            metavar="G",
            help="A country or region in the files. Once for each file, it states the file's "
            "group, and the first is fitted.",
        ),
    ] = None,
    measure: Annotated[
        list[str] | None,
        Option(
            metavar="M",
            help="What unnamed numbers are: deaths, exposure, mx or qx. Once, or for each file.",
        ),
    ] = None,
    year: Annotated[
        list[int] | None,
        Option(metavar="Y", help="The year of a table that has none. Once, or for each file."),
    ] = None,
    sheet: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The sheet of a workbook. Once, or for each file."),
    ] = None,
    ages: Annotated[str | None, Option(metavar="FIRST-LAST", help="The ages to fit.")] = None,
    years: Annotated[str | None, Option(metavar="FIRST-LAST", help="The years to fit.")] = None,
    method: Annotated[
        Literal["likelihood", "least_squares"] | None,
        Option(help="By default, likelihood where there are deaths and exposures."),
    ] = None,
    abridged: Annotated[bool, Option("--abridged", help="Group the ages by fives.")] = False,
    extend_to: Annotated[
        int | None, Option(metavar="AGE", help="First extend each year's table to this age.")
    ] = None,
    until: Annotated[int, Option(metavar="YEAR", help="The last year forecast.")] = 2100,
    jump_off: Annotated[
        Literal["observed", "fitted"], Option(help="The rates that the forecast starts from.")
    ] = "observed",
    paths: Annotated[int, Option(metavar="N", help="Simulated paths, for 95% intervals.")] = 500,
    seed: Annotated[int, Option(metavar="S", help="The seed of the random paths.")] = 0,
    bootstrap: Annotated[bool, Option("--bootstrap", help="Refit for each path.")] = False,
    uncertainty: Annotated[
        Literal["full", "indices"],
        Option(help="What the paths vary: everything, or only the indices, which is too narrow."),
    ] = "full",
    backtest: Annotated[
        bool, Option("--backtest", help="Rank the models on rolling origins instead.")
    ] = False,
    lang: Annotated[Literal["en", "ko"], Option(help="The language of the chart.")] = "en",
    out: Out = Path("output/mortality"),
) -> None:
    """Fit a model of death rates, and forecast them."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_mortality
    from kpension.report.forecasts import forecast_tables, interval_table
    from kpension.report.terminal import figures_table

    claim_folder(out, "mortality", inputs=files)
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
                "gompertz fits every sex and group, and takes only --ages and --years"
            )
        source = kp.read_mortality(*files, **reading) if files[1:] or reading else files[0]
        tables = {
            "gompertz": kp.fit_gompertz(source, **{k: v for k, v in cells.items() if v}).curves
        }
        shown = figures_table("Gompertz curves from age 60", tables["gompertz"])
    elif backtest:
        if extend_to or bootstrap:
            raise kp.InputError("--backtest takes neither --extend-to nor --bootstrap")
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
        shown = figures_table("Back-test, up to ten years ahead", ranks.drop(columns=of_intervals))
        if of_intervals:
            print_table(shown)
            caption = "95% intervals, of ln m and of life expectancy (e); a lower score is better"
            shown = figures_table(caption, interval_table(ranks))
    else:
        data = kp.read_mortality(*files, **reading)
        fitting |= {"extend_to": extend_to} | ({"model": model} if model else {})
        fits = [
            kp.fit_mortality(data, sex=one, **fitting) for one in ([sex] if sex else data.sexes)
        ]
        tables, forecasts = forecast_tables(fits, forecasting)
        print(*(repr(fit).strip("<>") for fit in fits), sep="\n", end="\n\n")
        shown = figures_table("Fit", tables["fit_statistics"])
        if "life_expectancy" in tables:
            figure = kp.charts.life_expectancy(*forecasts, lang=lang)
            decades = tables["life_expectancy"].query("kind == 'period' and year % 20 == 0")
            print_table(
                figures_table("Life expectancy", decades[decades["age"] == decades["age"].min()])
            )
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
