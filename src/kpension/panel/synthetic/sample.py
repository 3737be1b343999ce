"""The built-in synthetic register, which stands in for the study's confidential one."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats
from kpension.files.arguments import Seed, Within, checked
from kpension.files.messages import message
from kpension.files.settings import read_toml
from kpension.panel.careers import Careers
from kpension.panel.fitting.career_fit import fit_careers
from kpension.panel.provenance import Provenance
from kpension.panel.register import Register
from kpension.panel.streaming.partitions import Partitions
from kpension.panel.synthetic import SAMPLE_PEOPLE, SAMPLE_SEED
from kpension.panel.synthetic.histories import synthetic_histories
from kpension.panel.synthetic.inputs import DATA, inputs, targets

TIMING_FILE = DATA / "timing.toml"

# The limit is about twice Korea's population.
People = Annotated[int, Within(1, limit=100_000_000)]


@checked
def sample_careers(*, people: People = SAMPLE_PEOPLE, seed: Seed = SAMPLE_SEED) -> Careers:
    """Make synthetic people like those whom Choi (2021) studied. They are not real members.

    Their careers are fitted to a made-up register. As in the study, results cover the birth years
    1935 to 1989, and the careers of 1989 are copied to each later birth year up to 2050.

    Args:
        people: How many people to make.
        seed: The same seed always gives the same people.

    Returns:
        `Careers`, to use with the scenario "choi2021" and its reforms.
    """
    careers = fit_careers(synthetic_register(people, seed, calibrated_timing())).careers
    tabled = targets().cohorts[targets().tabled]
    return replace(careers, first_birth_year=int(tabled[0]), extend_from=int(tabled[-1]))


def synthetic_register(people: int, seed: int, timing: Floats) -> Register:
    parts = Partitions(synthetic_histories(people, seed, timing))
    return Register(parts, inputs().window, _provenance(seed))


@checked
def synthetic_rows(people: People, seed: Seed) -> Iterator[pa.Table]:
    """The same register in the yearly layout, a batch at a time."""
    for histories in synthetic_histories(people, seed, calibrated_timing()):
        rows = histories.rows().drop_columns("weight")
        whole_won = rows["monthly_income"].cast(pa.int64())
        yield _provenance(seed).marked(
            rows.drop_columns("monthly_income").append_column("monthly_income", whole_won)
        )


def calibrated_timing() -> Floats:
    return np.array(read_toml(TIMING_FILE)["timing"])


def _provenance(seed: int) -> Provenance:
    return Provenance(message("the built-in synthetic register"), synthetic=True, seed=int(seed))
