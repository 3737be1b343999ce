"""A report's definition: the TOML file that names its data, scenarios, seed and language."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import msgspec

from kpension.experiments.grids import StartYear, points_of
from kpension.experiments.resampling import Draws
from kpension.files.arguments import Level, Seed, Year, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import path_beside, read_toml, reject_newer_format, to_record
from kpension.fund.models import ProjectedYear
from kpension.fund.people.pension_adequacy import Line
from kpension.fund.people.snapshots import SnapshotYear
from kpension.lifetime.scope import ScopeOptions
from kpension.panel.careers import Careers
from kpension.panel.fitting.career_fit import Model, fit_careers
from kpension.panel.reading.careers_file import read_careers
from kpension.panel.reading.register_file import MissingYears, read_register
from kpension.panel.synthetic import SAMPLE_PEOPLE, SAMPLE_SEED
from kpension.panel.synthetic.sample import People, sample_careers
from kpension.population.korea.people import korean_careers
from kpension.report.defaults import takes_koreas_people
from kpension.report.finances import FundOptions, PathsIfAny
from kpension.scenario.financing import Way
from kpension.scenario.languages import Bilingual, Language
from kpension.scenario.loading import scenarios_together
from kpension.scenario.scenario import Scenario
from kpension.studies import Study

FORMAT_VERSION = 1
# The keys of [data] that each source of people takes, beside its own and those of the scope.
_READING = {
    "register": ("mapping", "window", "missing_years", "drop_invalid", "model"),
    "careers": ("mapping", "drop_invalid"),
    "people": (),
}
_OF_CAREERS = ("cohort", "sweep", "bootstrap", "person", "adequacy")
_OF_STUDIES = ("people", "life_tables")


class Data(msgspec.Struct):
    register: str | None = None
    model: Model = "fixed_effects"
    careers: str | None = None
    people: int = SAMPLE_PEOPLE
    life_tables: str | None = None
    mapping: str | None = None
    window: tuple[int, int] | None = None
    missing_years: MissingYears = "unpaid"
    drop_invalid: bool = False
    extend_from: int | None = None
    min_years: float | None = None
    min_cell_size: int = 0


class Sweep(msgspec.Struct):
    grid: dict[str, list[Any]]
    start: int | None = None


class Bootstrap(msgspec.Struct):
    draws: int = 200
    level: float = 0.95
    sampling_weights: bool = False


class Person(msgspec.Struct):
    id: int | str
    birth_year: int | None = None


class Adequacy(msgspec.Struct):
    line: float | None = None
    years: list[int] | None = None


class DefinitionFile(msgspec.Struct):
    format_version: int = FORMAT_VERSION
    title: str | Bilingual = ""
    language: Language = "en"
    seed: Annotated[int, msgspec.Meta(ge=0)] = SAMPLE_SEED
    study: Study | list[Study] | None = None
    scenarios: list[str] = []
    financed_by: Way | None = None
    cohort: int | None = None
    data: Data = msgspec.field(default_factory=Data)
    sweep: Sweep | None = None
    bootstrap: Bootstrap | None = None
    person: Person | None = None
    fund: FundOptions | None = None
    adequacy: Adequacy | None = None


_TABLES: dict[str, type[msgspec.Struct]] = {
    "data": Data,
    "sweep": Sweep,
    "bootstrap": Bootstrap,
    "person": Person,
    "fund": FundOptions,
    "adequacy": Adequacy,
}
# The ranges of the functions that will take these numbers, by table and key.
_RANGES: dict[str, dict[str, Any]] = {
    "data": {"people": People, **ScopeOptions.__annotations__},
    "sweep": {"start": StartYear},
    "bootstrap": {"draws": Draws, "level": Level},
    "person": {"birth_year": Year},
    "fund": {"until": ProjectedYear, "paths": PathsIfAny},
    "adequacy": {"line": Line, "years": Sequence[SnapshotYear]},
}


@dataclass(frozen=True)
class Definition:
    """Paths inside it are relative to its own."""

    path: Path
    content: dict[str, Any]
    file: DefinitionFile
    scenarios: list[Scenario]

    @property
    def scope(self) -> ScopeOptions:
        data = self.file.data
        return ScopeOptions(
            extend_from=data.extend_from, min_years=data.min_years, min_cell_size=data.min_cell_size
        )

    @property
    def mapping(self) -> Path | None:
        return self._data_file("mapping") if self.file.data.mapping else None

    @property
    def studies(self) -> list[Study]:
        return [self.file.study] if isinstance(self.file.study, str) else self.file.study or []

    @property
    def life_tables(self) -> Path | None:
        return self._data_file("life_tables") if self.file.data.life_tables else None

    def careers(self) -> Careers:
        data = self.file.data
        options: dict[str, Any] = {"mapping": self.mapping, "drop_invalid": data.drop_invalid}
        if data.careers is not None:
            return read_careers(self._data_file("careers"), **options)
        if data.register is None and self._takes_koreas_people:
            return korean_careers()
        if data.register is None:
            return sample_careers(people=data.people, seed=self.file.seed)
        options |= {"window": data.window, "missing_years": data.missing_years}
        register = read_register(self._data_file("register"), **options)
        return fit_careers(register, model=data.model, seed=self.file.seed).careers

    @property
    def _takes_koreas_people(self) -> bool:
        """A size or a person's id is the sample's, as it has been since the first format."""
        names_the_sample = "people" in self.content.get("data", {}) or self.file.person
        if names_the_sample or not self.scenarios:
            return False
        return takes_koreas_people(self.scenarios[0])

    def _data_file(self, key: str) -> Path:
        return path_beside(self.path, getattr(self.file.data, key), f"{self.path}, [data], {key}")


def language_of(path: Path) -> Language:
    """Read before the rest is checked, so that the definition's errors are in its language."""
    return "ko" if read_toml(path).get("language") == "ko" else "en"


