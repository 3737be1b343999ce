"""Groups of options that several commands share."""

import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, cast

from typer import Option

import kpension as kp

if TYPE_CHECKING:
    from kpension.lifetime.scope import ScopeOptions

DEFAULT_SCENARIO = "current"
# With no arguments, the 2025 reform is shown against the law before it.
DEFAULT_COMPARISON = ("pre2025", DEFAULT_SCENARIO)
# Of two studies' reforms with one name, a projection takes this one's.
FUND_STUDY = "nabo2019"

Out = Annotated[Path, Option(metavar="DIR", help="The folder to write to.")]
Lang = Annotated[Literal["en", "ko"], Option(help="The language of report.html.")]
NoMembers = Annotated[bool, Option("--no-members", help="Leave no file that lists people.")]
Model = Annotated[
    Literal["fixed_effects", "dynamic"],
    Option(help="Fit Choi's curves to a register, or keep its years and draw the rest."),
]
ModelSeed = Annotated[int, Option(metavar="N", help="For the draws of --model dynamic.")]
Until = Annotated[
    int | None, Option(metavar="YEAR", help="The last year projected. By default, the base's own.")
]
FinancedBy = Annotated[
    Literal["contributions", "benefits", "both"] | None,
    Option(help="What closes the gap once the fund is empty. By default, it is left unpaid."),
]
Start = Annotated[
    int | None,
    Option(metavar="YEAR", help="When the change starts. By default, the first projected year."),
]


def reject_given(options: Mapping[str, object], cause: str) -> None:
    for name in (name for name, given in options.items() if given):
        raise kp.InputError(f"{name}: {cause}")


def people_of_base(scenario: "kp.Scenario") -> Callable[[], "kp.Careers"]:
    """What makes the people to value when none are given."""
    from kpension.report.defaults import takes_koreas_people

    return kp.korean_careers if takes_koreas_people(scenario) else kp.sample_careers


def span(text: str | None, option: str, example: str) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (ends := re.fullmatch(r"\s*(\d{1,9})\s*[-~:]\s*(\d{1,9})\s*", text)):
        raise kp.InputError(f"{option}: '{text}' is not a first and a last, such as {example}")
    return int(ends[1]), int(ends[2])


@dataclass(frozen=True)
class Reading:
    mapping: Annotated[
        Path | None, Option(metavar="FILE", help="A TOML file of column names, codes and units.")
    ] = None
    window: Annotated[
        str | None,
        Option(metavar="FIRST-LAST", help="The years observed. By default, the file's own."),
    ] = None
    missing_years: Annotated[
        Literal["unpaid", "unknown"],
        Option(help="A year without a row is unpaid in a register, and unknown in a survey."),
    ] = "unpaid"
    drop_invalid: Annotated[
        bool, Option("--drop-invalid", help="Set invalid rows aside, instead of stopping.")
    ] = False

    def register(self, file: Path) -> "kp.Register":
        window = span(self.window, "--window", "1988-2015")
        options: dict[str, Any] = asdict(self) | {"window": window}
        return kp.read_register(file, **options)


@dataclass(frozen=True)
class People:
    register: Annotated[
        Path | None, Option(metavar="FILE", help="A register. By default, synthetic people.")
    ] = None
    model: Model = "fixed_effects"
    seed: ModelSeed = 0
    careers: Annotated[Path | None, Option(metavar="FILE", help="Finished careers.")] = None
    extend_from: Annotated[
        int | None,
        Option(metavar="YEAR", help="Give this cohort's careers to each later one up to 2050."),
    ] = None
    min_years: Annotated[
        float | None,
        Option(metavar="YEARS", help="Include people with this many years, whatever the law asks."),
    ] = None
    min_cell_size: Annotated[int, Option(metavar="N", help="Blank cells of fewer people.")] = 0

    @property
    def scope(self) -> "ScopeOptions":
        names = "extend_from", "min_years", "min_cell_size"
        return cast("ScopeOptions", {name: getattr(self, name) for name in names})

    def load(self, reading: Reading, built_in: Callable[[], "kp.Careers"]) -> "kp.Careers":
        if self.register and self.careers:
            raise kp.InputError("give --register or --careers, not both")
        if self.register:
            register = reading.register(self.register)
            return kp.fit_careers(register, model=self.model, seed=self.seed).careers
        if self.model != "fixed_effects" or self.seed:
            raise kp.InputError("--model and --seed apply only to a --register")
        if reading.window or reading.missing_years != "unpaid":
            raise kp.InputError("--window and --missing-years apply only to a --register")
        if self.careers:
            options = {"mapping": reading.mapping, "drop_invalid": reading.drop_invalid}
            return kp.read_careers(self.careers, **cast(Any, options))
        if reading != Reading():
            raise kp.InputError("--mapping and --drop-invalid need a --register or --careers")
        return built_in()


@dataclass(frozen=True)
class Computing:
    workers: Annotated[int | None, Option(metavar="N", help="How many local threads.")] = None
    dask: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler to use.")] = None
    scratch: Annotated[
        Path | None, Option(metavar="DIR", help="Where a large register's temporary files go.")
    ] = None

    def applied(self) -> AbstractContextManager[None]:
        return kp.computing(**asdict(self))


def given_in(*groups: Any) -> dict[str, bool]:
    """Whether each option of these groups was given."""
    return {
        f"--{name.replace('_', '-')}": value != getattr(type(group)(), name)
        for group in groups
        for name, value in asdict(group).items()
    }


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows typer the fields of each dataclass parameter as options of the command's own."""
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: p.annotation for name, p in parameters.items() if is_dataclass(p.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @wraps(command)
    def flat(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in members[name]})
        command(**given)

    shown = [
        one.replace(kind=one.KEYWORD_ONLY)
        for name, parameter in parameters.items()
        for one in members.get(name, {name: parameter}).values()
    ]
    flat.__signature__ = inspect.Signature(shown)  # type: ignore[attr-defined]
    flat.__annotations__ = {one.name: one.annotation for one in shown}
    return flat
