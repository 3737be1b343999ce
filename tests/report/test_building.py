import hashlib
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from kpension.report import definition
from kpension.report.definition import load_definition
from tests.support.made_up import steady_career
from tests.support.reports import DEFINITION, files_below

pytestmark = pytest.mark.xdist_group("report")


def test_a_build_in_another_process_and_folder_has_the_same_bytes(project, tmp_path):
    arguments = ["report", project / "report.toml", "--out", "again", "--workers", "1"]
    subprocess.run([sys.executable, "-m", "kpension", *arguments], cwd=tmp_path, check=True)
    assert files_below(tmp_path / "again") == files_below(project / "out")


@pytest.mark.images
def test_check_says_what_differs_and_changes_nothing(project, command):
    shutil.copytree(project / "out", "out")
    cells = Path("out/cells.csv")
    cells.write_bytes(cells.read_bytes().replace(b"choi2021,1948", b"choi2021,1848", 1))
    Path("out/charts/sweep.png").unlink()
    spoiled = files_below(Path("out"))
    status, out, _ = command("report", project / "report.toml", "--out", "out", "--check")
    assert status == 1
    assert out.splitlines() == [
        "cells.csv: 1개 행이 다릅니다. 2행: 이전 '1848', 지금 '1948'",
        "charts/sweep.png: 파일이 없습니다",
    ]
    assert files_below(Path("out")) == spoiled


def test_every_chart_and_table_has_its_files(project):
    names, page = (
        set(files_below(project / "out")),
        (project / "out/report.html").read_text("utf-8"),
    )
    charts = {name[:-4] for name in names if name.startswith("charts/")}
    tables = [name for name in names if name.startswith("tables/")]
    assert {f"{chart}.{kind}" for chart in charts for kind in ("svg", "png")} <= names
    assert (len(charts), len(tables)) == (page.count("<img "), page.count("<table>"))
    assert len(openpyxl.load_workbook(project / "out/tables.xlsx").sheetnames) == len(tables) + 1


def test_a_korean_table_is_the_cells_in_tens_of_thousands_of_won(project):
    cells = pd.read_csv(project / "out/cells.csv").query("scenario == 'choi2021' and quintile == 5")
    table = pd.read_csv(project / "out/tables/0_choi2021-net_transfer_krw.csv")
    assert list(table["5분위"]) == pytest.approx(list(cells["net_transfer_krw"] / 10_000))
    assert table["unit"][0].startswith("만원")


def test_the_findings_are_those_of_the_cells(project):
    cells = pd.read_csv(project / "out/cells.csv").query("scenario != 'choi2021'")
    ratio = cells.set_index(["birth_year", "quintile"])["benefit_cost_ratio"]
    sentence = f"1990년생의 수익비는 1분위 {ratio[1990, 1]:.2f}배, 5분위 {ratio[1990, 5]:.2f}배"
    page = (project / "out/report.html").read_text("utf-8")
    assert sentence in page
    assert re.search("평균 순이전이 [^<]+ 줄어들고[^<]+모두 손해를 본다", page)


def test_the_manifest_has_all_that_is_needed_to_build_again(project):
    manifest = json.loads((project / "out/manifest.json").read_bytes())
    hashes = {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in project.glob("*.*")
    }
    assert manifest["data"]["sha256"] == hashes.pop("register.csv")
    assert {entry["name"]: entry["sha256"] for entry in manifest["inputs"]} == hashes
    assert (manifest["options"]["seed"], "matplotlib" in manifest["versions"]) == (3, True)
    assert manifest["scenarios"][1]["law"]["contribution_rate"]["2020"] == 0.13


