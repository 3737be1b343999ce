"""report.html: one page that needs no other file."""

import base64
import io
import re
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from kpension.files.writing import csv_bytes
from kpension.report.charts.figure import NARROW, WIDE, rendered
from kpension.report.charts.style import font_files, styled
from kpension.report.document import Chart, Document, Table, number_text

_TEMPLATES = Path(__file__).parent / "templates"
_LONGEST_UNWRAPPED_BYTES = 26
# A page with more charts is for looking things up, and is not drawn a second time for phones.
_MOST_CHARTS_DRAWN_TWICE = 20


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
    widths = (WIDE, NARROW) if len(document.charts) <= _MOST_CHARTS_DRAWN_TWICE else (WIDE,)
    with styled():
        charts = [_embedded(chart, widths, document.origin) for chart in document.charts]
    contents = {"document": document, "say": document.say, "charts": charts}
    if document.summary:
        contents["summary_data"] = csv_bytes(document.summary.as_table(document.say).rows)
    contents |= {"table_numbers": document.table_numbers, "version": version("kpension")}
    text = template.render(contents, fonts={})
    if hangul := set(re.findall("[\u3000-\ud7a3]", text)):
        subsets = (_subset(font, hangul) for font in font_files())
        text = template.render(contents, fonts=dict(zip(("normal", "bold"), subsets, strict=True)))
    return text.encode()


def _embedded(chart: Chart, widths: tuple[float, ...], origin: str) -> dict[str, Any]:
    """Its pictures, and its data. The page writes its words, so that they wrap and can be found."""
    pictures = []
    for width in widths:
        chart.figure.lay_out(width, bare=True)
        pictures.append(rendered(chart.figure, "svg"))
    rows = chart.data.assign(data_origin=origin) if origin else chart.data
    return {"pictures": pictures, "data": csv_bytes(rows)}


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
        return number_text(cell, decimals) if isinstance(cell, float) else str(cell)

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
