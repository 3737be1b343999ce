"""What the product offers its users. Run on the release, it wrote interface.toml."""

import inspect
import re
import tomllib
from pathlib import Path
from typing import Literal, get_args, get_origin

import pandas as pd
import typer

import kpension as kp
from kpension.cli import app

STORED = Path(__file__).parent / "stored"
RELEASED = tomllib.loads(Path(__file__).with_name("interface.toml").read_text("utf-8"))


def public(dotted_name):
    member = kp
    for name in dotted_name.split("."):
        member = getattr(member, name)
    return member


def signature_text(function):
    """Such as "(source, *, window=None)"."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def command_line(name):
    """Each argument and flag of a command, such as "--seed = 0" or "--spouse (switch)"."""
    program = typer.main.get_command(app)
    command = program if name == "kpension" else program.commands[name]
    entries = []
    for parameter in command.params:
        default = parameter.default
        if getattr(parameter, "is_flag", False):
            usage = " (switch)"
        elif parameter.required:
            usage = " (required)"
        elif default is None:
            usage = ""
        else:
            usage = f" = {default.as_posix() if isinstance(default, Path) else default}"
        if parameter.multiple or parameter.nargs == -1:
            usage = f"...{usage}"
        entries += [f"{spelling}{usage}" for spelling in parameter.opts]
    return entries


def choices(place):
    """The words that a flag such as "fit --engine" takes, if it lists them."""
    name, flag = place.split()
    command = typer.main.get_command(app).commands[name]
    [parameter] = [parameter for parameter in command.params if flag in parameter.opts]
    return _literals(inspect.signature(command.callback).parameters[parameter.name].annotation)


def _literals(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for inner in get_args(annotation) for word in _literals(inner)]


def examples():
    """An object of each public class, and what else the expressions of interface.toml name."""
    register = kp.read_register(STORED / "register.parquet")
    fit = kp.fit_careers(register)
    study = kp.load_scenario("choi2021")
    today = kp.load_scenario("current")
    deaths = kp.read_mortality(STORED / "deaths.csv")
    mortality_fit = kp.fit_mortality(deaths, "cbd", sex="male", ages=(60, 99))
    records = []

    def formula(members):
        records.append(members)
        return members.statutory_pension

    kp.simulate(fit.careers, study.reform("own formula", formula=formula))
    return {
        "kp": kp,
        "careers": fit.careers,
        "study": study,
        "reform": kp.load_scenario("rate_11"),
        "today": today,
        "deaths": deaths,
        "Register": register,
        "CareerFit": fit,
        "Careers": fit.careers,
        "Scenario": study,
        "ServiceRecords": records[0],
        "Result": kp.simulate(fit.careers, study),
        "FundResult": kp.project_fund(today),
        "FundPaths": kp.simulate_fund(today, paths=2, until=2035),
        "MemberPension": kp.member_pension("1975-03", monthly_income=3_000_000, years=25),
        "MortalityData": deaths,
        "MortalityFit": mortality_fit,
        "DeathRates": mortality_fit.forecast(2100, paths=5),
        "GompertzFit": kp.fit_gompertz(STORED / "deaths.csv"),
    }


def columns_of(table):
    """With the names of its index first."""
    return [str(name) for name in (*table.index.names, *table.columns) if name is not None]


def written(folder):
    """The columns of each table that a command wrote. Its other files have none."""
    files = {}
    for path in sorted(folder.glob("*.*")):
        if path.suffix == ".csv":
            files[path.name] = list(pd.read_csv(path, nrows=0, encoding="utf-8-sig"))
        else:
            files[path.name] = list(pd.read_parquet(path)) if path.suffix == ".parquet" else []
    return files


def arguments_of(line):
    """A word that starts with "stored/" is one of the stored files."""
    return [re.sub("^stored(?=/)", lambda _: str(STORED), word) for word in line.split()]
