"""Both fits again under other weights, from a few sums a person and without the register."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.panel.careers import AgeProfiles, FittedCareers
from kpension.panel.fitting import fixed_effects
from kpension.panel.fitting.equations import age_profile
from kpension.panel.fitting.fixed_effects import CrossProducts
from kpension.panel.fitting.person_sums import EquationSums, PersonSums
from kpension.panel.people import People
from kpension.panel.register import Register


@dataclass(frozen=True)
class Refits:
    """`sums` and `everyone` have an item for each equation."""

    people: People
    sums: list[EquationSums]
    everyone: list[CrossProducts]

    @classmethod
    def of(cls, register: Register) -> Self:
        parts = [PersonSums.of(part) for part in register.parts]
        people = People.joined([People(**part.identity()) for part in parts])
        by_equation = zip(*(part.equations for part in parts), strict=True)
        sums = [EquationSums.joined(list(of_parts)) for of_parts in by_equation]
        return cls(people, sums, [equation.cross_products(people) for equation in sums])

    def careers(self, weight: Floats) -> FittedCareers:
        """Of the people whose weight is not zero."""
        people, drawn = replace(self.people, weight=weight), np.flatnonzero(weight)
        profiles, effects = [], []
        for sums, everyone in zip(self.sums, self.everyone, strict=True):
            slope = fixed_effects.slopes(replace(everyone, within=sums.within(people)))
            profiles.append(age_profile(slope))
            effects.append(sums.effects(people, slope)[drawn])
        return FittedCareers.of(
            people.take(drawn),
            quintile=None,
            income_effect=effects[0],
            density_effect=effects[1],
            profiles=AgeProfiles(*profiles),
        )
