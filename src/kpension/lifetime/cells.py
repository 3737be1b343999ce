"""Weighted means by cohort and cut, built up from sums so that parts can be added."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.lifetime.cuts import LABELS, Cuts, shape_of
from kpension.lifetime.membership import Lives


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
        self.heads, self.weight = np.zeros((2, len(self.cohorts), math.prod(shape_of(self.cuts))))

    def count(self, lives: Lives, measures: Mapping[str, Floats]) -> None:
        weight, starts = lives.careers.weight, np.flatnonzero(np.diff(lives.cell, prepend=-1))
        cells, weighted = lives.cell[starts], bool((weight != 1).any())

        def by_cell(values: Floats) -> Floats:
            return np.add.reduceat(values * weight if weighted else values, starts, axis=-1)

        self.heads[lives.cohort, cells] += np.diff(starts, append=len(weight))
        self.weight[lives.cohort, cells] += np.add.reduceat(weight, starts)
        for name, values in measures.items():
            if np.isnan(sums := by_cell(values)).any():
                gaps = by_cell(np.isnan(values).astype(float))
                self._slot(self.undefined, name)[:, lives.cohort, cells] += gaps
                sums = by_cell(np.nan_to_num(values))
            self._slot(self.totals, name)[:, lives.cohort, cells] += sums

    def add(self, other: "CellSums") -> "CellSums":
        self.heads += other.heads
        self.weight += other.weight
        for ours, theirs in ((self.totals, other.totals), (self.undefined, other.undefined)):
            for name, sums in theirs.items():
                self._slot(ours, name)[:] += sums
        return self

    def coarsened(self, cuts: Cuts) -> "CellSums":
        dropped = tuple(
            at - len(self.cuts) for at, name in enumerate(self.cuts) if name not in cuts
        )

        def merged(sums: Floats) -> Floats:
            lead = sums.shape[:-1]
            return np.asarray(
                sums.reshape(*lead, *shape_of(self.cuts)).sum(dropped).reshape(*lead, -1)
            )

        result = CellSums(self.cohorts, cuts, self.scenarios)
        result.heads, result.weight = merged(self.heads), merged(self.weight)
        result.totals = {name: merged(sums) for name, sums in self.totals.items()}
        result.undefined = {name: merged(sums) for name, sums in self.undefined.items()}
        return result

    def of_scenario(self, at: int) -> "CellSums":
        result = CellSums(self.cohorts, self.cuts, 1)
        result.heads, result.weight = self.heads, self.weight
        result.totals = {name: sums[[at]] for name, sums in self.totals.items()}
        result.undefined = {name: sums[[at]] for name, sums in self.undefined.items()}
        return result

    def mean(self, measure: str) -> Floats:
        """Scenario by cohort by cell. It leaves out undefined values, and is NaN without any."""
        defined = self.weight - self.undefined.get(measure, 0)
        totals = self.totals.get(measure, np.zeros((self.scenarios, *self.weight.shape)))
        return np.asarray(totals / np.where(defined > 1e-12 * self.weight, defined, np.nan))

    def blank(self, min_size: int) -> "np.ndarray":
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
        labels |= {name: LABELS[name][at] for name, at in zip(self.cuts, places, strict=True)}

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
