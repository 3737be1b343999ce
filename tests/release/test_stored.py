"""Files of the release still open. Every expected number is from the release's own run."""

import json
import shutil
import tomllib
from pathlib import Path

import msgspec
import pandas as pd
import pytest

import kpension as kp
from kpension.report.definition import load_definition
from tests.release import survey
from tests.release.survey import RELEASED, STORED

pytestmark = pytest.mark.xdist_group("release")
SCENARIOS = sorted((STORED / "scenarios").glob("*.toml"))
DEFINITIONS = sorted((STORED / "reports").glob("*.toml"))
WITH_IDLE_KEYS = STORED / "scenarios/idle_keys.toml"
LIFETIMES = pd.read_csv(STORED / "expected_lifetimes.csv", index_col="file")
PROJECTIONS = pd.read_csv(STORED / "expected_projections.csv", index_col="file")
BUILT_IN = pd.read_csv(STORED / "expected_built_in.csv", index_col="released_name")


@pytest.fixture(scope="module")
def careers():
    return kp.read_careers(STORED / "fit/careers.parquet")


def content(path):
    return tomllib.loads(path.read_text("utf-8"))


def keys_unused(released, paths):
    unused = []
    for table, keys in released.items():
        tables = [
            content(path) if table == "top" else content(path).get(table, {}) for path in paths
        ]
        unused += [key for key in keys if not any(key in written for written in tables)]
    return unused


def assert_same_table(today, stored):
    pd.testing.assert_frame_equal(
        today[stored.columns], stored, check_dtype=False, check_categorical=False, rtol=1e-9, atol=0
    )


def test_the_stored_files_use_every_released_key():
    assert not keys_unused(RELEASED["scenario_keys"], SCENARIOS)
    assert not keys_unused(RELEASED["definition_keys"], DEFINITIONS)
    assert not keys_unused({"top": RELEASED["mapping_keys"]["top"]}, [STORED / "mapping.toml"])


@pytest.mark.parametrize("path", sorted({*SCENARIOS} - {WITH_IDLE_KEYS}), ids=lambda p: p.name)
def test_every_key_of_a_scenario_file_takes_effect(path, caplog):
    scenario = kp.load_scenario(path)
    tables = [table for table in content(path) if table in RELEASED["scenario_keys"]]
    keys = [key for table in tables for key in content(path)[table]]
    assert keys
    assert not [key for key in keys if scenario.setting(key) == scenario.parent.setting(key)]
    assert "does not use" not in caplog.text


def test_a_scenario_file_keeps_its_name_and_words():
    scenario = kp.load_scenario(STORED / "scenarios/lifetime.toml")
    assert (scenario.name, scenario.title("ko")) == ("lifetime keys", "생애 설정")
    assert scenario.description == "Each form of a dated change, on the law of the study"


def test_keys_that_the_base_does_not_use_get_a_notice(caplog):
    kp.load_scenario(WITH_IDLE_KEYS)
    for key in ("collection_rate", "civil_accrual_rate"):
        assert f"idle_keys.toml, {key}: the base choi2021 does not use this key" in caplog.text
    assert "contribution_rate" not in caplog.text


@pytest.mark.parametrize("name", LIFETIMES.index)
def test_scenarios_and_life_tables_give_the_same_lifetime_values(name, careers):
    members = kp.simulate(careers, kp.load_scenario(STORED / "scenarios" / name)).members
    means = members[["pv_contributions_krw", "pv_benefits_krw", "irr"]].mean()
    today = {"members": len(members), **means}
    assert today == pytest.approx(LIFETIMES.loc[name].to_dict(), rel=1e-9)


def with_the_released_low_variant(scenario):
    """It took 0.25 off fertility and half off migration, over ten years. That is now corrected."""
    fund = scenario.fund
    weights = {scenario.first_projected_year + step: min((step + 1) / 10, 1) for step in range(30)}
    return scenario.reform(
        "as released",
        population="medium",
        fertility={year: float(fund.fertility.at(year)) - 0.25 * w for year, w in weights.items()},
        net_migration={
            year: float(fund.net_migration.at(year)) * (1 - w / 2) for year, w in weights.items()
        },
    )


