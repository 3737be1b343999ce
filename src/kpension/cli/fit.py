"""kpension fit"""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import Computing, Lang, Model, ModelSeed, NoMembers, Out, Reading
from kpension.cli.outputs import claim_folder


def fit(
    *,
    file: Annotated[Path, Argument(metavar="FILE", help="A contribution register.")],
    reading: Reading,
    model: Model = "fixed_effects",
    seed: ModelSeed = 0,
    backtest: Annotated[
        int | None,
        Option(
            metavar="YEAR",
            help="Also fit both models up to this year, and score them on the later years.",
        ),
    ] = None,
    engine: Annotated[
        Literal["within", "linearmodels"],
        Option(
            metavar="NAME",
            help="What fits the fixed effects. linearmodels is slower, and also prints its tests.",
        ),
    ] = "within",
    no_members: NoMembers = False,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/fit"),
) -> None:
    """Fit income and density to a register, and fill in careers."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_fit
    from kpension.report.terminal.fits import fit_tables, panel_tests_table
    from kpension.report.terminal.text import figures_table
    from kpension.report.words import Words

    claim_folder(out, "fit")
    with computing.applied():
        register = reading.register(file)
        scores = None if backtest is None else kp.backtest_careers(register, backtest, seed=seed)
        fitted = kp.fit_careers(register, model=model, seed=seed, engine=engine)
        options = {"model": model, "seed": seed, "backtest": backtest, "engine": engine}
        write_fit(out, fitted, scores, not no_members, options)
    say = Words(lang)
    if lang == "en":
        for results in fitted.panel_ols.values():
            print(results.summary, end="\n\n")
    elif fitted.panel_ols:
        print_table(panel_tests_table(fitted, say))
    for table in fit_tables(fitted, say):
        print_table(table)
    if scores is not None:
        errors = scores.drop(columns="data_origin").round(3)
        print_table(figures_table(say("terminal.backtest", year=backtest), errors, say))
    print_ending(fitted.careers.provenance, out)
