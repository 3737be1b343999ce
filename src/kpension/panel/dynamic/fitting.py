"""From a register to careers: estimate the model, and then draw the years that it lacks."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.dynamic.drawing import Drawing
from kpension.panel.dynamic.estimation import Estimates, estimate
from kpension.panel.dynamic.months import Paying
from kpension.panel.dynamic.notices import notices
from kpension.panel.dynamic.pattern import built_in_pattern
from kpension.panel.dynamic.record import Direction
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

    # At the ages that a register lacks, its average member pays as the built-in people do. So a
    # record is measured against the register's own shares, and not against theirs.
    onward = pattern.chains[Direction.FORWARD]
    usual = onward.usual.as_in(overview.years_seen, overview.years_paid, overview.shown)
    # One more year is spread over the months, for a register that has no year paid in part.
    part_years = overview.part_years / overview.mean_weight + 1 / len(overview.part_years)
    paying = Paying(
        own={direction: fit.chain for direction, fit in estimates.chains.items()},
        built_in=pattern.chains | {Direction.FORWARD: replace(onward, usual=usual)},
        shown=overview.shown,
        first_year=first_year,
        part_years=part_years / np.sum(part_years),
    )
    drawing = Drawing(paying, estimates.income.income, overview.is_capped, seed)
    parts = Partitions(register.parts.map(drawing.careers, "Drawing careers"))
    return DynamicFit(estimates, parts, list(notices(estimates, first_year)))