@pytest.mark.parametrize("name", PROJECTIONS.index)
def test_scenarios_and_their_tables_give_the_same_projections(name):
    expected = PROJECTIONS.loc[name]
    scenario = kp.load_scenario(STORED / "scenarios" / name)
    if scenario.fund.population == "low":
        scenario = with_the_released_low_variant(scenario)
    last_year = kp.project_fund(scenario, until=int(expected["year"])).yearly.iloc[-1]
    assert last_year[expected.index].to_dict() == pytest.approx(expected.to_dict(), rel=1e-9)


@pytest.mark.parametrize(("released", "name"), [("current", "law2026"), ("pre2025", "law2024")])
def test_a_dated_base_gives_the_numbers_of_the_released_name(released, name, careers):
    expected = BUILT_IN.loc[released].to_dict()
    members = kp.simulate(careers, name).members
    means = members[["pv_contributions_krw", "pv_benefits_krw", "irr"]].mean()
    last_year = kp.project_fund(name, until=int(expected["year"])).yearly.iloc[-1]
    today = {"members": len(members), **means, **last_year}
    assert {figure: today[figure] for figure in expected} == pytest.approx(expected, rel=1e-9)


def test_careers_open_whole(careers):
    assert_same_table(careers.to_frame(), pd.read_parquet(STORED / "fit/careers.parquet"))


def test_a_synthesized_register_gives_the_same_fit():
    fit = kp.fit_careers(kp.read_register(STORED / "register.parquet"))
    assert_same_table(fit.coefficients, pd.read_csv(STORED / "fit/coefficients.csv"))
    assert_same_table(fit.careers.to_frame(), pd.read_parquet(STORED / "fit/careers.parquet"))


def test_a_mapping_reads_the_same_register():
    register = kp.read_register(STORED / "mapped.xlsx", mapping=STORED / "mapping.toml")
    rows = register.to_frame()
    assert (len(register), register.window) == (39, (1988, 2015))
    assert rows["sex"].value_counts().to_dict() == {"male": 541, "female": 263}
    assert (rows["months_paid"].sum(), rows["weight"].sum()) == (3806, 804)
    assert rows["monthly_income"].sum() == pytest.approx(515_083_000, rel=1e-12)


@pytest.mark.parametrize("path", DEFINITIONS, ids=lambda path: path.name)
def test_every_key_of_a_definition_is_read(path):
    read = json.loads(msgspec.json.encode(load_definition(path).file))
    for key, value in content(path).items():
        assert read[key] == (read[key] | value if isinstance(value, dict) else value)


@pytest.mark.parametrize(("name", "people"), [("register", 39), ("careers", 120), ("fund", 300)])
def test_a_definition_finds_its_people(name, people):
    assert len(load_definition(STORED / f"reports/{name}.toml").careers()) == people


@pytest.mark.parametrize("folder", ["fit", "report"])
def test_a_result_folder_is_replaced_cleanly(folder, command, caplog):
    shutil.copytree(STORED / folder, "out")
    Path("out/notes.txt").write_text("The user's own", encoding="utf-8")
    arguments = survey.arguments_of("mortality stored/deaths.csv --model gompertz --out out")
    status, _, errors = command(*arguments)
    assert (status, errors, caplog.text) == (0, "", "")
    names = {path.name for path in Path("out").rglob("*")}
    assert names == {"gompertz.csv", "manifest.json", "notes.txt"}


def test_a_report_is_built_over_the_stored_one_with_the_same_cells(command):
    shutil.copytree(STORED / "report", "out")
    status, _, errors = command("report", STORED / "reports/careers.toml", "--out", "out")
    assert status == 0, errors
    assert not list(Path("out").rglob("*.kept-*"))
    assert_same_table(pd.read_csv("out/cells.csv"), pd.read_csv(STORED / "report/cells.csv"))


def test_checking_a_stored_report_says_briefly_what_differs(command):
    shutil.copytree(STORED / "report", "out")
    status, out, _ = command("report", STORED / "reports/careers.toml", "--out", "out", "--check")
    lines = out.splitlines()
    assert status == 1
    assert "report.html: missing" in lines
    assert any("list different settings of a scenario" in line for line in lines)
    assert not [line for line in lines if line.startswith("cells.csv") and "lines differ" in line]
    # Other package versions take a line each, up to a limit.
    assert len(lines) <= 25, out
