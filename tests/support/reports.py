import pytest

from kpension.cli import main

DEFINITION = """
title = "<b>개혁</b>"
language = "ko"
seed = 3
scenarios = ["choi2021", "hostile.toml"]
cohort = 1990
data = { register = "register.csv", min_years = 1 }
sweep = { grid = { earnings_weight = [0, 1] } }
bootstrap = { draws = 3 }
"""


def build(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(["report", *map(str, arguments)])
    return stop.value.code


def files_below(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
