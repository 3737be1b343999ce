"""Weighted means by cohort and cut, built up from sums so that parts can be added."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.lifetime.cuts import LABELS, Cuts, shape_of
from kpension.lifetime.lives import Lives


@dataclass
class CellSums:
    """`heads` and `weight` are cohort by cell. Each measure's sums have the scenario first.

    `undefined` is the weight of the members whose value is NaN, for the measures that have any.
    """

    cohorts: Integers
    cuts: Cuts
    scenarios: int
    heads: Floats = field(init=False)
    weight: Floats = field(init=False)
    totals: dict[str, Floats] = field(default_factory=dict)
    undefined: dict[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        shape = len(self.cohorts), math.prod(shape_of(self.cuts))
        self.heads = np.zeros(shape)
        self.weight = np.zeros(shape)

    def count(self, lives: Lives, measures: Mapping[str, Floats]) -> None:
        """Adds a batch of members, whose measures are scenario by person."""
        weight = lives.careers.weight
        is_weighted = bool((weight != 1).any())
        cell_starts = lives.cell_starts
        cohort = lives.cohort_place
        cells = lives.cell[cell_starts]

        def by_cell(values: Floats) -> Floats:
            weighted = values * weight if is_weighted else values
            return np.add.reduceat(weighted, cell_starts, axis=-1)

        self.heads[cohort, cells] += np.diff(cell_starts, append=len(weight))
        self.weight[cohort, cells] += np.add.reduceat(weight, cell_starts)
        for name, values in measures.items():
            sums = by_cell(values)
            if np.isnan(sums).any():
                undefined_weight = by_cell(np.isnan(values).astype(float))
                self._slot(self.undefined, name)[:, cohort, cells] += undefined_weight
                sums = by_cell(np.nan_to_num(values))
            self._slot(self.totals, name)[:, cohort, cells] += sums

    def add(self, other: "CellSums") -> "CellSums":
        """Adds another part's sums to these, in place."""
        self.heads += other.heads
        self.weight += other.weight
        for name, sums in other.totals.items():
            self._slot(self.totals, name)[:] += sums
        for name, sums in other.undefined.items():
            self._slot(self.undefined, name)[:] += sums
        return self

    def coarsened(self, cuts: Cuts) -> "CellSums":
        """With only these of its cuts."""
        dropped_axes = tuple(
            place - len(self.cuts) for place, name in enumerate(self.cuts) if name not in cuts
        )

        def merged(sums: Floats) -> Floats:
            outer_shape = sums.shape[:-1]
            by_cut = sums.reshape(*outer_shape, *shape_of(self.cuts))
            return np.asarray(by_cut.sum(dropped_axes).reshape(*outer_shape, -1))

        coarser = CellSums(self.cohorts, cuts, self.scenarios)
        coarser.heads = merged(self.heads)
        coarser.weight = merged(self.weight)
        coarser.totals = {name: merged(sums) for name, sums in self.totals.items()}
        coarser.undefined = {name: merged(sums) for name, sums in self.undefined.items()}
        return coarser

    def only(self, places: Sequence[int], measures: Container[str]) -> "CellSums":
        """The sums of only some of its scenarios and measures."""
        rows = list(places)
        some = CellSums(self.cohorts, self.cuts, len(rows))
        some.heads = self.heads
        some.weight = self.weight
        some.totals = {name: sums[rows] for name, sums in self.totals.items() if name in measures}
        some.undefined = {
            name: sums[rows]
            for name, sums in self.undefined.items()
            if name in measures and sums[rows].any()
        }
        return some

    def mean(self, measure: str) -> Floats:
        """Scenario by cohort by cell. It leaves out undefined values, and is NaN without any."""
        defined = self.weight - self.undefined.get(measure, 0)
        totals = self.totals.get(measure, np.zeros((self.scenarios, *self.weight.shape)))
        return np.asarray(totals / np.where(defined > 1e-12 * self.weight, defined, np.nan))

    def blank(self, min_size: int) -> Booleans:
        """The cells with too few people, by weight or by head: a weight hides nobody."""
        return np.asarray(
            (np.minimum(self.heads, self.weight + 1e-9) < min_size) & (self.heads > 0)
        )

    def frame(
        self, names: Sequence[str], min_size: int, columns: Mapping[str, Floats] | None = None
    ) -> pd.DataFrame:
        """A row for each scenario and cell that has members, with `columns` or else the means."""
        if columns is None:
            columns = {name: self.mean(name) for name in self.totals}
            if "irr" in columns:
                columns["irr_undefined"] = self.undefined.get("irr", np.zeros(1))
        cohort, cell = np.nonzero(self.weight)
        shown = ~self.blank(min_size)[cohort, cell]
        places = np.unravel_index(cell, shape_of(self.cuts)) if self.cuts else ()
        labels = {"birth_year": self.cohorts[cohort]}
        for cut, place_in_cut in zip(self.cuts, places, strict=True):
            labels[cut] = LABELS[cut][place_in_cut]

        def listed(values: Floats) -> Floats:
            spread = np.broadcast_to(values, (len(names), *self.weight.shape))
            return np.where(shown, spread[:, cohort, cell], np.nan).ravel()

        return pd.DataFrame(
            {"scenario": pd.Index(names).repeat(len(cell))}
            | {name: np.tile(values, len(names)) for name, values in labels.items()}
            | {name: listed(values) for name, values in {"members": self.weight, **columns}.items()}
        )

    def _slot(self, sums: dict[str, Floats], name: str) -> Floats:
        if name not in sums:
            sums[name] = np.zeros((self.scenarios, *self.weight.shape))
        return sums[name]
