"""The countries, variants and causes of death that a table tells apart."""

import logging
import re
from collections.abc import Sequence

import pandas as pd

from kpension.files.errors import InputError, excerpt, listed
from kpension.files.grid.roles import Roles
from kpension.files.messages import message
from kpension.files.spellings import is_sum
from kpension.files.table import Table


def groups_of_rows(roles: Roles, labels: pd.DataFrame) -> pd.DataFrame:
    """`group`, `place` and `cause`. A doubtful column makes groups only if it varies."""
    grouping = [
        position
        for position in roles.positions("group", "place")
        if roles.keys[position].doubt == 0 or labels[position].nunique() > 1
    ]
    return pd.DataFrame(
        {
            "group": _joined(labels, grouping),
            "place": _joined(labels, roles.positions("place")),
            "cause": _joined(labels, roles.positions("cause")),
        }
    )


def under_headings(groups: pd.DataFrame, places: "pd.Series[str]", first: str) -> pd.DataFrame:
    """For a table with a block for each place. `first` is that of the title, above the header."""
    places = places[groups.index]
    if (places == "").all() or (groups["place"] != "").any():
        return groups
    places = places.mask(places == "", first)
    return groups.assign(place=places, group=(places + " " + groups["group"]).str.strip())


def _joined(labels: pd.DataFrame, positions: list[int]) -> "pd.Series[str]":
    if not positions:
        return pd.Series("", labels.index, dtype=object)
    joined: pd.Series[str] = labels[positions[0]]
    for position in positions[1:]:
        joined = joined + " " + labels[position]
    return joined


def groups_called(name: str, groups: Sequence[str]) -> list[str]:
    """Those with just this name, or else with it at their start, or else with all its words."""
    wanted = _words(name)
    for is_match in (
        lambda words: words == wanted,
        lambda words: words[: len(wanted)] == wanted,
        lambda words: set(wanted) <= set(words),
    ):
        if wanted and (matches := [group for group in groups if is_match(_words(group))]):
            return matches
    return []


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def of_all_causes(table: Table, roles: Roles, labels: pd.DataFrame) -> pd.DataFrame:
    """The rows for all causes of death together, or those of a lone cause."""
    for position in roles.positions("cause"):
        causes = list(labels[position].unique())
        totals = [cause for cause in causes if is_sum(cause)]
        if len(causes) > 1 and not totals:
            raise InputError(
                message(
                    "{name}: it is by cause of death ({causes}), with no total; "
                    "download the figures for all causes",
                    name=table.name,
                    causes=listed(causes[:2]),
                )
            )
        if causes != totals:
            used = (totals or causes)[0]
            notice = message(
                "{name}: of the causes of death, only '{cause}' is read.",
                name=table.name,
                cause=excerpt(used),
            )
            logging.getLogger("kpension").warning(notice)
            labels = labels[labels[position] == used]
    return labels
