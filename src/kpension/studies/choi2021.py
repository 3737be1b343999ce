"""Choi (2021): its runs on the synthetic register, beside its printed tables."""

import numpy as np
import pandas as pd

from kpension.lifetime.simulation import simulate
from kpension.panel.careers import Careers
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario
from kpension.studies.replication import DATA, Replication

NAME = "choi2021"
EXPERIMENTS = (
    *(f"rate_{rate}" for rate in range(10, 15)),
    "replacement_50",
    "age_70",
    "age_75",
    "flat_benefit",
    *(f"weight_{weight}" for weight in ("0_1", "0_25", "0_5", "0_75", "1_3")),
    "earnings_related",
    *(f"flat_benefit_rate_{rate}" for rate in (10, 12, 14)),
    "full_career_formula",
    "us_formula",
)
# Each measure's error, and the median error that the replication aims to stay under.
ERRORS = {
    "net_transfer_krw": ("% of PV benefits", 2.5),
    "net_transfer_nominal_krw": ("% of PV benefits", 2.5),
    "benefit_cost_ratio": ("% of published", 3.0),
    "irr": ("points", 0.12),
    "replacement_rate": ("points", 0.6),
}

_PUBLISHED = DATA / "choi2021.csv"
_CELL = ["scenario", "measure", "birth_year", "quintile"]


def replicate(careers: Careers, experiments: tuple[str, ...] = EXPERIMENTS) -> Replication:
    printed = published()
    scenarios = {"baseline": load_scenario(NAME)} | {n: load_scenario(n) for n in experiments}
    runs = []
    for name, scenario in scenarios.items():
        result = simulate(careers, scenario, members=False)
        cells = result.cells[result.cells["birth_year"].isin(printed["birth_year"])]
        if name == "age_70":
            cells = _indexed_from_the_old_age(cells, scenario, scenarios["baseline"])
        runs.append(_by_measure(cells.assign(scenario=name)))
    both = pd.concat(runs).merge(printed, how="left", on=_CELL)
    origin = careers.provenance.origin
    return Replication(
        NAME,
        _comparison(both).assign(data_origin=origin),
        _accuracy(both.dropna(subset="published")).assign(data_origin=origin),
        scenarios,
        result.provenance,
    )


def published() -> pd.DataFrame:
    wide = pd.read_csv(_PUBLISHED, comment="#", encoding="utf-8")
    cells = wide.melt(_CELL[:-1], var_name="quintile", value_name="published")
    return cells.assign(quintile=cells["quintile"].str.removeprefix("Q").astype(int))


def _indexed_from_the_old_age(
    cells: pd.DataFrame, reform: Scenario, base: Scenario
) -> pd.DataFrame:
    """The study's double count. It has no IRR to compare, so ours is left out."""
    born = cells["birth_year"].to_numpy()
    old, new = (born + s.law.at("pension_age", born).astype(int) for s in (base, reform))
    factor = base.economy.price_index(new) / base.economy.price_index(old)
    benefits = cells["pv_benefits_krw"] * factor
    net_transfer = benefits - cells["pv_contributions_krw"]
    return cells.drop(columns="irr").assign(
        pv_benefits_krw=benefits,
        net_transfer_krw=net_transfer,
        net_transfer_nominal_krw=net_transfer * _to_nominal(cells),
        benefit_cost_ratio=cells["benefit_cost_ratio"] * factor,
    )


def _to_nominal(cells: pd.DataFrame) -> "pd.Series[float]":
    return cells["net_transfer_nominal_krw"] / cells["net_transfer_krw"]


def _by_measure(cells: pd.DataFrame) -> pd.DataFrame:
    """One row for each measure and cell. `scale` is what a net transfer's error is a share of."""
    scales = {
        "net_transfer_krw": cells["pv_benefits_krw"],
        "net_transfer_nominal_krw": cells["pv_benefits_krw"] * _to_nominal(cells),
    }
    return pd.concat(
        cells.assign(measure=measure, model=cells[measure], scale=scales.get(measure, 1.0))[
            [*_CELL, "model", "scale"]
        ]
        for measure in ERRORS
        if measure in cells
    )


def _comparison(both: pd.DataFrame) -> pd.DataFrame:
    calibrated = (both["scenario"] == "baseline") | (
        (both["scenario"] == "rate_11") & (both["birth_year"] >= 1990)
    )
    return both.assign(
        study=NAME,
        cell=both["birth_year"].astype(str) + "_Q" + both["quintile"].astype(str),
        role=np.where(calibrated, "calibrated", "independent"),
    )[["study", "scenario", "measure", "cell", "published", "model", "role"]]


def _accuracy(both: pd.DataFrame) -> pd.DataFrame:
    scale = both["scale"].mask(both["measure"] == "benefit_cost_ratio", both["published"])
    error = 100 * (both["model"] - both["published"]).abs() / scale
    errors = both.assign(error=error, recent=error.where(both["birth_year"] >= 1960))
    summary = (
        errors.assign(study=NAME)
        .groupby(["study", "scenario", "measure"], sort=False, as_index=False)
        .agg(
            cells=("error", "size"),
            median_error=("error", "median"),
            worst_error=("error", "max"),
            worst_from_1960=("recent", "max"),
        )
    )
    units, targets = zip(*(ERRORS[measure] for measure in summary["measure"]), strict=True)
    return summary.assign(unit=list(units), median_target=list(targets))
