"""What every study's replication gives: our figures beside the printed ones, and the errors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from kpension.panel.provenance import Provenance
from kpension.scenario.scenario import Scenario

DATA = Path(__file__).parent / "data"
RELATIVE = "% of published"


class Figure(NamedTuple):
    scenario: str
    measure: str
    cell: object
    model: float
    calibrated: bool = False


class Tolerance(NamedTuple):
    """The unit of a measure's errors, and the largest one that is aimed for, if any."""

    unit: str = RELATIVE
    worst: float | None = None


@dataclass(frozen=True)
class Replication:
    """`lacks_data` says that some parts were left out for want of a file."""

    study: str
    comparison: pd.DataFrame
    accuracy: pd.DataFrame
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    provenance: Provenance | None = None
    lacks_data: bool = False


def published(study: str) -> pd.DataFrame:
    return pd.read_csv(DATA / f"{study}.csv", comment="#", encoding="utf-8", dtype={"cell": str})


def compared(
    study: str, figures: Iterable[Figure], tolerances: Mapping[str, Tolerance], origin: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The comparison, and its errors by run and measure."""
    ours = pd.DataFrame(figures).astype({"cell": str, "model": float})
    printed = published(study)
    both = ours.merge(printed, how="left", validate="one_to_one").assign(study=study)
    both["role"] = both["calibrated"].map({True: "calibrated", False: "independent"})

    rows = both.dropna(subset="published")
    aims = pd.DataFrame([tolerances.get(name, Tolerance()) for name in rows["measure"]], rows.index)
    scale = (rows["published"].abs() / 100).where(aims["unit"] == RELATIVE, 1)
    scale = scale.mask((aims["unit"] == "points") & ~rows["measure"].str.endswith("_pct"), 0.01)
    error = (rows["model"] - rows["published"]).abs() / scale.where(scale > 0)
    accuracy = (
        rows.assign(error=error, unit=aims["unit"], target=aims["worst"].astype(float))
        .groupby(["study", "scenario", "measure"], sort=False, as_index=False)
        .agg(
            cells=("error", "size"),
            median_error=("error", "median"),
            worst_error=("error", "max"),
            worst_target=("target", "first"),
            unit=("unit", "first"),
        )
    )
    columns = ["study", "scenario", "measure", "cell", "published", "model", "role"]
    return both[columns].assign(data_origin=origin), accuracy.assign(data_origin=origin)
