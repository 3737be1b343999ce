"""Formats that are not read. Each is named, with what to give instead."""

import codecs
import re
from collections.abc import Collection
from typing import NamedTuple

from kpension.files.errors import InputError
from kpension.files.messages import message

HEAD_BYTES = 1 << 16

_RESAVE = message("open it in a spreadsheet and save it as plain .xlsx or .csv")
_COPY = message("copy its table into a spreadsheet and save that as .xlsx or .csv")
_EXPORT = message("export the table as .csv or Parquet")
_UNPACK = message("unpack it and give the table inside")
_FROM_R = message("in R, save the table with write.csv")


class Format(NamedTuple):
    name: str
    remedy: str

    def refusal(self, file: str) -> InputError:
        return InputError(
            message(
                "{file}: this is {format}, which is not read; {remedy}",
                file=file,
                format=self.name,
                remedy=self.remedy,
            )
        )


_HANGUL = Format(message("a Hangul (HWP) document"), _COPY)
_WORD = Format(message("a Word document"), _COPY)
_POWERPOINT = Format(message("a PowerPoint file"), _COPY)
_R_DATA = Format(message("an R data file (.rds or .RData)"), _FROM_R)
_OLD_WORKBOOK = Format(message("an old (.xls) or password-protected workbook"), _RESAVE)
_IMAGE = Format(message("an image"), message("give the table itself, as .xlsx or .csv"))

# Old Office files and Hangul files share one container, and differ in the names of its parts.
_CONTAINER = b"\xd0\xcf\x11\xe0"
_BY_CONTAINER_PART = {
    "Workbook": _OLD_WORKBOOK,
    "HwpSummaryInformation": _HANGUL,
    "FileHeader": _HANGUL,
    "WordDocument": _WORD,
    "PowerPoint Document": _POWERPOINT,
}
_BY_CONTAINER_SUFFIX = {".hwp": _HANGUL, ".doc": _WORD, ".ppt": _POWERPOINT}
_R_SUFFIXES = (".rds", ".rdata", ".rda")

_BY_FIRST_BYTES = {
    rb"\s*%PDF-": Format(
        message("a PDF"),
        message("give its table as .csv or .xlsx or, for a statement, its text pasted into a .txt"),
    ),
    rb"HWP Document File": _HANGUL,
    rb"\{\\rtf": Format(message("a rich text (RTF) document"), _COPY),
    rb"RD[ABX][23]\n|X\n\0\0\0[\x02\x03]|A\n[23]\n\d+\n": _R_DATA,
    rb"ARROW1|FEA1|\xff{4}..\0\0": Format(message("a Feather (Arrow) file"), _EXPORT),
    rb"SQLite format 3\0": Format(message("an SQLite database"), _EXPORT),
    rb".{8}DUCK.\0": Format(message("a DuckDB database"), _EXPORT),
    rb"\0\x01\0\0Standard (Jet|ACE) DB": Format(message("an Access database"), _EXPORT),
    rb"\x89HDF": Format(message("an HDF5 file"), _EXPORT),
    rb"MATLAB \d\.\d MAT-file": Format(message("a MATLAB file"), _EXPORT),
    rb"\x93NUMPY": Format(message("a NumPy array"), _EXPORT),
    rb"\x80[\x02-\x05][\x95c(\]}]": Format(message("a Python pickle"), _EXPORT),
    rb"Obj\x01": Format(message("an Avro file"), _EXPORT),
    rb"\*\*COMPRESSED\*\*": Format(
        message("a SAS CPORT file"), message("in SAS, save it as .sas7bdat or .csv")
    ),
    rb".{40}ASCII SPSS PORT FILE": Format(
        message("an SPSS portable file"), message("in SPSS, save it as .sav")
    ),
    rb"\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0": _OLD_WORKBOOK,
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}": _IMAGE,
    rb"RIFF.{4}WEBP|\0{3}.ftyp(hei|mif|avif)": _IMAGE,
    rb"7z\xbc\xaf": Format(message("a 7z archive"), _UNPACK),
    rb"Rar!\x1a": Format(message("a RAR archive"), _UNPACK),
    rb"BZh[1-9]1AY": Format(message("a bzip2 (.bz2) archive"), _UNPACK),
    rb"\xfd7zXZ": Format(message("an xz archive"), _UNPACK),
    rb"\x28\xb5\x2f\xfd": Format(message("a Zstandard (.zst) archive"), _UNPACK),
    rb"\x04\x22\x4d\x18": Format(message("an LZ4 archive"), _UNPACK),
    rb"ALZ\x01|EGGA\0": Format(message("an ALZip (.alz or .egg) archive"), _UNPACK),
    rb".{257}ustar(\0|  \0)": Format(message("a tar archive"), _UNPACK),
    rb"SCDSA00|<## NASCA DRM|.{0,4}DRMONE": Format(
        message("a file locked by document security (DRM)"),
        message("have it unlocked, and give that copy"),
    ),
    rb"version https://git-lfs": Format(
        message("a Git LFS pointer"), message("fetch the file with git lfs pull")
    ),
}

