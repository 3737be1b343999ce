"""The room that a chart's text takes, judged from its letters. Measuring it takes far longer."""

import re
import textwrap

# In inches, of a Latin letter and of a line at the size of a label.
LETTER, LINE = 0.07, 0.155
_CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """With a space for each control character, which an SVG file may not hold."""
    return _CONTROL_CHARACTER.sub(" ", text)


def columns_in(text: str) -> float:
    """Of its longest line, in ordinary Latin letters."""
    return max(sum(map(_columns_of, line)) for line in text.split("\n"))


def _columns_of(letter: str) -> float:
    if ord(letter) > 0x2E80:  # Hangul
        return 1.8
    return 1.6 if letter in "MWmw%" else 1.25 if letter.isupper() else 1


def lines_in(text: str) -> int:
    return len(text.splitlines())


def wrapped(text: str, columns: float) -> str:
    return "\n".join(_wrapped_line(line, columns) for line in printable(text).splitlines())


def _wrapped_line(line: str, columns: float) -> str:
    letters = int(columns * len(line) / max(columns_in(line), 1))
    return textwrap.fill(line, max(letters, 6), max_lines=5, placeholder=" ...")
