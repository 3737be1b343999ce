"""report.html: one page that needs no other file."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from kpension.report.charts.style import font_files, styled
from kpension.report.document import Document, Table

_TEMPLATES = Path(__file__).parent / "templates"
_LONGEST_UNWRAPPED_BYTES = 26


def page(document: Document) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"base64": _base64, "cells": _cells, "kind": _kind}
    template = environment.get_template("page.html")
    with styled():
        text = template.render(document=document, say=document.say, fonts={})
    if hangul := set(re.findall("[\u3000-\ud7a3]", text)):
        fonts = dict(
            zip(("normal", "bold"), (_subset(f, hangul) for f in font_files()), strict=True)
        )
        text = template.render(document=document, say=document.say, fonts=fonts)
    return text.encode()


def _kind(block: object) -> str:
    return type(block).__name__


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _cells(table: Table) -> list[tuple[str, str, list[str]]]:
    """Each column's name, its kind for the style sheet, and its text."""
    rows = table.rows if table.short is None else table.rows[list(table.short)]

    def text(cell: Any, decimals: int) -> str:
        if pd.isna(cell):
            return ""
        return (
            f"{cell:z,.{decimals}f}".replace("-", "\u2212")
            if isinstance(cell, float)
            else str(cell)
        )

    columns = []
    for name, values in rows.items():
        texts = [text(cell, table.decimals_of(str(name))) for cell in values]
        long = any(len(text.encode()) > _LONGEST_UNWRAPPED_BYTES for text in texts)
        kind = "number" if values.dtype.kind in "fi" else "prose" if long else "word"
        columns.append((str(name), kind, texts))
    return columns


def _subset(font: Path, letters: set[str]) -> bytes:
    """So that Korean shows on a machine without Korean fonts, at the cost of these letters only."""
    from fontTools import subset, ttLib

    options = subset.Options(hinting=False, layout_features=[], name_IDs=["*"])
    options.drop_tables += ["kern", "TSI0", "TSI1", "TSI2", "TSI3", "TSI5"]
    # Without new bounding boxes, the outlines are copied instead of being unpacked and packed.
    with ttLib.TTFont(font, recalcBBoxes=False, recalcTimestamp=False, lazy=True) as face:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text="".join(sorted(letters)))
        subsetter.subset(face)
        face.flavor = "woff"
        face.save(packed := io.BytesIO())
    return packed.getvalue()
