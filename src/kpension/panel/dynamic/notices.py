"""What a reader should know about the dynamic model's fit to a register."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from kpension.arrays import Integers
from kpension.law.national import FIRST_YEAR
from kpension.panel.dynamic.estimation import Estimates
from kpension.panel.dynamic.lives import COHORTS, SEXES
from kpension.panel.dynamic.overview import FEWEST_AT_AN_AGE, Overview
from kpension.panel.dynamic.record import Direction
from kpension.panel.people import CAREER_AGES

# With fewer of a sex, or fewer of their years after a first payment, the prior weighs heavily.
_FEWEST_PEOPLE, _FEWEST_YEARS = 100, 500
_WHO = {"male": "men", "female": "women"}
_PATTERN = "the pattern of the built-in synthetic people"


def notices(estimates: Estimates, first_year: int) -> Iterator[str]:
    overview = estimates.overview
    for place, sex in enumerate(SEXES):
        people = int(overview.heads[place])
        years = round(estimates.chains[Direction.FORWARD].logits["any_month", sex].trials)
        if people and (people < _FEWEST_PEOPLE or years < _FEWEST_YEARS):
            yield (
                f"The register is too small to fit the dynamic model for {_WHO[sex]}: it has "
                f"{people:,} of them, seen for {years:,} years after a first payment. Their drawn "
                f"years rest largely on {_PATTERN}."
            )
    about_ages = list(_about_ages(overview))
    yield from about_ages
    if about_ages and overview.shows_only_work:
        yield (
            "Nearly every year seen is paid, as in a panel of workers alone. So at later ages that "
            "the register lacks, its people are taken as ordinary members, who have breaks."
        )
    oldest = COHORTS[overview.years_seen.any(axis=(0, 2))][0]
    if max(oldest + CAREER_AGES[0], FIRST_YEAR) < first_year:
        yield (
            f"The register starts in {first_year}. Earlier years, back to {FIRST_YEAR}, are drawn "
            f"from {_PATTERN}, given each person's record."
        )
    if overview.is_capped:
        yield (
            f"{overview.at_ceiling:,} paid years have an income at the ceiling. A higher income is "
            "drawn for each, which a scenario with the statutory limits cuts back to the ceiling."
        )


def _about_ages(overview: Overview) -> Iterator[str]:
    lacking = {
        _WHO[sex]: _spans(CAREER_AGES[~overview.shown[place]])
        for place, sex in enumerate(SEXES)
        if overview.heads[place] and not overview.shown[place].all()
    }
    for spans, group in groupby(lacking, lacking.__getitem__):
        yield (
            f"The register shows no {' or '.join(group)} at ages {spans}, or fewer than "
            f"{FEWEST_AT_AN_AGE} at each. Years drawn at those ages follow {_PATTERN}, given each "
            "person's record."
        )


def _spans(ages: Integers) -> str:
    runs = np.split(ages, np.flatnonzero(np.diff(ages) > 1) + 1)
    return " and ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
