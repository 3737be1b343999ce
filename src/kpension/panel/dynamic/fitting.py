"""From a register to careers: estimate the model, and then draw the years that it lacks."""

from dataclasses import dataclass, replace

from kpension.files.messages import message
from kpension.panel.dynamic import gaps
from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.dynamic.drawing import Drawing
from kpension.panel.dynamic.estimation import Estimates, Prior, estimate
from kpension.panel.dynamic.listed_ages import at_listed_ages
from kpension.panel.dynamic.months import Paying
from kpension.panel.dynamic.notices import notices
from kpension.panel.dynamic.pattern import built_in_pattern
from kpension.panel.dynamic.record import Direction
from kpension.panel.register import Register
from kpension.panel.streaming.partitions import Partitions

# A survey has many gaps if a larger share of its years follow one that is unknown.
_MANY_GAPS = 0.25


@dataclass(frozen=True)
class DynamicFit:
    estimates: Estimates
    parts: Partitions[DrawnCareers]
    notices: list[str]


def fit_dynamic(register: Register, seed: int) -> DynamicFit:
    """The notices are not yet logged."""
    register = at_listed_ages(register)
    pattern = built_in_pattern()
    first_year, _ = register.window
    estimates = estimate(register, pattern)
    to_note = list(notices(estimates, first_year))
    if (share := estimates.chains[Direction.FORWARD].share_after_gaps) > _MANY_GAPS:
        paying = _paying(estimates, pattern, first_year)
        estimates = gaps.refitted(register, estimates, paying, pattern)
        to_note.append(
            message(
                "{share:.0%} of the years seen follow a year that is unknown. So the logits were "
                "fitted again with the gaps drawn, and their standard errors are too small.",
                share=share,
            )
        )

    drawing = Drawing(
        paying=_paying(estimates, pattern, first_year),
        income=estimates.income.income,
        is_capped=estimates.overview.is_capped,
        seed=seed,
    )
    parts = Partitions(register.parts.map(drawing.careers, message("Drawing careers")))
    return DynamicFit(estimates, parts, to_note)


def _paying(estimates: Estimates, pattern: Prior, first_year: int) -> Paying:
    overview = estimates.overview
    onward = pattern.chains[Direction.FORWARD]
    if overview.shows_only_work:
        # A full record then marks nobody out, so it is measured against the register's own shares.
        usual = onward.usual.as_in(overview.years_seen, overview.years_paid, overview.shown)
        onward = replace(onward, usual=usual)
    # One more year is spread over the months, for a register that has no year paid in part.
    part_years = overview.by_months[1:12] / overview.mean_weight + 1 / 11
    return Paying(
        own={direction: fit.chain for direction, fit in estimates.chains.items()},
        built_in=pattern.chains | {Direction.FORWARD: onward},
        shown=overview.shown,
        first_year=first_year,
        part_years=part_years / part_years.sum(),
    )
