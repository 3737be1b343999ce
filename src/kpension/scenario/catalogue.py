"""The names of the built-in scenarios, and what each reform says."""

from functools import cache
from pathlib import Path
from typing import Any

from kpension.files.settings import read_toml
from kpension.scenario.bases import BASES

REFORMS = Path(__file__).parent / "reforms"


@cache
def base_names() -> tuple[str, ...]:
    """Of the built-in bases."""
    return tuple(sorted(path.stem for path in BASES.glob("*.toml")))


@cache
def reforms() -> dict[str, dict[str, Any]]:
    """A study's scenario whose name is taken has its base in front, as in nabo2019/rate_10."""
    contents = {path.stem: read_toml(path) for path in sorted(REFORMS.glob("*.toml"))}
    for path in sorted((REFORMS / "studies").glob("*.toml")):
        for name, content in read_toml(path).items():
            usual = {"name": name, "base": path.stem, "description": content["label"]["en"]}
            unique_name = f"{path.stem}/{name}" if name in contents else name
            contents[unique_name] = usual | content
    return contents


def reforms_of(study: str) -> list[str]:
    """The names of one study's own scenarios."""
    return list(read_toml(REFORMS / "studies" / f"{study}.toml"))


def root_of(name: str) -> str:
    """The base behind a built-in reform, and behind any that it builds on."""
    return root_of(reforms()[name]["base"]) if name in reforms() else name


def built_in() -> list[str]:
    """The names of all bases and reforms."""
    return [*base_names(), *reforms()]


def reform_named(name: str, base: str | None = None) -> dict[str, Any] | None:
    """That of `base`, where the name is also another's."""
    study, _, own = name.rpartition("/")
    for key in (f"{study or base}/{own}", own):
        if key in reforms() and study in ("", reforms()[key]["base"]):
            return reforms()[key]
    return None
