"""Annotations for a scenario that may also be given by its built-in name or its file."""

from functools import partial
from typing import Annotated

from kpension.files.arguments import Named
from kpension.scenario.loading import scenario_beside
from kpension.scenario.scenario import Scenario

# Of two studies' reforms with one name, a projection takes this one's.
FUND_STUDY = "nabo2019"

AnyScenario = Annotated[Scenario, Named(scenario_beside)]
FundScenario = Annotated[Scenario, Named(partial(scenario_beside, study=FUND_STUDY))]