def load_definition(path: Path) -> Definition:
    content = read_toml(path)
    reject_newer_format(content, FORMAT_VERSION, str(path))
    for table, kind in _TABLES.items():
        if isinstance(content.get(table), dict):
            to_record(content[table], kind, f"{path}, [{table}]")
    file = to_record(content, DefinitionFile, str(path))
    _reject_idle_keys(content, path)
    _check_ranges(content, file, path)
    scenarios = scenarios_together(file.scenarios, path)
    for scenario in (scenario for scenario in scenarios if not scenario.values_careers):
        for key in (key for key in ("data", *_OF_CAREERS) if key in content):
            raise InputError(
                message(
                    "{path}, {key}: {name} values no careers, so it has no use",
                    path=path,
                    key=key,
                    name=scenario.name,
                )
            )
    return Definition(path, content, file, scenarios)


def _check_ranges(content: dict[str, Any], file: DefinitionFile, path: Path) -> None:
    """Before any work, so that a long report does not find out at its end."""
    accepted(f"{path}, seed", file.seed, Seed)
    accepted(f"{path}, cohort", file.cohort, Year | None)
    for table, ranges in _RANGES.items():
        for key, value in content.get(table, {}).items():
            accepted(f"{path}, [{table}], {key}", value, ranges.get(key, Any))
    if file.sweep:
        try:
            points_of(file.sweep.grid)
        except InputError as error:
            raise InputError(message("{path}, {error}", path=path, error=error)) from None


def _reject_idle_keys(content: dict[str, Any], path: Path) -> None:
    data = content.get("data", {})
    if bool(content.get("study")) == bool(content.get("scenarios")):
        raise InputError(
            message('{path}: give either scenarios = ["choi2021", ...] or a study', path=path)
        )
    if "study" in content:
        for key in (*content, *data):
            if key in (*_OF_CAREERS, "fund", "financed_by", *data) and key not in _OF_STUDIES:
                raise InputError(
                    message(
                        "{path}, {key}: a study runs as it was published, without this",
                        path=path,
                        key=key,
                    )
                )
    elif "life_tables" in data:
        raise InputError(
            message(
                "{path}, life_tables: this is for a study; a scenario has its life_table", path=path
            )
        )
    if "person" in content and data.get("min_cell_size", 0) > 1:
        raise InputError(
            message(
                "{path}, [person]: this shows one member, which min_cell_size forbids", path=path
            )
        )
    if "adequacy" in content and data.get("min_cell_size", 0) > 1:
        raise InputError(
            message(
                "{path}, [adequacy]: this blanks no small group, as min_cell_size asks", path=path
            )
        )
    sources = [source for source in _READING if source in data] or ["people"]
    if len(sources) > 1:
        raise InputError(
            message(
                "{path}, [data]: give {first} or {second}, not both",
                path=path,
                first=sources[0],
                second=sources[1],
            )
        )
    for key in _READING["register"]:
        if key in data and key not in _READING[sources[0]]:
            raise InputError(
                message("{path}, [data]: {key} applies only to a register", path=path, key=key)
            )
