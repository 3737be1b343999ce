"""What to tell someone who gave a name that does not exist."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

from kpension.files.messages import AND, Message, joined, message

# Our word for one that people often use instead.
_OUR_WORD = {
    "birth": "fertility",
    "cap": "ceiling",
    "gender": "sex",
    "immigration": "migration",
    "investment": "fund",
    "level": "amount",
    "men": "male",
    "premium": "contribution",
    "retirement": "pension",
    "women": "female",
}
_ALIKE_WORDS, _ALIKE_NAMES = 0.8, 0.9
_SHORTEST_STEM = 4
_MOST_SUGGESTED, _FEW = 3, 12


def nearest(name: str, valid: Iterable[str]) -> list[str]:
    """The valid names that could be meant, the likeliest first. There may be none."""
    words, candidates = _words_of(name), list(valid)
    found = [one for one in candidates if _could_mean(words, _words_of(one))]
    if not found and words[-1:] == ["rate"]:
        # As in "fertility_rate".
        found = [one for one in candidates if _could_mean(words[:-1], _words_of(one))]
    found.sort(key=lambda one: -_likeness(name.casefold(), one))
    return found[:_MOST_SUGGESTED]


def advice(name: str, valid: Collection[str], noun: str, listed_in: str = "") -> Message:
    """The end of a refusal: the nearest names, or else all of them, or where to find them.

    The Korean does without the `noun`.
    """
    match [f"'{one}'" for one in nearest(name, valid)]:
        case [best]:
            return message("the nearest {noun} is {best}", noun=noun, best=best)
        case [best, *others]:
            return message(
                "the nearest {noun} is {best}, then {others}",
                noun=noun,
                best=best,
                others=joined(AND, others),
            )
    if listed_in and len(valid) > _FEW:
        return message("{listed_in} lists the choices", listed_in=listed_in)
    if not valid:
        return message("none is taken here")
    return message("the choices are {choices}", choices=joined(", ", valid))


def _words_of(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def _could_mean(given: list[str], valid: list[str]) -> bool:
    """Every word must be there, since names that share only a few are about other things."""
    if not given:
        return False
    if _likeness("".join(given), "".join(valid)) >= _ALIKE_NAMES:
        return True
    return all(any(_stands_for(word, ours) for ours in valid) for word in given)


def _stands_for(word: str, ours: str) -> bool:
    if ours in (word, _OUR_WORD.get(word)):
        return True
    if word[0] != ours[0] or word.isdigit():
        return False
    is_stem = len(word) >= _SHORTEST_STEM and ours.startswith(word)
    is_shuffled = sorted(word) == sorted(ours)
    return is_stem or is_shuffled or _likeness(word, ours) >= _ALIKE_WORDS


def _likeness(first: str, second: str) -> float:
    return SequenceMatcher(None, first, second).ratio()
