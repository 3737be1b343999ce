"""Both fits again under other weights, from a few sums a person and without the register."""

from dataclasses import dataclass, replace
from functools import reduce
from operator import add
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.panel.careers import AgeProfiles, FittedCareers
from kpension.panel.fitting import fixed_effects
from kpension.panel.fitting.equations import EQUATIONS, age_profile, panel
from kpension.panel.fitting.fixed_effects import CrossProducts
from kpension.panel.people import People
from kpension.panel.register import Register


@dataclass(frozen=True)
class _Equation:
    everyone: CrossProducts
    # People are on the last axis.
    means: Floats
    products: Floats


@dataclass(frozen=True)
class Refits:
    people: People
    equations: tuple[_Equation, ...]

    @classmethod
    def of(cls, register: Register) -> Self:
        equations = []
        for name in EQUATIONS:
            panels = (panel(batch, name) for part in register.parts for batch in part.batches())
            sums, each = zip(
                *(
                    (fixed_effects.cross_products(p), fixed_effects.person_products(p))
                    for p in panels
                ),
                strict=True,
            )
            means, products = (np.concatenate(parts, axis=-1) for parts in zip(*each, strict=True))
            equations.append(_Equation(reduce(add, sums), means, products))
        people = People.joined([People(**part.identity()) for part in register.parts])
        return cls(people, tuple(equations))

    def careers(self, weight: Floats) -> FittedCareers:
        """Of the people whose weight is not zero."""
        drawn = np.flatnonzero(weight)
        profiles, effects = [], []
        for equation in self.equations:
            within = np.einsum("jkp,p->jk", equation.products, weight)
            slope = np.nan_to_num(fixed_effects.slopes(replace(equation.everyone, within=within)))
            profiles.append(age_profile(slope))
            effects.append(np.einsum("kp,k->p", equation.means, np.append(-slope, 1))[drawn])
        return FittedCareers.of(
            replace(self.people, weight=weight).take(drawn),
            quintile=None,
            income_effect=effects[0],
            density_effect=effects[1],
            profiles=AgeProfiles(*profiles),
        )
