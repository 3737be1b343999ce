"""What every step in making the people works from."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.law.national.act import NationalLaw
from kpension.population.korea.inputs import Behaviour, FamilyFigures, Incomes, Inputs, Members
from kpension.population.korea.member_shares import MemberShares, member_shares
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base


@dataclass(frozen=True)
class Basis:
    """The law is today's, so that no reform changes who the people are or what they do."""

    members: Members
    incomes: Incomes
    families: FamilyFigures
    behaviour: Behaviour
    shares: MemberShares
    law: NationalLaw
    random: np.random.Generator

    @classmethod
    def of(cls, inputs: Inputs, seed: int) -> Self:
        """With the members' shares worked out."""
        return cls(
            members=inputs.members,
            incomes=inputs.incomes,
            families=inputs.families,
            behaviour=inputs.behaviour,
            shares=member_shares(inputs.members),
            law=load_base(KOREA_BASE).law,
            random=np.random.default_rng(seed),
        )
