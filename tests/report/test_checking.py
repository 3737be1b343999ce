import json

import pytest

from kpension.report.checking import differences


@pytest.fixture
def compared(tmp_path):
    def lines(stored, rebuilt):
        for folder, files in (("stored", stored), ("rebuilt", rebuilt)):
            for name, text in files.items():
                path = tmp_path / folder / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode())
        return list(differences(tmp_path / "stored", tmp_path / "rebuilt"))

    return lines


def manifest(**law):
    return {"manifest.json": json.dumps({"scenarios": [{"law": law}]})}


@pytest.mark.parametrize(
    ("rebuilt", "said"),
    [
        ("a,b\nx,0.3\ny,2\n", None),
        ("a,b\nx,0.30000000000000004\ny,2\n", "differs only in rounding"),
        (
            "a,b\nx,0.30000000000000004\ny,3\n",
            "1 of its lines differ; line 3 had '2', and now has '3'",
        ),
        ("a,b\nx,0.3\n", "1 of its lines differ; line 3 had 'y', and now has nothing"),
        ("a,b\nx,0.3\ny,\n", "1 of its lines differ; line 3 had '2', and now has ''"),
        ("a,c,b\nx,1,0.3\ny,1,2\n", "now also has the column c"),
        ("a\nx\ny\n", "no longer has the column b"),
        ("b,a\n0.3,x\n2,y\n", "differs"),
        ("", "differs"),
    ],
)
def test_a_table_is_compared_by_its_columns(compared, rebuilt, said):
    lines = compared({"cells.csv": "a,b\nx,0.3\ny,2\n"}, {"cells.csv": rebuilt})
    assert lines == ([f"cells.csv: {said}"] if said else [])


def test_many_files_that_differ_alike_share_a_line(compared):
    names = [f"charts/{number}.svg" for number in range(5)]
    assert compared(dict.fromkeys(names, "old"), dict.fromkeys(names, "new")) == [
        "charts/0.svg: differs (and likewise 4 more files in charts/)"
    ]


def test_a_changed_setting_is_not_lost_among_those_that_one_build_lacks(compared):
    new_rules = {f"rule_{number}": {"1988": 1} for number in range(50)}
    stored = manifest(statutes=["act"], contribution_rate={"1988": 0.09})
    rebuilt = manifest(**new_rules, contribution_rate={"1988": 0.09, "2030": 0.1, "2031": 0.11})
    assert compared(stored, rebuilt) == [
        "manifest.json: scenarios.0.law.contribution_rate.2030 had nothing, and now has 0.1",
        "manifest.json: the two builds list different settings of a scenario; "
        "those in both are compared",
    ]


def test_a_long_list_of_changed_settings_is_cut_short(compared):
    rules = [f"rule_{number}" for number in range(50)]
    lines = compared(manifest(**dict.fromkeys(rules, 1)), manifest(**dict.fromkeys(rules, 2)))
    assert lines[8:] == ["manifest.json: 42 more of its entries differ"]


@pytest.mark.parametrize("damaged", ["", "[]", "{"])
def test_a_damaged_manifest_just_differs(compared, damaged):
    assert compared({"manifest.json": damaged}, manifest()) == ["manifest.json: differs"]
