"""From files to each population's observed rates."""

import logging
from collections.abc import Sequence

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import Year, checked
from kpension.files.errors import InputError, listed
from kpension.files.grid.stating import stated_for_each
from kpension.files.messages import AND, Message, joined, message
from kpension.files.opening import Source
from kpension.mortality.life_tables import probability_of, rate_of
from kpension.mortality.observed import MortalityData, Observed
from kpension.mortality.reading.joining import joined_cells, with_matching_counts
from kpension.mortality.reading.measures import WORDS, mortality_grid

Names = str | int | Sequence[str | int | None] | None

# Deaths over exposures, for all ages together. Above this, the two must be in different units.
_HIGHEST_CRUDE_RATE = 2

_log = logging.getLogger("kpension")


@checked
def read_mortality(
    source: Source,
    *more: Source,
    measure: Names = None,
    sex: Names = None,
    year: Year | Sequence[Year | None] | None = None,
    group: Names = None,
    sheet: Names = None,
) -> MortalityData:
    """Read life tables, death rates, or deaths and exposures, by sex, year and age.

    Use the keyword arguments only to state what a file does not say itself. Each takes one value
    for all the files, or a list with a value for each file.

    Args:
        source: A file's path, a DataFrame or an Arrow table. It can be your own table, or a
            download from a publisher such as KOSIS or the Human Mortality Database.
        *more: Further sources to put together with it, such as exposures to go with deaths.
        measure: What the numbers are: "deaths", "exposure", "mx", "qx", "lx", "dx" or "Lx".
        sex: The sex that the file covers.
        year: The year of a table that names no year.
        group: The country or other group that the file covers.
        sheet: The sheet to read from a workbook.

    Returns:
        `MortalityData`.
    """
    sources = (source, *more)
    stated = stated_for_each(
        len(sources), WORDS, measure=measure, sex=sex, year=year, group=group, sheet=sheet
    )
    grids = [mortality_grid(*pair) for pair in zip(sources, stated, strict=True)]
    name = joined(AND, (grid.table.name for grid in grids))
    cells = joined_cells(grids, stated, name)
    populations = {
        key: _observed(with_matching_counts(part, name), *key, name)
        for key, part in _complete_populations(cells, name).items()
    }
    files = tuple(path for grid in grids for path in grid.table.files)
    places = set(cells["place"]) - {""}
    return MortalityData(name, files, populations, places.pop() if len(places) == 1 else "")


def _complete_populations(cells: pd.DataFrame, name: str) -> dict[tuple[str, str], pd.DataFrame]:
    """By group and sex. Those with only deaths, or only exposures, are left out."""
    complete, halves = {}, {}
    for (group, sex), part in cells.groupby(["group", "sex"], sort=False):
        measures = list(part["measure"].unique())
        if measures in (["deaths"], ["exposure"]):
            halves[str(group), str(sex)] = measures[0]
        else:
            complete[str(group), str(sex)] = part
    if not halves:
        return complete

    by_group = len({group for group, _ in halves}) > 1 and not complete
    owners: dict[str, dict[str, None]] = {}
    for (group, sex), measure in halves.items():
        owner = group if by_group else f"{group} {sex}".strip()
        owners.setdefault(measure, {})[owner or message("an unnamed population")] = None
    only = [
        message("only {measure} for {owners}", measure=measure, owners=listed(names))
        for measure, names in owners.items()
    ]
    lacks = joined(Message(", and ", ", "), only)
    if complete:
        _log.warning(
            message(
                "{name}: these are left out, as the files have {lacks}.", name=name, lacks=lacks
            )
        )
        return complete
    if len(owners) == 1:
        raise _no_rates(list(owners), name)
    option = "group" if by_group else "sex"
    raise InputError(
        message(
            "{name}: they have {lacks}; give both for one population, or if these are the same, "
            "give --{option} once for each file, or {option}= to read_mortality",
            name=name,
            lacks=lacks,
            option=option,
        )
    )


def _no_rates(measures: list[str], name: str) -> InputError:
    return InputError(
        message(
            "{name}: {measures} cannot give death rates; "
            "add deaths and exposure, mx or qx, in this file or a second one",
            name=name,
            measures=joined(AND, measures),
        )
    )


