"""All that some people pay and draw over whole lives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.contributions import Contributions, contributions_of, refund_chance
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.disability import Disability, disability_of
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.history import History, history_of
from kpension.benefits.whole.old_age import old_age_pension, with_dependent_spouse
from kpension.benefits.whole.records import Records, records_of
from kpension.benefits.whole.survivors import Survivors, survivors_of


@dataclass(frozen=True)
class WholeFlows:
    """In won a year. The methods give what each can expect if they are alive."""

    course: Course
    history: History
    records: Records
    # Year by person, over the years `as_member`.
    refund_chance: Floats
    contributions: Contributions
    # Without allowances, for someone who is not disabled.
    pension: Flow
    # The chance of a spouse who earns them an allowance.
    with_dependant: Flow
    disability: Disability
    survivors: Survivors

    @classmethod
    def of(cls, course: Course) -> Self:
        """Each benefit in turn."""
        history = history_of(course)
        records = records_of(course, history)
        chance = refund_chance(course, records)
        return cls(
            course=course,
            history=history,
            records=records,
            refund_chance=chance,
            contributions=contributions_of(course, history, chance),
            pension=old_age_pension(course),
            with_dependant=with_dependent_spouse(course),
            disability=disability_of(course, records),
            survivors=survivors_of(course, records),
        )

    def pensioners_allowance(self) -> Flow:
        """What a dependent spouse adds to the old-age pension."""
        course = self.course
        return course.drawing * course.index * course.pensions.allowance_size

    def disabled_allowance(self) -> Floats:
        """A column: what one adds to a disability pension."""
        course = self.course
        return course.yearly(readings.spouse_allowance) * course.yearly(readings.share_paid)

    @cached_property
    def drawing_chance(self) -> Flow:
        """Of drawing the old-age pension, and not a disability pension in its place."""
        return self.disability.unless_kept(self.course.drawing)

    @cached_property
    def old_age_won(self) -> Flow:
        """As they earned it: before any is split off, or given up for a survivor pension."""
        allowance = self.pensioners_allowance() * self.with_dependant
        return self.disability.unless_kept(self.pension + allowance)

    @cached_property
    def disability_won(self) -> Flow:
        """Without lump sums."""
        allowance = self.disability.chance * self.with_dependant * self.disabled_allowance()
        return self.disability.won + allowance
