"""One weight for each person, from a survey that gives one in each wave."""

from typing import Literal

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.messages import message

PersonWeight = Literal["first", "last", "mean"]

HOW_TO_CHOOSE = message(
    'if weights change from wave to wave, put person_weight = "first", "last" or "mean" in a '
    "mapping file"
)


def person_weights(
    rule: PersonWeight, weight: Floats, person: Integers, time: Floats, people: int
) -> Floats:
    """`weight`, `person` and `time` are by entry. Blanks are passed over; with no other, NaN."""
    given = ~np.isnan(weight)
    weight, person, time = weight[given], person[given], time[given]
    weights = np.full(people, np.nan)
    if rule == "mean":
        waves = np.bincount(person, minlength=people)
        np.divide(np.bincount(person, weight, people), waves, out=weights, where=waves > 0)
        return weights
    order = np.argsort(time if rule == "first" else -time, kind="stable")
    weighted, chosen = np.unique(person[order], return_index=True)
    weights[weighted] = weight[order[chosen]]
    return weights