def _observed(cells: pd.DataFrame, group: str, sex: str, name: str) -> Observed:
    years, ages = np.unique(cells["year"]), np.unique(cells["age"])
    given = {
        str(measure): its.pivot(index="year", columns="age", values="value")
        .reindex(index=years, columns=ages)
        .to_numpy()
        for measure, its in cells.groupby("measure")
    }
    if "lx" in given and "dx" not in given:
        given["dx"] = -np.diff(given["lx"], append=np.nan)
    with np.errstate(all="ignore"):
        dying = given["dx"] / given["lx"] if "lx" in given else np.nan
        probability = np.where(np.isnan(dying), given.get("qx", np.nan), dying)
        widths = _widths(cells, np.broadcast_to(probability, (len(years), len(ages))), name)
        rates = _rates(given, probability, widths, name)
    rates = np.where(np.isfinite(rates), rates, np.nan)
    exposure = given.get("exposure")
    if exposure is not None or np.isnan(probability).all():
        probability = np.full(rates.shape, np.nan)
    probability = np.where(np.isnan(probability), probability_of(rates, widths), probability)
    observed = Observed(
        group,
        sex,
        years,
        ages,
        widths,
        rates,
        source=name,
        probability=probability,
        exposure=exposure,
    )
    with_rates = years[~np.isnan(rates).all(axis=1)]
    if not len(with_rates):
        raise InputError(
            message("{name}: no year and age has all that a death rate needs", name=observed.name)
        )
    first, last = with_rates[0], with_rates[-1]
    if (first, last) != (years[0], years[-1]):
        _log.warning(
            message(
                "{name}: only the years {first} to {last} have death rates.",
                name=observed.name,
                first=first,
                last=last,
            )
        )
        observed = observed.within(years=(first, last))
    # Probabilities alone say nothing of the rate in an open group.
    return observed.within(ages=(ages[0], ages[-2])) if np.isnan(rates[:, -1]).all() else observed


def _rates(given: dict[str, Floats], probability: Floats, widths: Floats, name: str) -> Floats:
    if {"deaths", "exposure"} <= set(given):
        rates = given["deaths"] / given["exposure"]
        deaths, exposure = (given[count][np.isfinite(rates)] for count in ("deaths", "exposure"))
        if deaths.sum() > _HIGHEST_CRUDE_RATE * exposure.sum():
            raise InputError(
                message(
                    "{name}: there are far more deaths than people; "
                    "are the two swapped, or is the exposure in thousands?",
                    name=name,
                )
            )
        return rates
    if "mx" in given:
        return given["mx"]
    if "Lx" in given and ("dx" in given or "deaths" in given):
        dying = given.get("dx", given.get("deaths", np.nan))
        if "lx" in given and np.isinf(widths[-1]):
            dying = np.column_stack([dying[:, :-1], given["lx"][:, -1]])  # type: ignore[index]
        return np.asarray(dying / given["Lx"])
    if np.isnan(probability).all():
        raise _no_rates(list(given), name)
    return rate_of(probability, widths)


def _widths(cells: pd.DataFrame, probability: Floats, name: str) -> Floats:
    ends = cells.groupby("age")["age_to"].max()
    ages, stated = ends.index.to_numpy(), ends.to_numpy() + 1 - ends.index.to_numpy()
    if len(ages) < 2:
        raise InputError(message("{name}: there is only one age", name=name))
    steps = np.diff(ages)
    # Groups never get narrower with age, and only ages 1 to 4 make one of four years.
    odd = (steps > np.minimum.accumulate(steps[::-1])[::-1]) | ~(
        np.isin(steps, (1, 5, 10)) | (ages[:-1] + steps == 5)
    )
    for at in np.flatnonzero(np.where(np.isnan(stated[:-1]), odd, stated[:-1] != steps))[:1]:
        raise InputError(
            message(
                "{name}: there is a gap in the ages between {before} and {after}",
                name=name,
                before=ages[at],
                after=ages[at + 1],
            )
        )
    all_die = (probability[:, -1] >= 1 - 1e-9).any()
    last = np.inf if all_die else steps[-1] if np.isnan(stated[-1]) else stated[-1]
    return np.append(steps, last).astype(float)
