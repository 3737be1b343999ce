"""The figures that the built-in people are made from. `data` explains and sources them."""

from pathlib import Path
from typing import Any

import msgspec

from kpension.files.settings import read_toml
from kpension.population.figures import BySex, Points, PointsBySex, StudyData

_DATA = Path(__file__).parent / "data"
CALIBRATED_FILE = _DATA / "calibrated.toml"

# Patterns by sex and age, at some years.
Patterns = dict[int, PointsBySex]


class _Collection(StudyData, frozen=True):
    workplace: float
    early_until: int
    regional_part_years: Points
    workplace_part_year: float
    regional_part_year: float


class Members(StudyData, frozen=True):
    valuation: str
    joins_valuation: int
    thousands: dict[str, Points]
    share_of_women: dict[str, Points]
    by_age: dict[str, Patterns]
    collection: _Collection


class _Spread(StudyData, frozen=True):
    workplace_by_age: Points
    others: float


class Incomes(StudyData, frozen=True):
    mean: dict[str, PointsBySex]
    women_over_men: Points
    by_age: dict[str, Patterns]
    spread: _Spread


class FamilyFigures(StudyData, frozen=True):
    married: Points
    age_gap: Points
    children: Points
    projected_from: int
    children_spread: float
    age_at_first_birth: Points
    first_birth_spread: float
    years_between_births: int
    serving: float
    military_months: Points


class Behaviour(StudyData, frozen=True):
    """What people are like, and what they choose."""

    # Assumed, and explained in behaviour.toml.
    job_and_other_work: float
    lasting_income: float
    married_and_attached: BySex
    spouses_attached: Points
    in_other_schemes: PointsBySex
    other_scheme_age: int
    buying_back: Points
    deferring: Points

    # Calibrated. Attachment to work, and income, each have a share of their variance that lasts for
    # life, and a share of the rest that is carried on to the next year.
    lasting_attachment: BySex
    attachment_carried_on: float
    income_carried_on: Points
    # The correlation of the two over a life.
    income_and_attachment: float
    # The standard deviation of workplace members' log income, by year.
    income_spread: Points
    # Of those who left work before 1999.
    taking_refund: float
    # Of those who took a refund and are not short of a pension.
    repaying: float
    # The share of regional members' months that were paid up to 2008. Their odds of paying rise by
    # a factor of exp(`collection_with_age`) over twenty years of age.
    early_collection: float
    collection_with_age: float
    # By year of birth, of those with ten years and a middling attachment.
    claiming_early: PointsBySex
    # Over 1, fewer of them claim the full five years early.
    reluctance_to_claim_earliest: float
    # By year of birth: the shortfall in years at which 1 in e still top up to a pension.
    top_up_reach: PointsBySex


class Inputs(StudyData, frozen=True):
    """A table for each file. `behaviour` has the calibrated numbers too."""

    members: Members
    incomes: Incomes
    families: FamilyFigures
    behaviour: Behaviour


def inputs_with(changes: dict[str, Any]) -> Inputs:
    """The shipped figures, with any changes in the shape of their files."""
    tables = {name: read_toml(_DATA / f"{name}.toml") for name in Inputs.__struct_fields__}
    tables = _merged(tables, {"behaviour": read_toml(CALIBRATED_FILE)})
    return msgspec.convert(_merged(tables, changes), Inputs, str_keys=True)


def _merged(table: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    return table | {
        key: _merged(table.get(key, {}), value) if isinstance(value, dict) else value
        for key, value in changes.items()
    }
