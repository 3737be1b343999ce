"""All that a cohort pays and draws over whole lives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.contributions import Contributions, contributions_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.disability import Disability, disability_of
from kpension.benefits.whole.old_age import old_age_pension, with_dependent_spouse
from kpension.benefits.whole.records import History, Records, history_of, records_of
from kpension.benefits.whole.survivors import Survivors, survivors_of


@dataclass(frozen=True)
class WholeFlows:
    """Person by age, in won a year. The methods give what each can expect if they are alive."""

    course: Course
    history: History
    records: Records
    contributions: Contributions
    # Without allowances, for someone who is not disabled.
    pension: Floats
    # The chance of a spouse who earns them an allowance.
    with_dependant: Floats
    disability: Disability
    survivors: Survivors

    @classmethod
    def of(cls, course: Course) -> Self:
        """Each benefit in turn."""
        history = history_of(course)
        records = records_of(course, history)
        return cls(
            course=course,
            history=history,
            records=records,
            contributions=contributions_of(course, history, records),
            pension=old_age_pension(course),
            with_dependant=with_dependent_spouse(course),
            disability=disability_of(course, records),
            survivors=survivors_of(course, records),
        )

    def pensioners_allowance(self) -> Floats:
        """What a dependent spouse adds to the old-age pension, once it is drawn."""
        return np.outer(self.course.pensions.allowance_size, self.course.index)

    def disabled_allowance(self) -> Floats:
        """What one adds to a disability pension, by age."""
        return self.course.yearly(readings.spouse_allowance) * self.course.yearly(
            readings.share_paid
        )

    @cached_property
    def drawing_chance(self) -> Floats:
        """Of drawing the old-age pension, and not a disability pension in its place."""
        return np.asarray(self.course.drawing * (1 - self.disability.chance))

    @cached_property
    def old_age_won(self) -> Floats:
        """As they earned it: before any is split off, or given up for a survivor pension."""
        won = self.with_dependant * self.pensioners_allowance()
        won += self.pension
        won *= self.drawing_chance
        return won

    def disability_won(self) -> Floats:
        """Without lump sums."""
        allowances = self.disability.chance * self.with_dependant * self.disabled_allowance()
        return self.disability.won + allowances
