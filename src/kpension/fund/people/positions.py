"""The positions that a person may be in, such as widowed or disabled, each with its own weight."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
import pyarrow.compute as pc

from kpension.arrays import Booleans, Floats, Integers
from kpension.fund.people.draws import BasicDraws, Draws
from kpension.fund.people.states import States

# A smaller share of a person is rounding.
_NOTHING = 1e-12


@dataclass(frozen=True)
class Positions:
    """One value a position. `person` is a row of the states, and money is nominal won a month."""

    person: Integers
    weight: Floats
    with_spouse: Booleans
    with_dependant: Booleans
    old_age: Floats
    disability: Floats
    survivor: Floats
    basic_pension: Floats
    spouse_old_age: Floats

    @classmethod
    def of(cls, weight: Floats, **known: np.ndarray) -> Self:
        """One for each person with any weight. What is not given is zero."""
        person = np.flatnonzero(weight > 0)
        columns: dict[str, Any] = {field.name: np.zeros(len(person)) for field in fields(cls)}
        columns |= {name: values[person] for name, values in known.items()}
        columns |= {name: columns[name] > 0 for name in ("with_spouse", "with_dependant")}
        columns |= {"person": person, "weight": weight[person]}
        return cls(**columns)

    @classmethod
    def joined(cls, groups: list[Self]) -> Self:
        """Without any that have no weight."""
        columns = ([getattr(group, field.name) for group in groups] for field in fields(cls))
        has_weight = np.concatenate([group.weight for group in groups]) > 0
        return cls(*(np.concatenate(column)[has_weight] for column in columns))

    def divided(self, chance: Floats, **changes: Floats) -> Self:
        """Each in two: as it is, and with these changes at this chance."""
        changed = replace(self, weight=self.weight * chance, **changes)  # type: ignore[arg-type]
        return self.joined([replace(self, weight=self.weight * (1 - chance)), changed])


def positions_in(states: States, draws: Draws, year: int, draw_year: int) -> Positions:
    """By marriage and by disability. The two years are columns of the states and the draws."""
    positions = _by_marriage(states, draws, year, draw_year)
    person = positions.person
    allowance = draws.disabled_allowance[person, draw_year] * positions.with_dependant
    return positions.divided(
        draws.disabled_chance[person, draw_year],
        old_age=np.zeros(len(person)),
        disability=draws.disability[person, draw_year] + allowance,
    )


def with_basic_pension(positions: Positions, basic: BasicDraws, draw_year: int) -> Positions:
    """Divided again, by the means test: those who fail, those who pass, and the poorest."""

    def by_household(as_couple: Floats, alone: Floats) -> Floats:
        cells = positions.person, draw_year
        return np.asarray(np.where(positions.with_spouse, as_couple[cells], alone[cells]))

    def drawing(won: Floats, chance: Floats) -> Positions:
        return replace(positions, weight=positions.weight * chance, basic_pension=won)

    passing = by_household(basic.passing_as_couple, basic.passing_alone)
    poorest = by_household(basic.poorest_as_couple, basic.poorest_alone)
    return Positions.joined(
        [
            drawing(positions.basic_pension, 1 - passing),
            drawing(by_household(basic.as_couple, basic.alone), passing - poorest),
            drawing(by_household(basic.as_poorest_couple, basic.as_poorest_alone), poorest),
        ]
    )


def _by_marriage(states: States, draws: Draws, year: int, draw_year: int) -> Positions:
    """A survivor pension, and a share on divorce, go here to the spouse who draws them."""
    spouse = pc.index_in(states.partner_ids, states.ids).fill_null(-1).to_numpy()

    def own(by_year: Floats) -> Floats:
        return by_year[:, draw_year]

    def of_spouse(by_year: Floats) -> Floats:
        return np.where(spouse >= 0, by_year[spouse, draw_year], 0.0)

    standing_for = states.standing_for[:, year]
    living = standing_for * states.alive[:, year]
    pension = own(draws.pension)
    everyone = np.ones(len(living))
    # Both must count the same couples, or the split would cost something.
    couples = np.minimum(standing_for, standing_for[spouse]) * states.alive[:, year]
    split_chance = np.maximum(own(draws.split_chance), of_spouse(draws.split_chance))
    groups = [
        Positions.of(
            living * own(draws.with_pensioner_chance),
            with_spouse=everyone,
            old_age=pension,
            spouse_old_age=own(draws.spouse_pension),
        ),
        Positions.of(
            living * own(draws.with_dependant_chance),
            with_spouse=everyone,
            with_dependant=everyone,
            old_age=pension + own(draws.allowance),
        ),
        Positions.of(
            living * of_spouse(draws.left_alone_chance), survivor=of_spouse(draws.left_alone)
        ),
        Positions.of(
            living * of_spouse(draws.left_beside_chance),
            old_age=pension,
            survivor=of_spouse(draws.left_beside),
        ),
        Positions.of(
            couples * own(draws.spouse_alive) * split_chance,
            old_age=pension - own(draws.split) + of_spouse(draws.split),
        ),
    ]
    others = Positions.joined(groups)
    rest = living - np.bincount(others.person, others.weight, len(living))
    return Positions.joined(
        [others, Positions.of(rest * (rest > _NOTHING * living), old_age=pension)]
    )
