"""Adding up over every history of paying and not paying, without listing them.

People differ in how attached they are to paid work. Each year a person of each type pays or does
not, with a chance that follows the year's share of payers.
"""

import numpy as np

from kpension.arrays import Floats


class Histories:
    """Of each cohort and sex. `paying` is the share that pays, cohort by sex by age.

        chance(type) = N((inverse N(paying) + sqrt(p) * type) / sqrt(1 - p))

    N is the normal distribution function, and p the `persistence`. The types are equally large,
    and stand at its quantiles.
    """

    def __init__(self, paying: Floats, *, persistence: float, type_count: int) -> None:
        from scipy.special import ndtr, ndtri

        quantiles = ndtri((np.arange(type_count) + 0.5) / type_count)
        attachment = np.sqrt(persistence) * quantiles / quantiles.std()
        threshold = ndtri(_last_axis_first(paying))[..., None]
        # Age by cohort by sex by type.
        self.chances: Floats = ndtr((threshold + attachment) / np.sqrt(1 - persistence))

        # Before each age and after the last: the chance of each number of years paid so far, as
        # years by cohort by sex by type.
        self._reached = [np.ones((1, *self.chances.shape[1:]))]
        for chance in self.chances:
            before = self._reached[-1]
            paid = before * chance
            after = np.zeros((len(before) + 1, *chance.shape))
            after[:-1] = before - paid
            after[1:] += paid
            self._reached.append(after)

    @property
    def distribution(self) -> Floats:
        """The share that ends with each number of years paid: cohort by sex by years."""
        return np.asarray(np.moveaxis(self._reached[-1].mean(axis=-1), 0, -1))

    def paid_and(self, outcome: Floats) -> Floats:
        """The mean of `outcome` times having paid at each age: cohort by sex by age.

        `outcome` depends on the years paid in the end, and is cohort by sex by years. A pass from
        the last age to the first gives the outcome to expect after each number of years so far.
        """
        expected = _last_axis_first(outcome)[..., None]
        means = np.zeros(self.chances.shape[:-1])
        for age in reversed(range(len(self.chances))):
            chance = self.chances[age]
            if_paid = expected[1:]
            if_not_paid = expected[:-1]
            over_years_so_far = np.einsum("y...,y...->...", self._reached[age], if_paid)
            means[age] = (chance * over_years_so_far).mean(axis=-1)
            expected = if_not_paid + chance * (if_paid - if_not_paid)
        return np.moveaxis(means, 0, -1)


def _last_axis_first(values: Floats) -> Floats:
    """As a copy in that order, on which the passes above run much faster than on a view."""
    return np.ascontiguousarray(np.moveaxis(values, -1, 0))
