"""From a register to careers: estimate the model, and then draw the years that it lacks."""

from dataclasses import dataclass

import numpy as np

from kpension.panel.dynamic.careers import Drawing, DrawnCareers
from kpension.panel.dynamic.estimation import Estimates, estimate
from kpension.panel.dynamic.months import Paying
from kpension.panel.dynamic.notices import notices
from kpension.panel.dynamic.pattern import built_in_pattern
from kpension.panel.register import Register
from kpension.panel.streaming.partitions import Partitions


@dataclass(frozen=True)
class DynamicFit:
    estimates: Estimates
    parts: Partitions[DrawnCareers]
    notices: list[str]


def fit_dynamic(register: Register, seed: int) -> DynamicFit:
    pattern = built_in_pattern()
    estimates = estimate(register, pattern)
    overview = estimates.overview
    first_year, _ = register.window

    # One more year is spread over the months, for a register that has no year paid in part.
    part_years = overview.part_years / overview.mean_weight + 1 / len(overview.part_years)
    paying = Paying(
        own={direction: fit.chain for direction, fit in estimates.chains.items()},
        built_in=pattern.chains,
        shown=overview.shown,
        first_year=first_year,
        part_years=part_years / np.sum(part_years),
    )
    drawing = Drawing(paying, estimates.income.income, overview.is_capped, seed)
    parts = Partitions(register.parts.map(drawing.careers, "Drawing careers"))
    return DynamicFit(estimates, parts, list(notices(estimates, first_year)))
