"""Finding how common disability used to be: python -m kpension.studies.korea.disability

Disability pensions are in proportion to the cases, so the level that gives the published spending
follows from one division.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.assumptions import ASSUMED, ASSUMPTIONS_FILE
from kpension.benefits.whole.counting import Counting
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.disability import disability_of
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.society import Society
from kpension.panel.careers import Careers
from kpension.population.figures import Points, joined
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.people import korean_careers
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base
from kpension.studies.korea.comparison import targets

_THEN, _NOW = ASSUMED.disability.level


def early_level(careers: Careers) -> float:
    """The one at which the fitted years' spending adds up to the published."""
    rows = targets().query("measure == 'other_spending' and role == 'fitted'")
    years = rows["year"].to_numpy()
    of_late_cases = _spending(careers, years, {_THEN: 0, _NOW: 1})
    of_early_cases = _spending(careers, years, {_THEN: 1, _NOW: 0})
    return float((rows["published"].sum() - of_late_cases) / of_early_cases)


def _spending(careers: Careers, years: np.ndarray, level: Points) -> float:
    """Won over these years, with this level in place of the shipped one."""
    society = Society(careers, load_base(KOREA_BASE), years.max())
    factors = society.headcounts(years.max())
    cohorts = Cohorts.of(careers)
    won = 0.0
    for part in careers.parts:
        for cohort in cohorts.within(part, range(COHORTS[0], years.max())):
            course = Course.of_cohort(society, cohort, years.max())
            flows = WholeFlows.of(course)
            records = flows.records
            event_years = course.years[course.as_member]
            scale = joined(level, event_years) / joined(ASSUMED.disability.level, event_years)
            cover: Any = records.is_covered * scale[:, None]
            scaled = disability_of(course, replace(records, is_covered=cover))
            pensions = replace(flows, disability=scaled).disability_won
            counting = Counting.of_members(course, factors)
            won += counting.total(pensions)[np.isin(course.years, years)].sum()
    return won


if __name__ == "__main__":
    line = f"level = {{ {_THEN} = {early_level(korean_careers()):.1f}, {_NOW} = 1 }}"
    text = re.sub(r"(?m)^level = .*$", line, ASSUMPTIONS_FILE.read_text(encoding="utf-8"))
    ASSUMPTIONS_FILE.write_bytes(text.encode())
    print(line)
