"""Prints pip constraints that hold each dependency at the lowest version that we declare."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["dask"] + extras["explore"]:
    print(requirement.replace(">=", "=="))
