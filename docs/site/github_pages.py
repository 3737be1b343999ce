"""Lets Sphinx build pages that are written as plain Markdown, to be read on GitHub too."""

import os
import re
from pathlib import Path
from urllib.parse import quote

from docutils import nodes
from sphinx import addnodes

_SECTION = re.compile(r"^## (.+)\n((?:(?!## ).*\n)*)", re.MULTILINE)
_ROW_OF_A_PAGE = re.compile(r"^\| \[(.+?)\]\((\S+)\.md\) \|", re.MULTILINE)


def add_navigation(app, page, source):
    """The home page's tables are the navigation. Sphinx warns of any page that they leave out."""
    if page != app.config.root_doc:
        return
    for heading, section in _SECTION.findall(source[0]):
        entries = "".join(f"{title} <{path}>\n" for title, path in _ROW_OF_A_PAGE.findall(section))
        if entries:
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n{entries}```\n"


def name_the_readmes(app, page, source):
    """Both are headed with the project's name alone, which says nothing in a list of results."""
    titles = {"README": "Overview and installing", "README.ko": "개요와 설치"}
    if page in titles:
        source[0] = source[0].replace("# kpension\n", f"# {titles[page]}\n", 1)


def link_to_folders(app, tree):
    """Sphinx copies a linked file into the site. A linked folder opens where it is."""
    page = app.env.docname
    for link in list(tree.findall(addnodes.pending_xref)):
        if link["reftype"] != "myst" or link["refdomain"]:
            continue
        folder = (app.srcdir / page).parent / link["reftarget"]
        # A link to a heading of this page has lost its "#" by now, and is not a path.
        if "myst_link_uri" in link and folder.is_dir():
            address = _address(folder.resolve(), (app.outdir / page).parent)
            link.replace_self(nodes.reference("", "", *link.children, refuri=address))


def _address(folder, start):
    if folder.drive != start.drive:
        return folder.as_uri()
    return quote(Path(os.path.relpath(folder, start)).as_posix()) + "/"


def mark_korean_pages(app, page, template, context, tree):
    if "ko" in re.split(r"[/.]", page):
        context["language"] = "ko"


def setup(app):
    app.connect("source-read", add_navigation)
    app.connect("source-read", name_the_readmes)
    app.connect("doctree-read", link_to_folders)
    app.connect("html-page-context", mark_korean_pages)
