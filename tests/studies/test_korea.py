"""The built-in people against Korea's published statistics."""

import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.population.korea.inputs import CALIBRATED_FILE, inputs_with
from kpension.population.korea.people import built_with
from kpension.report import people_manual
from kpension.studies.korea import calibration, sensitivity
from kpension.studies.korea.comparison import AIMS, compared, targets
from tests.support.misses import known_miss

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def comparison(korea):
    return compared(korea, targets())


@pytest.mark.parametrize("measure", sorted(AIMS.keys() - {"pensioners_under_60"}))
def test_each_target_is_within_its_aim(comparison, measure):
    rows = comparison[comparison["measure"] == measure]
    assert len(rows) >= 2
    assert rows["error"].abs().max() <= AIMS[measure]


@known_miss("they are 11,589 people, for whom the sample has about a dozen")
def test_pensioners_under_60_are_within_the_aim(comparison):
    rows = comparison[comparison["measure"] == "pensioners_under_60"]
    assert rows["error"].abs().max() <= AIMS["pensioners_under_60"]


def test_the_public_snapshot_matches_the_published_files_themselves(korea, shared):
    """Apart from `targets.csv` and `Figures`, so that a slip in either would show."""
    rows = kp.snapshot(korea, "current", 2026).query("old_age_krw > 0")
    bands = pd.read_csv(shared / "people/old_age_by_sex_age.csv")
    bands = bands.query("date == '2026-05' and age_from >= 60").fillna({"age_to": 120})
    assert len(bands) == 10
    for band in bands.itertuples():
        of_age = (2026 - rows["birth_year"]).between(band.age_from, band.age_to)
        ours = rows["weight"][of_age & (rows["sex"] == band.sex)].sum()
        assert ours == pytest.approx(band.persons, rel=0.05)

    by_year = pd.read_csv(shared / "people/old_age_by_year.csv", index_col="year")
    for year in (2013, 2023):
        rows = kp.snapshot(korea, "current", year)
        spending = 12 * (rows["weight"] * rows["old_age_krw"]).sum()
        assert spending == pytest.approx(1e6 * by_year["paid_million_won"][year], rel=0.08)


def test_they_look_like_korea_where_the_fitted_careers_do_not(korea):
    rows = kp.snapshot(korea, "current", 2024)
    of_age = rows[(2024 - rows["birth_year"]).between(18, 59)]
    assert 0.55 < np.average(of_age["months_paid"] > 0, weights=of_age["weight"]) < 0.6
    pensioners = rows.query("birth_year == 1960 and old_age_krw > 0")
    women = np.average(pensioners["sex"] == "female", weights=pensioners["weight"])
    assert women == pytest.approx(0.42, abs=0.03)


def test_the_manual_has_todays_comparison(comparison):
    listed = pd.read_csv(DOCS / "people-targets.csv")
    assert listed["published"].tolist() == pytest.approx(comparison["published"].tolist())
    # Another processor may round a score differently, and so move a person or two.
    is_small = comparison["measure"] == "pensioners_under_60"
    assert (listed["error"] - comparison["error"])[~is_small].abs().max() < 1
    page = (DOCS / "people.md").read_text(encoding="utf-8")
    assert people_manual.with_table(page, people_manual.target_table(comparison)).count("\n") == (
        page.count("\n")
    )
    for name in sensitivity.variants():
        assert f"| {name} |" in page


def test_each_variant_changes_a_figure_that_the_people_are_made_from():
    shipped = inputs_with({})
    for changes in sensitivity.variants().values():
        assert inputs_with(changes) != shipped


def test_the_calibrated_file_has_the_calibrations_numbers_and_no_others():
    lines = CALIBRATED_FILE.read_text(encoding="utf-8").splitlines()[1:]
    assert [line.split(" = ")[0] for line in lines] == [n.key for n in calibration.NUMBERS]


def test_the_calibration_finds_a_number_that_is_known(monkeypatch):
    truth = built_with(inputs_with({"behaviour": {"early_collection": 0.55}}), people=2000)
    wanted = compared(truth, targets().query("measure == 'contributions' and year == 2000"))
    made_up = wanted.assign(published=wanted["ours"])
    monkeypatch.setattr(calibration, "_STEPS_BY_ROUND", (3, 3))
    monkeypatch.setattr(calibration, "_PULL_TO_THE_START", 0.0)
    number = calibration.Number("early_collection", 0.8, 0.15, 0.4, 0.9)
    text = calibration.calibrated_text([number], made_up, people=2000)
    assert tomllib.loads(text)["early_collection"] == pytest.approx(0.55, abs=0.04)
