"""Fills docs/python.md with the docstring of every name that docs/reference.md makes public."""

import inspect
import re
from textwrap import indent

from sphinx.ext.napoleon import Config, GoogleDocstring

import kpension as kp

_TOPIC = re.compile(r"^\| \[(.+?)\]\((\S+)\) \| (`.+`) \|$", re.MULTILINE)
_CLASS = re.compile(r"^\| `([A-Z]\w+)` \| (.+) \|$", re.MULTILINE)
_NAME = re.compile(r"`(\w+)`")


def entries(reference):
    """In Markdown, a section for each topic in the reference's table of names."""
    parts = {name: _NAME.findall(row) for name, row in _CLASS.findall(reference)}
    sections = []
    for topic, guide, row in _TOPIC.findall(reference):
        text = "".join(_entry(name, parts.get(name, [])) for name in _NAME.findall(row))
        sections.append(
            f"\n## {topic}\n\nThe [guide]({guide}) has examples.\n\n"
            f"```{{eval-rst}}\n.. py:currentmodule:: kpension\n\n{text}```\n"
        )
    return "".join(sections)


def _entry(name, parts):
    public = getattr(kp, name)
    if inspect.ismodule(public):
        return "".join(
            _directive("function", f"{name}.{inner}", getattr(public, inner))
            for inner in public.__all__
        )
    if not inspect.isclass(public):
        return _directive("function", name, public)
    text = _directive("exception" if issubclass(public, Exception) else "class", name, public)
    # The class's own docstring describes its fields.
    for part in (part for part in parts if part not in public.__dataclass_fields__):
        member = getattr(public, part)
        kind = "method" if callable(member) else "attribute"
        text += indent(_directive(kind, part, member), "   ")
    return text


def _directive(kind, name, public):
    arguments = _arguments(public) if kind in ("function", "method") else ""
    # Napoleon would take the words before a colon for a type.
    docstring = inspect.getdoc(public).replace("\nReturns:\n", "\n:returns:\n")
    body = indent(str(GoogleDocstring(docstring, Config())), "   ")
    return f".. py:{kind}:: {name}{arguments}\n\n{body}\n\n"


def _arguments(function):
    """Names and defaults only. The annotations are there to check arguments, and not to be read."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters))


def fill_page(app, page, source):
    if page == "docs/python":
        source[0] += entries((app.srcdir / "docs/reference.md").read_text("utf-8"))


def setup(app):
    app.connect("source-read", fill_page)