# A title such as <Table 1> or [2015] must not pass for markup.
_BY_FIRST_TEXT = {
    rb"<\?xml.*office:spreadsheet.*<(ss:)?worksheet": Format(
        message("an XML Spreadsheet 2003 file"), _RESAVE
    ),
    rb"(<\?xml.*)?<(!doctype html|(html|head|body|meta|table|div|style|script)(>|\s+[\w:-]+=))": (
        Format(message("a web page (HTML)"), _RESAVE)
    ),
    rb"<!--|mime-version:|from: <saved by": Format(message("a web page (HTML)"), _RESAVE),
    rb"<\?xml|<\w+\s+xmlns": Format(message("an XML file"), _RESAVE),
    rb'(\[\s*)*\{\s*"|\[\s*\[\s*["\d]': Format(message("a JSON file"), _EXPORT),
}

_BY_ZIP_MEMBER = {
    "xl/workbook.bin": Format(message("a binary workbook (.xlsb)"), _RESAVE),
    "word/document.xml": _WORD,
    "ppt/presentation.xml": _POWERPOINT,
    "contents/section0.xml": Format(message("a Hangul (HWPX) document"), _COPY),
    "content.xml": Format(message("an OpenDocument file (.ods or .odt)"), _RESAVE),
    "index/document.iwa": Format(message("an Apple Numbers or Pages file"), _RESAVE),
}


def reject_foreign_bytes(head: bytes, file: str) -> None:
    """`head` is the start of a file that would otherwise be read as text."""
    if head.startswith(_CONTAINER):
        raise _in_container(head, file).refusal(file)
    for pattern, foreign in _BY_FIRST_BYTES.items():
        if re.match(pattern, head, re.DOTALL):
            # R packs its files in several ways.
            is_packed_by_r = foreign.remedy == _UNPACK and file.lower().endswith(_R_SUFFIXES)
            raise (_R_DATA if is_packed_by_r else foreign).refusal(file)
    text = _ascii_start(head)
    for pattern, foreign in _BY_FIRST_TEXT.items():
        if re.match(pattern, text, re.DOTALL):
            raise foreign.refusal(file)


def reject_foreign_zip(members: Collection[str], file: str) -> None:
    """`members` are the names in a zip file, in lower case."""
    for member, foreign in _BY_ZIP_MEMBER.items():
        if member in members:
            raise foreign.refusal(file)


def _in_container(head: bytes, file: str) -> Format:
    for part, foreign in _BY_CONTAINER_PART.items():
        if part.encode("utf-16-le") in head:
            return foreign
    # The list of parts can stand far into the file.
    for suffix, foreign in _BY_CONTAINER_SUFFIX.items():
        if file.lower().endswith(suffix):
            return foreign
    return _OLD_WORKBOOK


def _ascii_start(head: bytes) -> bytes:
    """The same for UTF-8 and UTF-16, in lower case."""
    for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        head = head.removeprefix(mark)
    return head.replace(b"\0", b"").lstrip().lower()
