"""Cutting a stream of text into chunks of whole lines, in UTF-8 with plain newlines."""

import codecs
from collections.abc import Iterator
from itertools import chain
from typing import IO

from kpension.files.encoding import UNMARKED_ENCODINGS, decode, marked_encoding, undecodable
from kpension.files.errors import InputError

_HEAD_BYTES = 2048
_LINES_IN_A_CELL = 200


def line_chunks(stream: IO[bytes], name: str, size: int) -> Iterator[tuple[int, bytes]]:
    """Each chunk with the number of its first line. Every chunk ends with a newline."""
    head = stream.read(_HEAD_BYTES)
    pieces: Iterator[bytes] = chain([head], iter(lambda: stream.read(size), b""))
    encodings: tuple[str, ...] = UNMARKED_ENCODINGS
    if marked := marked_encoding(head):
        pieces, encodings = _transcoded(pieces, name, marked), ("utf-8",)
    line = 1
    for chunk in _whole_lines(_plain_newlines(pieces)):
        if b"\0" in chunk:
            at = line + chunk.count(b"\n", 0, chunk.index(b"\0"))
            raise InputError(f"{name}, line {at}: this is not text; the file may be damaged")
        if not chunk.isascii():
            text, encoding = decode(chunk, name, encodings, line)
            chunk, encodings = text.encode(), (encoding,)
        yield line, chunk
        line += chunk.count(b"\n")


def _transcoded(pieces: Iterator[bytes], name: str, encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    for piece in chain(pieces, [b""]):
        try:
            text = decoder.decode(piece, final=not piece)
        except UnicodeDecodeError as error:
            line += error.object[: error.start].decode(error.encoding, "ignore").count("\n")
            raise undecodable(name, line, (encoding,)) from None
        line += text.count("\n")
        yield text.encode()


def _plain_newlines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for piece in filter(None, pieces):
        rest = piece.removeprefix(b"\n") if after_return else piece
        after_return = piece.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest


def _whole_lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        data = rest + piece
        end = _last_row_end(data)
        if end:
            yield data[:end]
        rest = data[end:]
    # Old Windows tools end a file with Ctrl-Z.
    if rest := rest.removesuffix(b"\x1a"):
        yield rest.removesuffix(b"\n") + b"\n"


def _last_row_end(data: bytes) -> int:
    """Just past the last newline outside quotes, or past the very last if a quote never closes."""
    last = end = data.rfind(b"\n") + 1
    quotes = data.count(b'"', 0, end)
    for _ in range(_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return end
        start = data.rfind(b"\n", 0, end - 1) + 1
        quotes -= data.count(b'"', start, end)
        end = start
    return last
