"""How far fertility and migration have swung about their trends, and estimating that again.

python -m kpension.population.swings FILE
"""

import sys
from functools import cache
from pathlib import Path

import msgspec
import numpy as np
import pandas as pd

from kpension.files.errors import InputError, unreadable
from kpension.files.messages import message
from kpension.files.settings import read_record

FILE = Path(__file__).with_suffix(".toml")
# The last twenty years that the UN estimates and does not project.
YEARS = np.arange(2004, 2024)
_FERTILITY, _MIGRATION = "total_fertility_rate", "net_migration_thousand"
_CREDIT = f"""\
# Estimated by kpension.population.swings from United Nations, DESA, Population Division,
# World Population Prospects 2024 (CC BY 3.0 IGO). They are of the gaps from a straight line through
# {YEARS[0]}-{YEARS[-1]}: in the log of the total fertility rate, and in net migrants a year.
"""


class Swings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Standard deviations, and each year's correlation with the year before."""

    fertility_sd: float
    fertility_persistence: float
    migration_sd: float
    migration_persistence: float


@cache
def built_in_swings() -> Swings:
    """Those that `estimated` gave, as they are shipped."""
    return read_record(FILE, Swings)


def estimated(path: Path) -> Swings:
    """From a CSV file with `year`, `total_fertility_rate` and `net_migration_thousand`."""
    history = _history(path)
    fertility = _off_trend(history[_FERTILITY].apply(np.log))
    migration = _off_trend(1000 * history[_MIGRATION])
    # The line takes two degrees of freedom.
    return Swings(
        fertility_sd=round(float(fertility.std(ddof=2)), 3),
        fertility_persistence=round(float(fertility.autocorr()), 2),
        migration_sd=round(float(migration.std(ddof=2)), -3),
        migration_persistence=round(float(migration.autocorr()), 2),
    )


def _history(path: Path) -> pd.DataFrame:
    try:
        rows = pd.read_csv(path, usecols=["year", _FERTILITY, _MIGRATION], encoding="utf-8-sig")
    except OSError as error:
        raise unreadable(path, error) from None
    except ValueError:
        raise InputError(
            message(
                "{path}: expected a CSV file with the columns year, {fertility} and {migration}",
                path=path,
                fertility=_FERTILITY,
                migration=_MIGRATION,
            )
        ) from None
    numbers = pd.DataFrame({name: pd.to_numeric(rows[name], errors="coerce") for name in rows})
    for year in YEARS:
        of_year = numbers[numbers["year"] == year]
        if len(of_year) != 1 or not np.isfinite(of_year).all(axis=None):
            raise InputError(
                message(
                    "{path}, year {year}: expected one row, with both its numbers",
                    path=path,
                    year=year,
                )
            )
        if of_year[_FERTILITY].iloc[0] <= 0:
            raise InputError(
                message(
                    "{path}, year {year}: {column} must be above zero",
                    path=path,
                    year=year,
                    column=_FERTILITY,
                )
            )
    return numbers.set_index("year").loc[YEARS]


def _off_trend(series: "pd.Series[float]") -> "pd.Series[float]":
    trend = np.polyval(np.polyfit(YEARS, series, 1), YEARS)
    return pd.Series(series.to_numpy() - trend)


def main() -> None:
    """Writes the shipped file again, from the table named on the command line."""
    if len(sys.argv) != 2:
        sys.exit("Give one table: FILE")
    try:
        swings = estimated(Path(sys.argv[1]))
    except InputError as error:
        sys.exit(str(error))
    lines = [f"{name} = {value}\n" for name, value in msgspec.structs.asdict(swings).items()]
    FILE.write_bytes((_CREDIT + "".join(lines)).encode())
    print(f"Wrote {FILE}")


if __name__ == "__main__":
    main()
