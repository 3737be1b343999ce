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
from kpension.files.messages import message

if TYPE_CHECKING:
    from kpension.lifetime.scope import ScopeOptions

DEFAULT_SCENARIO = "current"
# With no arguments, the 2025 reform is shown against the law before it.
DEFAULT_COMPARISON = ("pre2025", DEFAULT_SCENARIO)
# Of two studies' reforms with one name, a projection takes this one's.
FUND_STUDY = "nabo2019"

Out = Annotated[Path, Option(metavar="DIR", help="The folder to write to.")]
Lang = Annotated[
    Literal["en", "ko"],
    Option(metavar="LANG", help="The language of the terminal and of any report."),
]
NoMembers = Annotated[
    bool, Option("--no-members", help="Write no file that lists people one by one.")
]
Model = Annotated[
    Literal["fixed_effects", "dynamic"],
    Option(
        metavar="MODEL",
        help="How a register becomes careers. fixed_effects fits the curves of Choi (2021), "
        "and dynamic keeps the observed years and draws the rest.",
    ),
]
ModelSeed = Annotated[
    int, Option(metavar="N", help="The seed of the random draws of --model dynamic.")
]
Until = Annotated[
    int | None,
    Option(metavar="YEAR", help="The last year to project. By default it is the scenario's own."),
]
FinancedBy = Annotated[
    Literal["contributions", "benefits", "both"] | None,
    Option(
        metavar="WAY",
        help="What closes the gap once the fund is empty. By default the files leave it unpaid.",
    ),
]
Start = Annotated[
    int | None,
    Option(
        metavar="YEAR",
        help="The year in which the change starts. By default it is the first projected year.",
    ),
]


def reject_given(options: Mapping[str, object], cause: str) -> None:
    for name in (name for name, given in options.items() if given):
        raise kp.InputError(message("{name}: {cause}", name=name, cause=cause))


def people_of_base(scenario: "kp.Scenario") -> Callable[[], "kp.Careers"]:
    """What makes the people to value when none are given."""
    from kpension.report.defaults import takes_koreas_people

    return kp.korean_careers if takes_koreas_people(scenario) else kp.sample_careers


def span(text: str | None, option: str, example: str) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (ends := re.fullmatch(r"\s*(\d{1,9})\s*[-~:]\s*(\d{1,9})\s*", text)):
        raise kp.InputError(
            message(
                "{option}: '{text}' is not a first and a last, such as {example}",
                option=option,
                text=text,
                example=example,
            )
        )
    return int(ends[1]), int(ends[2])


@dataclass(frozen=True)
class Reading:
    mapping: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="A TOML file that gives your data's column names, codes and units."
        ),
    ] = None
    window: Annotated[
        str | None,
        Option(
            metavar="FIRST-LAST",
            help="The years that the register covers, such as 1988-2015. By default they are "
            "those in the file.",
        ),
    ] = None
    missing_years: Annotated[
        Literal["unpaid", "unknown"],
        Option(
            metavar="MEANING",
            help="What a year without a row means. It is unpaid in a register, and unknown in a "
            "survey.",
        ),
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
        Path | None,
        Option(
            metavar="FILE", help="A contribution register. By default synthetic people are used."
        ),
    ] = None
    model: Model = "fixed_effects"
    seed: ModelSeed = 0
    careers: Annotated[
        Path | None,
        Option(metavar="FILE", help="A file of finished careers, in place of a register."),
    ] = None
    extend_from: Annotated[
        int | None,
        Option(
            metavar="YEAR",
            help="Copy the careers of those born in this year to each later cohort, up to 2050.",
        ),
    ] = None
    min_years: Annotated[
        float | None,
        Option(
            metavar="YEARS",
            help="Include people who paid for at least this many years, whatever the law asks.",
        ),
    ] = None
    min_cell_size: Annotated[
        int,
        Option(
            metavar="N", help="Leave blank the results of any group with fewer people than this."
        ),
    ] = 0

    @property
    def scope(self) -> "ScopeOptions":
        names = "extend_from", "min_years", "min_cell_size"
        return cast("ScopeOptions", {name: getattr(self, name) for name in names})

    def load(self, reading: Reading, built_in: Callable[[], "kp.Careers"]) -> "kp.Careers":
        if self.register and self.careers:
            raise kp.InputError(message("give --register or --careers, not both"))
        if self.register:
            register = reading.register(self.register)
            return kp.fit_careers(register, model=self.model, seed=self.seed).careers
        if self.model != "fixed_effects" or self.seed:
            raise kp.InputError(message("--model and --seed apply only to a --register"))
        if reading.window or reading.missing_years != "unpaid":
            raise kp.InputError(message("--window and --missing-years apply only to a --register"))
        if self.careers:
            options = {"mapping": reading.mapping, "drop_invalid": reading.drop_invalid}
            return kp.read_careers(self.careers, **cast(Any, options))
        if reading != Reading():
            raise kp.InputError(
                message("--mapping and --drop-invalid need a --register or --careers")
            )
        return built_in()


@dataclass(frozen=True)
class Computing:
    workers: Annotated[
        int | None, Option(metavar="N", help="How many threads to use on this computer.")
    ] = None
    dask: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="The address of a Dask scheduler that will do the work."),
    ] = None
    scratch: Annotated[
        Path | None,
        Option(metavar="DIR", help="The folder for a large register's temporary files."),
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
