"""Errors and notices carry their Korean, and the catalogues match the code."""

import ast
import copy
import pickle
import re
import string
import tomllib
from collections import defaultdict
from pathlib import Path

import pytest

import kpension as kp
from kpension.files.errors import unreadable
from kpension.files.messages import CATALOGUES, Message, edited, joined, message, translated

SOURCE = Path(kp.__file__).parent
FOLDERS = sorted(path.parent.name for path in SOURCE.glob("*/__init__.py"))
MISSING = Message("no such file", "파일이 없습니다")


def calls(folder):
    for path in sorted((SOURCE / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                yield f"{path.relative_to(SOURCE)}:{node.lineno}", name, node


def catalogue(folder):
    path = SOURCE / folder / "messages.ko.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.exists() else {}


def fields(template):
    parts = string.Formatter().parse(template)
    return {re.match(r"\w*", field)[0] for _, field, _, _ in parts if field is not None}


def has_words(template):
    return any(re.search("[A-Za-z]", text) for text, *_ in string.Formatter().parse(template))


def test_an_error_is_english_in_python_and_keeps_its_korean():
    error = unreadable("a.csv", FileNotFoundError())
    assert (type(str(error)), str(error)) == (str, "a.csv: no such file")
    for same in (error, pickle.loads(pickle.dumps(error)), copy.deepcopy(error)):
        assert translated(same, "ko") == "a.csv: 파일이 없습니다"
    wrapped = message("{place}: {cause}", place="b.toml", cause=error)
    assert wrapped.ko == "b.toml: a.csv: 파일이 없습니다"


def test_adding_joining_and_editing_keep_the_korean():
    assert ("a: " + MISSING + ".").ko == "a: 파일이 없습니다."
    assert joined(Message(" or ", " 또는 "), ["a", MISSING]).ko == "a 또는 파일이 없습니다"
    assert edited(MISSING, lambda text: text[:2]).ko == "파일"


def test_a_resident_number_is_masked_in_both_languages():
    error = unreadable("700101-1234567.csv", FileNotFoundError())
    assert translated(error, "ko") == "******-*******.csv: 파일이 없습니다"


@pytest.mark.parametrize("folder", FOLDERS)
def test_each_message_has_its_korean_and_no_korean_is_left_over(folder):
    korean = catalogue(folder)
    used = set()
    for place, name, call in calls(folder):
        if name == "message":
            template = call.args[0]
            assert isinstance(template, ast.Constant), f"{place}: write the template out"
            given = {keyword.arg for keyword in call.keywords}
            translation = korean.get(template.value, template.value)
            assert None in given or fields(template.value) | fields(translation) <= given, place
            assert template.value in korean or not has_words(template.value), place
            used.add(template.value)
    assert not set(korean) - used


def test_no_english_has_two_translations():
    translations = defaultdict(set)
    for path in CATALOGUES:
        for english, korean in catalogue(path.parent.name).items():
            translations[english].add(korean)
    assert not {english: both for english, both in translations.items() if len(both) > 1}


@pytest.mark.parametrize("folder", FOLDERS)
def test_no_error_or_notice_is_written_in_english_alone(folder):
    plain = [
        place
        for place, name, call in calls(folder)
        if name in ("InputError", "MissingColumnError", "warning") and call.args
        if isinstance(call.args[0], ast.Constant | ast.JoinedStr)
    ]
    assert not plain