def test_a_users_text_is_inert_and_stays_in_the_folder(project):
    assert {path.name for path in project.iterdir() if path.is_dir()} == {"out"}
    for name, content in files_below(project / "out").items():
        assert re.fullmatch(r"(tables/|charts/)?[\w-]+\.\w+", name)
        if name.endswith(".csv"):
            assert not re.search(r'(^|,)"?=', content.decode("utf-8-sig"), re.MULTILINE)
    book = openpyxl.load_workbook(project / "out/tables.xlsx")
    kinds = {c.data_type for sheet in book for row in sheet for c in row if "=1+1" in str(c.value)}
    assert kinds == {"s"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seed", "sed", "bad.toml: unknown key 'sed'; the nearest valid key is 'seed'"),
        ('"ko"', '"kr"', "bad.toml, language: 'kr' is not one of en, ko"),
        ("hostile.toml", "gone.toml", "bad.toml, scenarios: 'gone.toml' is neither"),
        ("hostile.toml", "choi2021", "bad.toml, scenarios: 2 scenarios have the name"),
        ("register.csv", "gone.csv", "gone.csv: no such file"),
        ("min_years = 1", "people = 9", "give register or people, not both"),
        ("1990", "1890", "bad.toml, cohort: birth year 1890: nobody valued"),
        ("earnings_weight", "weight", "bad.toml, [sweep]: sweep: unknown key 'weight'"),
        ("draws = 3", "draws = 1", "bad.toml, [bootstrap], draws: expected"),
        ("seed = 3", "person = { id = 999 }", "no person 999 is among the members"),
        ("seed = 3", 'financed_by = "both"', "financed_by: choi2021: the base choi2021 has no"),
        ("seed = 3", 'financed_by = "tax"', "financed_by: 'tax' is not one of"),
        ("seed = 3", "format_version = 9", "upgrade kpension"),
        ("seed = 3", 'study = "choi2021"', "give either scenarios"),
    ],
)
def test_a_bad_definition_is_refused_and_writes_nothing(old, new, message, project, command):
    for name in ("register.csv", "hostile.toml"):
        shutil.copy(project / name, name)
    Path("bad.toml").write_text(DEFINITION.replace(old, new), encoding="utf-8")
    status, _, errors = command("report", "bad.toml", "--lang", "en")
    assert status == 2
    assert message in errors
    assert not Path("output").exists()


def test_the_shipped_definitions_load():
    shipped = {
        p.stem: load_definition(p) for p in (Path(__file__).parents[2] / "reports").glob("*.toml")
    }
    assert shipped["choi2021"].file.study == "choi2021"
    assert len(shipped["reforms"].scenarios) > 2


@pytest.mark.parametrize(
    ("text", "is_korea"),
    [
        ('scenarios = ["pre2025", "law2026"]\nseed = 3\nbootstrap = { draws = 2 }', True),
        ('scenarios = ["age_68"]', True),
        ('scenarios = ["law2026", "current"]', False),
        ('scenarios = ["current"]\ndata = { people = 300 }', False),
        ('scenarios = ["current"]\nperson = { id = 265 }', False),
        ('study = "choi2021"', False),
    ],
)
def test_a_definition_takes_the_people_of_its_first_base(text, is_korea, tmp_path, monkeypatch):
    monkeypatch.setattr(definition, "korean_careers", lambda: "korea")
    monkeypatch.setattr(definition, "sample_careers", lambda **_: "sample")
    (tmp_path / "report.toml").write_text(text, encoding="utf-8")
    assert load_definition(tmp_path / "report.toml").careers() == (
        "korea" if is_korea else "sample"
    )


def test_nothing_tells_of_a_blank_cell(command):
    incomes = [0.4, 0.5, 0.7, 0.8, 1.0, 1.1, 1.3, 1.4, 9.0]
    people = [steady_career(f"{born}-{i}", born, i) for born in (2000, 2001) for i in incomes]
    pd.concat([*people, steady_career("tenth", 2001, 8.0)]).to_csv("careers.csv", index=False)
    text = (
        'scenarios = ["choi2021", "rate_11"]\ndata = { careers = "careers.csv", min_cell_size = 2 }'
    )
    Path("few.toml").write_text(text, encoding="utf-8")
    _, findings, _ = command("report", "few.toml", "--out", "out")
    assert "1 in all, are left blank" in findings
    assert "every cohort" not in findings and "born in 2000" not in findings
    effects = pd.read_csv("out/changes.csv").groupby("birth_year")["fiscal_effect"].count()
    assert (effects[2000], effects[2001] > 0) == (0, True)

    Path("few.toml").write_text(f"person = {{ id = 'tenth' }}\n{text}", encoding="utf-8")
    assert "min_cell_size forbids" in command("report", "few.toml", "--lang", "en")[2]
    command(
        "run",
        "choi2021",
        "--careers",
        "careers.csv",
        "--min-cell-size",
        3,
        "--no-members",
        "--out",
        "out",
    )
    assert set(files_below(Path("out"))) == {"cells.csv", "report.html", "manifest.json"}
