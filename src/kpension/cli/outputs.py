"""The names that each command may write in its folder, whatever its options."""

from collections.abc import Iterable
from pathlib import Path

from kpension.files.guard import note_inputs
from kpension.files.results import claim

_PROJECTION = ("fund.csv", "milestones.csv", "costs.csv", "report.html")
_ACCOUNTS = ("accounts.csv", "accounts_and_lifetimes.csv")
_FUND = (*_PROJECTION, "indicators.csv", "fan.csv", "paths.csv", "sources.csv", *_ACCOUNTS)
_CELLS = ("cells.csv", "cells_at_fund_return.csv", "changes.csv", "financing.csv")
_REPLICATION = ("comparison.csv", "accuracy.csv", "report.html")
_REPORT_EXTRAS = ("sweep.csv", "intervals.csv", "cash_flows.csv", "adequacy.csv", "tables.xlsx")
_FORECAST = ("parameters.csv", "fit_statistics.csv", "forecast.csv")
_LIFE_EXPECTANCY = ("life_expectancy.csv", "life_expectancy.svg", "life_expectancy.png")

OUTPUTS = {
    "run": (*_CELLS, "members.parquet", *_PROJECTION),
    "fund": (*_FUND, "lifetimes.csv"),
    "snapshot": ("snapshot.parquet", "summary.csv", "report.html"),
    "fit": ("coefficients.csv", "fit_statistics.csv", "careers.parquet"),
    "sweep": ("sweep.csv",),
    "solve": ("solution.csv",),
    "mortality": (*_FORECAST, *_LIFE_EXPECTANCY, "gompertz.csv", "backtest.csv"),
    "replicate": _REPLICATION,
    "report": (*_CELLS, *_FUND, "lifetimes.csv", *_REPLICATION, *_REPORT_EXTRAS),
}


def claim_folder(folder: Path, command: str, inputs: Iterable[Path] = ()) -> None:
    """Call it before the work. `inputs` are any files that the command opens only after some."""
    note_inputs(inputs)
    claim(folder, command, OUTPUTS[command])
