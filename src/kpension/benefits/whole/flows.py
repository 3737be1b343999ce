"""All that a cohort pays and draws over whole lives."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.contributions import Contributions, contributions_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.disability import Disability, disability_of
from kpension.benefits.whole.old_age import old_age_pension, with_dependent_spouse
from kpension.benefits.whole.records import history_of, records_of
from kpension.benefits.whole.survivors import Survivors, survivors_of


@dataclass(frozen=True)
class WholeFlows:
    """Person by age, in won a year. The methods give what each can expect if they are alive."""

    course: Course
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
            contributions=contributions_of(course, history, records),
            pension=old_age_pension(course),
            with_dependant=with_dependent_spouse(course),
            disability=disability_of(course, records),
            survivors=survivors_of(course, records),
        )

    def pensioners_allowance(self) -> Floats:
        """What a dependent spouse adds to the old-age pension."""
        course = self.course
        return np.asarray(course.drawing * course.pensions.allowance_size[:, None] * course.index)

    def disabled_allowance(self) -> Floats:
        """What one adds to a disability pension, by age."""
        return self.course.yearly(readings.spouse_allowance) * self.course.yearly(
            readings.share_paid
        )

    def old_age_won(self) -> Floats:
        """As they earned it: before any is split off, or given up for a survivor pension."""
        with_allowance = self.pension + self.with_dependant * self.pensioners_allowance()
        return with_allowance * (1 - self.disability.chance)

    def disability_won(self) -> Floats:
        """Without lump sums."""
        allowances = self.disability.chance * self.with_dependant * self.disabled_allowance()
        return self.disability.won + allowances
