"""A register that was cut at an age, such as an extract of the young.

Its later ages were read as unpaid, like any year without a row, but they were never observed.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from kpension.files.messages import message
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import UNOBSERVED, Histories, Register
from kpension.panel.streaming.partitions import Partitions


def at_listed_ages(register: Register) -> Register:
    """With nothing known after the age at which the reader found it cut, if there is one."""
    last_age = register.provenance.reading.get("cut_at_age")
    if not isinstance(last_age, int):
        return register
    parts = register.parts.map(partial(_up_to_age, last_age=last_age), message("Checking ages"))
    return replace(register, parts=Partitions(parts))


def _up_to_age(people: Histories, last_age: int) -> Histories:
    is_listed = last_age >= CAREER_AGES
    return replace(people, months=np.where(is_listed, people.months, np.int8(UNOBSERVED)))
