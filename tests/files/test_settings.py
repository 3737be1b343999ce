import pytest

from kpension.files.errors import InputError
from kpension.files.settings import path_beside, read_toml


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = " + "[" * 600 + "]" * 600, "limit of 20 levels"),
        ("a = " + "{ a = " * 600 + "1" + " }" * 600, "limit of 20 levels"),
        ("a = " + "[" * 30 + "]" * 30, "limit of 20 levels"),
        (".".join("a" * 600) + " = 1", "limit of 20 levels"),
        ("a.b = " + "9" * 400, r"a\.b: a number is beyond the limit of 100 digits"),
        ("a = " + "9" * 5000, "limit of 100 digits"),
        ("a = " + "9" * 400 + ".5", "limit of 100 digits"),
        (r'a = "C:\Users\me\register.csv"', "with /, or put it in single quotes"),
        (r'a = "D:\data\register.csv"', "with /, or put it in single quotes"),
        ('a = "data\\"\nb = 1', "with /, or put it in single quotes"),
        ("a = 13%", "0.13 for 13%"),
    ],
    ids=range(11),
)
def test_a_refusal_states_the_limit_or_the_remedy(text, cause, tmp_path):
    (tmp_path / "file.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_toml(tmp_path / "file.toml")


def test_infinity_can_still_be_written(tmp_path):
    (tmp_path / "file.toml").write_text("a = inf")
    assert read_toml(tmp_path / "file.toml") == {"a": float("inf")}


def test_a_windows_path_in_single_quotes_serves_everywhere(tmp_path):
    assert path_beside(tmp_path / "file.toml", r"data\new.csv", "") == tmp_path / "data/new.csv"


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ("fund", 'base = "current"\nfund.population = "data\\new.csv"'),
        ("fund", 'base = "data\\base.toml"'),
        ("report", 'scenarios = ["choi2021"]\ndata.register = "data\\register.csv"'),
        ("report", 'scenarios = ["data\\reform.toml"]'),
    ],
)
def test_a_backslash_that_became_an_escape_is_explained(arguments, text, command, tmp_path):
    (tmp_path / "file.toml").write_text(text)
    status, _, errors = command(arguments, "file.toml")
    assert status == 2
    assert "single quotes" in errors


def test_a_long_chain_of_scenario_files_is_refused(command, tmp_path):
    (tmp_path / "0.toml").write_text('base = "choi2021"')
    for number in range(1, 600):
        (tmp_path / f"{number}.toml").write_text(f'base = "{number - 1}.toml"')
    status, _, errors = command("scenarios", "599.toml")
    assert status == 2
    assert "limit of 50" in errors
