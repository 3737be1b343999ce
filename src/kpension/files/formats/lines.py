"""Cutting a stream of text into chunks of whole lines, in UTF-8 with plain newlines."""

import codecs
from collections.abc import Iterator
from itertools import chain
from typing import Protocol

import numpy as np

from kpension.files import limits
from kpension.files.encoding import UNMARKED_ENCODINGS, decode, marked_encoding, undecodable
from kpension.files.errors import InputError
from kpension.files.messages import message

_HEAD_BYTES = 2048
_LINES_IN_A_CELL = 200


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def line_chunks(
    stream: Readable, name: str, size: int, encoding: str | None
) -> Iterator[tuple[int, bytes]]:
    """Each chunk with the number of its first line. Every chunk ends with a newline."""
    head = stream.read(_HEAD_BYTES)
    pieces: Iterator[bytes] = chain([head], iter(lambda: stream.read(size), b""))
    encodings: tuple[str, ...] = UNMARKED_ENCODINGS
    if marked := marked_encoding(head) or encoding:
        pieces, encodings = _transcoded(pieces, name, marked), ("utf-8",)
    line = 1
    for chunk in _whole_lines(_plain_newlines(pieces)):
        if b"\0" in chunk:
            at = line + chunk.count(b"\n", 0, chunk.index(b"\0"))
            raise InputError(
                message(
                    "{name}, line {line}: this is not text; the file may be damaged",
                    name=name,
                    line=at,
                )
            )
        lengths = np.diff(np.flatnonzero(np.frombuffer(chunk, np.uint8) == ord("\n")), prepend=0)
        if lengths.max() > limits.LINE_BYTES:
            at = line + int(np.argmax(lengths > limits.LINE_BYTES))
            raise InputError(
                message(
                    "{name}, line {line}: it is longer than the limit of {size} MiB",
                    name=name,
                    line=at,
                    size=limits.LINE_BYTES >> 20,
                )
            )
        if not chunk.isascii():
            text, found = decode(chunk, name, encodings, line)
            chunk, encodings = text.encode(), (found,)
        yield line, chunk
        line += len(lengths)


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
        if len(rest) - rest.rfind(b"\n") > limits.LINE_BYTES + 2:
            break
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
