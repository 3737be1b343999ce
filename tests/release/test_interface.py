"""All that the release offered still exists. The expected values are in interface.toml."""

import inspect
from importlib.util import find_spec
from pathlib import Path

import pytest

import kpension as kp
from kpension.panel.reading.mapping import load_mapping
from kpension.scenario.keys import KEYS
from tests.release import survey
from tests.release.survey import RELEASED

pytestmark = pytest.mark.xdist_group("release")
BY_POSITION = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
CATCH_ALL = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


@pytest.fixture(scope="module", autouse=True)
def few_built_in_people():
    """Names and columns do not depend on how many there are."""
    people = kp.korean_careers(people=1000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("kpension.population.korea.people._usual_people", lambda: people)
        yield


@pytest.fixture(scope="module")
def examples():
    return survey.examples()


def lacking(released, today):
    return [entry for entry in released if entry not in today]


def broken_calls(released_text, function):
    """Why a call that fitted the released signature would now fail, or mean something else."""
    released = inspect.signature(eval(f"lambda {released_text[1:-1]}: None")).parameters
    today = inspect.signature(function).parameters
    faults = []
    for position, old in enumerate(released.values()):
        new = today.get(old.name)
        if old.kind in CATCH_ALL:
            kinds = [parameter.kind for parameter in today.values()]
            # Arguments by position must reach *scenarios from the same place on.
            places = kinds[position : position + 1] if old.kind == old.VAR_POSITIONAL else kinds
            if old.kind not in places:
                faults.append(f"{old} is gone or has moved")
        elif new is None:
            faults.append(f"{old.name} is gone")
        elif new.kind not in (old.kind, new.POSITIONAL_OR_KEYWORD):
            faults.append(f"{old.name} is now {new.kind.description}")
        elif old.kind in BY_POSITION and list(today).index(old.name) != position:
            faults.append(f"{old.name} has moved")
        elif old.default is not old.empty and new.default != old.default:
            faults.append(f"{old.name} has another default")
    for new in today.values():
        if new.name not in released and new.default is new.empty and new.kind not in CATCH_ALL:
            faults.append(f"{new.name} is new and required")
    return faults


@pytest.mark.parametrize(
    ("function", "faults"),
    [
        (lambda a, b=1, *more, c=2, d=3: None, []),
        (lambda a, b=1, *more: None, ["c is gone"]),
        (lambda a, b=1, *more, c=3: None, ["c has another default"]),
        (lambda a, b=1, *more, c=2, d: None, ["d is new and required"]),
        (lambda a, b=1, d=3, *more, c=2: None, ["*more is gone or has moved"]),
        (lambda b=1, a=0, *more, c=2: None, ["a has moved", "b has moved"]),
        (lambda a, /, b=1, *more, c=2: None, ["a is now positional-only"]),
    ],
)
def test_a_broken_signature_would_be_noticed(function, faults):
    assert broken_calls("(a, b=1, *more, c=2)", function) == faults


def test_names():
    assert not lacking(RELEASED["names"], kp.__all__)
    assert not [name for name in RELEASED["names"] if not hasattr(kp, name)]
    assert issubclass(kp.InputError, ValueError)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_arguments(name):
    assert not broken_calls(RELEASED["signatures"][name], survey.public(name))


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_attributes(name, examples):
    assert isinstance(examples[name], survey.public(name))
    assert not [part for part in RELEASED["attributes"][name] if not hasattr(examples[name], part)]


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_commands_and_flags(name):
    released = RELEASED["commands"][name]
    today = survey.command_line(name)
    still_required = [entry for entry in today if entry.endswith("(required)")]
    assert not lacking(still_required, released)
    # What took one value may now take several, and what was required may be optional.
    offered = [*today, *(entry.replace("...", "") for entry in today)]
    assert not lacking(released, [*offered, *(f"{entry} (required)" for entry in offered)])
    arguments = [entry for entry in released if not entry.startswith("--")]
    assert len([entry for entry in today if not entry.startswith("--")]) == len(arguments)


@pytest.mark.parametrize("place", RELEASED["choices"])
def test_the_words_of_flags(place):
    assert not lacking(RELEASED["choices"][place], survey.choices(place))


@pytest.mark.parametrize("name", RELEASED["modules"])
def test_module_commands(name):
    """They write over the package's own data, so they are not run here."""
    source = Path(find_spec(name).origin).read_text("utf-8")
    assert 'if __name__ == "__main__":' in source


def test_built_in_scenarios():
    for name in RELEASED["scenarios"]:
        assert isinstance(kp.load_scenario(name), kp.Scenario)


def test_scenario_keys_keep_their_tables():
    tables = {table: keys for table, keys in RELEASED["scenario_keys"].items() if table != "top"}
    released = {key: table for table, keys in tables.items() for key in keys}
    assert {key: KEYS[key].table for key in released} == released


@pytest.mark.parametrize("key", RELEASED["scenario_words"])
def test_the_words_of_scenario_keys(key):
    bases = {"mode": "kihasa2001", "scheme_mortality": "kdi2016"}
    base = kp.load_scenario(bases.get(key, "current"))
    for word in RELEASED["scenario_words"][key]:
        assert base.reform("a word", **{key: word}).setting(key) == word


def test_the_fields_and_codes_of_mappings():
    columns = {field: f"my {field}" for field in RELEASED["mapping_keys"]["columns"]}
    codes = {
        field: {meaning: [f"my {meaning}"] for meaning in meanings}
        for field, meanings in RELEASED["mapping_codes"].items()
    }
    mapping = load_mapping({"columns": columns, "codes": codes})
    assert [mapping.names.field(name) for name in columns.values()] == list(columns)
    assert not lacking(codes, mapping.codes)


@pytest.mark.parametrize("expression", RELEASED["tables"])
def test_columns_of_tables(expression, examples):
    table = eval(expression, examples)
    assert not lacking(RELEASED["tables"][expression], survey.columns_of(table))


@pytest.mark.parametrize("line", RELEASED["files"])
def test_written_files_and_their_columns(line, command, monkeypatch, small_sample):
    # Fewer people and an empty workbook keep this quick.
    monkeypatch.setattr("kpension.report.building.workbook", lambda _: b"")
    monkeypatch.setattr(kp, "sample_careers", lambda: small_sample, raising=False)
    status, _, errors = command(*survey.arguments_of(line), "--out", "out")
    assert status == 0, errors
    today = survey.written(Path("out"))
    assert not lacking(RELEASED["files"][line], today)
    for name, columns in RELEASED["files"][line].items():
        assert not lacking(columns, today[name]), name
