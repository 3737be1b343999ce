import pytest

from tests.support.explorer import exploring

# Its label must show as typed. With so few births, no contribution rate could pay the pensions.
SHRINKING = """
base = "current"
label = "<b>Few births</b>"
[law]
contribution_rate = { 2027 = 0.1425 }
[fund]
fertility = 0.3
"""


@pytest.fixture(scope="session")
def explorer(tmp_path_factory):
    """Its baselines are current, a file and pre2025."""
    folder = tmp_path_factory.mktemp("explorer")
    (folder / "few births.toml").write_text(SHRINKING, encoding="utf-8")
    with exploring(folder, "current", "few births.toml") as running:
        yield running
