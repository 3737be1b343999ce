"""What only a projection of a scheme's finances needs to know."""

from dataclasses import dataclass
from typing import Literal

from kpension.law.schedule import Schedule
from kpension.scenario.members import ZERO
from kpension.scenario.own_population import VARIANTS, OwnPopulation

Model = Literal["national", "aggregate", "civil_service"]
MODES = ("replication", "structural")
PROJECTIONS = ("cohorts", "people")
SUBSIDIES = ("state_subsidy", "state_subsidy_krw")


@dataclass(frozen=True)
class FundAssumptions:
    """`inputs` names the model's own data, which several bases can share.

    `model` is None where a base has no fund, and a schedule is None where its model has no use
    for it.
    """

    model: Model | None = None
    projection: str = PROJECTIONS[0]
    inputs: str = ""
    opening_fund: float = 0.0
    last_year: int = 2100
    population: str | OwnPopulation = VARIANTS[0]
    fertility: Schedule | None = None
    net_migration: Schedule | None = None
    collection_rate: Schedule | None = None
    benefit_scale: Schedule | None = None
    mode: str | None = None
    # What the state pays in each year, as a share of GDP and in nominal won. The two add up.
    state_subsidy: Schedule = ZERO
    state_subsidy_krw: Schedule = ZERO
