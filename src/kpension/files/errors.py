"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. Its one-line message names the file, the place and the cause."""

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.splitlines()))


def nearest(word: str, valid: Iterable[str]) -> str:
    """The valid name that is most like `word`."""
    return get_close_matches(word.casefold(), list(valid), n=1, cutoff=0)[0]


def unreadable(name: object, error: OSError) -> InputError:
    cause = "no such file" if isinstance(error, FileNotFoundError) else error.strerror or error
    return InputError(f"{name}: {cause}")
