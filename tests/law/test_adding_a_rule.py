"""The recipe of docs/architecture.md, followed in a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kpension

RECIPE = (Path(__file__).parents[2] / "docs/architecture.md").read_text("utf-8")
USE = """
import json
from pathlib import Path

import kpension as kp
from kpension.cli import main
from tests.support.made_up import steady_career

Path("reform.toml").write_text('base = "law2026"\\nlaw.b_value_limit = { 2040 = 1.2 }')
careers = kp.read_careers(steady_career(1, 2020, 1.5))
careers.to_frame().to_csv("careers.csv", index=False)
try:
    kp.load_scenario("law2026").reform("x", b_value_limit=0.1)
except kp.InputError as error:
    refusal = str(error)
answers = {
    "words": kp.load_scenario("reform.toml").describe(lang="ko"),
    "refusal": refusal,
    "cohort": kp.simulate(careers, "reform.toml").members["replacement_rate"].item(),
    "members": [
        kp.member_pension(born, "law2026", "reform.toml", monthly_income=6e6, years=20)
        .steps["earned"].diff().iloc[1]
        for born in ("1970-01", "1990-01")
    ],
}
Path("answers.json").write_text(json.dumps(answers))
main(["run", "reform.toml", "--careers", "careers.csv", "--out", "out"])
"""


def test_a_rule_added_in_data_is_a_key_with_no_other_wiring(tmp_path):
    package = shutil.copytree(Path(kpension.__file__).parent, tmp_path / "kpension")
    data, change = re.findall(r"^```(?:ini|diff)\n(.*?)^```", RECIPE, re.DOTALL | re.MULTILINE)
    with (package / "law/national/b_value.toml").open("a", encoding="utf-8") as file:
        file.write(f"\n{data}")
    old, new = ("".join(re.findall(rf"^\{sign}(.*\n)", change, re.MULTILINE)) for sign in "-+")
    source = package / "law/national/b_value.py"
    source.write_text(source.read_text("utf-8").replace(old, new), "utf-8")

    paths = os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])])
    environment = os.environ | {"PYTHONPATH": paths}
    subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, env=environment, check=True)

    answers = json.loads((tmp_path / "answers.json").read_text())
    assert answers["words"] == "B값 상한: 2040년부터 1.2 (기존 무한대)"
    assert "outside the range 0.5 to inf" in answers["refusal"]
    assert answers["cohort"] == pytest.approx(0.43 * (1 + 1.2) / 2 / 1.5)
    assert answers["members"] == pytest.approx([0, 0.43 * 20 / 40 * (1.2 * 3_193_511 - 6e6) / 2])
    [scenario] = json.loads((tmp_path / "out/manifest.json").read_text())["scenarios"]
    assert scenario["law"]["b_value_limit"] == {"1988": "inf", "2040": 1.2}
