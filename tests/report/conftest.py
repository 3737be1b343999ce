import pytest

from tests.support.made_up import register_rows, saved
from tests.support.reports import DEFINITION, build


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """A folder with a definition, its register, a scenario with a hostile name, and one build."""
    folder = tmp_path_factory.mktemp("project")
    saved(register_rows(people=300), folder / "register.csv")
    (folder / "report.toml").write_text(DEFINITION, encoding="utf-8")
    (folder / "hostile.toml").write_text(
        'name = "=1+1 <script>alert(1)</script> ../../$x^$"\nbase = "rate_13"\n'
        'description = "<img src=x onerror=alert(2)>"',
        encoding="utf-8",
    )
    assert build(folder / "report.toml", "--out", folder / "out") == 0
    return folder
