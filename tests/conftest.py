import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import kpension as kp
from kpension.cli import main
from kpension.report.charts.figure import StyledFigure

SHARED = Path(__file__).parents[2] / "shared" / "data"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Reference data that may not be copied into the repository."""
    if not SHARED.is_dir() and not os.environ.get("CI"):
        pytest.skip(f"the reference data is not in {SHARED}")
    return SHARED


@pytest.fixture(scope="session")
def base():
    return kp.load_scenario("choi2021")


@pytest.fixture(scope="session")
def sample():
    return kp.sample_careers()


@pytest.fixture(scope="session")
def small_sample():
    return kp.sample_careers(people=3000, seed=5)


@pytest.fixture(scope="session")
def korea():
    return kp.korean_careers()


@pytest.fixture(scope="session")
def small_korea():
    return kp.korean_careers(people=5000, seed=5)


@pytest.fixture
def few_koreans(small_korea, monkeypatch):
    """They stand in for the built-in people everywhere, which makes funds and whole lives quick."""
    monkeypatch.setattr("kpension.population.korea.people._usual_people", lambda: small_korea)
    return small_korea


@pytest.fixture
def command(capsys, tmp_path, monkeypatch, request):
    """Runs kpension in an empty folder, and gives its exit status, output and errors.

    Charts are made, but turning them into images is slow, and is left to the tests that ask.
    """
    monkeypatch.chdir(tmp_path)
    if not request.node.get_closest_marker("images"):
        monkeypatch.setattr(StyledFigure, "savefig", lambda *_, **__: None)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")) and not os.environ.get("CI"):
        pytest.skip("chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
