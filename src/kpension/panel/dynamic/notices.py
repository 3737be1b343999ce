"""What a reader should know about the dynamic model's fit to a register."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from kpension.arrays import Integers
from kpension.files.messages import AND, OR, joined, message
from kpension.law.national import FIRST_YEAR
from kpension.panel.dynamic.estimation import Estimates
from kpension.panel.dynamic.lives import COHORTS, SEXES
from kpension.panel.dynamic.overview import FEWEST_AT_AN_AGE, Overview
from kpension.panel.dynamic.record import Direction
from kpension.panel.people import CAREER_AGES

# With fewer of a sex, or fewer of their years after a first payment, the prior weighs heavily.
_FEWEST_PEOPLE, _FEWEST_YEARS = 100, 500
_WHO = {"male": message("men"), "female": message("women")}
_PATTERN = message("the pattern of the built-in synthetic people")


def notices(estimates: Estimates, first_year: int) -> Iterator[str]:
    overview = estimates.overview
    for place, sex in enumerate(SEXES):
        people = int(overview.heads[place])
        years = round(estimates.chains[Direction.FORWARD].logits["any_month", sex].trials)
        if people and (people < _FEWEST_PEOPLE or years < _FEWEST_YEARS):
            yield message(
                "The register is too small to fit the dynamic model for {who}: it has "
                "{people:,} of them, seen for {years:,} years after a first payment. Their "
                "drawn years rest largely on {pattern}.",
                who=_WHO[sex],
                people=people,
                years=years,
                pattern=_PATTERN,
            )
    about_ages = list(_about_ages(overview))
    yield from about_ages
    if about_ages and overview.shows_only_work:
        yield message(
            "Nearly every year seen is paid, as in a panel of workers alone. So at later ages "
            "that the register lacks, its people are taken as ordinary members, who have "
            "breaks."
        )
    oldest = COHORTS[overview.years_seen.any(axis=(0, 2))][0]
    if max(oldest + CAREER_AGES[0], FIRST_YEAR) < first_year:
        yield message(
            "The register starts in {first_year}. Earlier years, back to {scheme_year}, are "
            "drawn from {pattern}, given each person's record.",
            first_year=first_year,
            scheme_year=FIRST_YEAR,
            pattern=_PATTERN,
        )
    if overview.is_capped:
        yield message(
            "{years:,} paid years have an income at the ceiling. A higher income is drawn for "
            "each, which a scenario with the statutory limits cuts back to the ceiling.",
            years=overview.at_ceiling,
        )


def _about_ages(overview: Overview) -> Iterator[str]:
    lacking = {
        _WHO[sex]: _spans(CAREER_AGES[~overview.shown[place]])
        for place, sex in enumerate(SEXES)
        if overview.heads[place] and not overview.shown[place].all()
    }
    for spans, group in groupby(lacking, lacking.__getitem__):
        yield message(
            "The register shows no {who} at ages {ages}, or fewer than {fewest} at each. "
            "Years drawn at those ages follow {pattern}, given each person's record.",
            who=joined(OR, group),
            ages=spans,
            fewest=FEWEST_AT_AN_AGE,
            pattern=_PATTERN,
        )


def _spans(ages: Integers) -> str:
    runs = np.split(ages, np.flatnonzero(np.diff(ages) > 1) + 1)
    return joined(AND, map(_span, runs))


def _span(ages: Integers) -> str:
    if len(ages) == 1:
        return str(ages[0])
    return message("{first_age} to {last_age}", first_age=ages[0], last_age=ages[-1])
