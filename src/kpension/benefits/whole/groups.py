"""Sums over a batch's people, by cohort and sex."""

from collections.abc import Sequence

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.factored import Alike, Flow
from kpension.scenario.own_mortality import SEXES


class Groups:
    """Each cohort has two, men first. `cohorts` has the places of each one's people."""

    def __init__(self, cohorts: list[slice], female: Booleans) -> None:
        self.count = len(SEXES) * len(cohorts)
        self._cohorts = cohorts
        self._female = female
        self._group_of_block = _group_of_each_block(cohorts, female)

    def sums(self, flows: Sequence[Flow], years: int) -> Floats:
        """Flow by year by group."""
        sums = np.zeros((len(flows), years, self.count))
        sum_of_product = self._in_any_order if self._group_of_block is None else self._in_blocks
        for alike in Alike.among(flows):
            for place, term, values, factor in alike.as_two_factors():
                by_year = term.in_years(alike.rows)[:, None]
                sums[place, alike.rows] += by_year * sum_of_product(values, factor)
        return sums if self._group_of_block is None else sums[..., self._group_of_block]

    def _in_blocks(self, values: Floats, factor: Floats) -> Floats:
        blocks = -1, self.count, len(self._female) // self.count
        return np.asarray(np.einsum("ygp,ygp->yg", values.reshape(blocks), factor.reshape(blocks)))

    def _in_any_order(self, values: Floats, factor: Floats) -> Floats:
        by_sex = np.array([~self._female, self._female], float)
        if factor.ndim == 1:
            by_sex *= factor
        else:
            values = values * factor
        sums = [np.einsum("yp,sp->ys", values[:, each], by_sex[:, each]) for each in self._cohorts]
        return np.hstack(sums)


def _group_of_each_block(cohorts: list[slice], female: Booleans) -> Integers | None:
    """None unless the groups are of one size and stand apart, as the built-in people's do."""
    size = len(female) // (len(SEXES) * len(cohorts))
    if any(cohort.stop - cohort.start != len(SEXES) * size for cohort in cohorts):
        return None
    blocks = female.reshape(len(cohorts), len(SEXES), size)
    is_mixed = (blocks != blocks[..., :1]).any()
    if is_mixed or (blocks[:, 0] == blocks[:, 1]).any():
        return None
    return np.ravel(len(SEXES) * np.arange(len(cohorts))[:, None] + blocks[..., 0])
