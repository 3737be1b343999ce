"""Telling resident registration numbers from other ids.

One has 13 digits: the date of birth as YYMMDD, a digit for sex and century, and six more. Stored as
a number, that of someone born from 2000 to 2009 loses one to three leading zeros.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Floats, Integers
from kpension.files.rows import Mask

BORN_FROM_2000 = (3, 4, 7, 8)
_THIRTEEN_DIGITS = r"\p{Nd}([^\pL\pN]{0,3}\p{Nd}){12}"
# Ids that are counted up from a long prefix all spell the same one or two dates.
_FEWEST_DATES = 3


def are_resident_numbers(ids: pa.Array, born: Floats) -> Mask:
    """Any 13 digits could be one. A shorter id needs more evidence.

    It must spell a date from 2000 to 2009 and a digit of that century, as one in 70 long ordinary
    ids does by chance. So the year must also be the row's year of birth, or most ids must do so.
    """
    if pa.types.is_string(ids.type):
        encoded = pc.dictionary_encode(ids)
        row_id = encoded.indices.to_numpy()
        whole = pc.match_substring_regex(encoded.dictionary, _THIRTEEN_DIGITS)
        is_whole = np.asarray(whole.to_numpy(zero_copy_only=False))[row_id]
        numbers = _shortened_numbers(encoded.dictionary)[row_id]
    else:
        numbers = ids.to_numpy()
        is_whole = numbers >= 10**12
    if numbers.max(initial=0) < 10**9:
        return np.asarray(is_whole)
    date = numbers // 10**7
    year, month, day = date // 10**4, date // 100 % 100, date % 100
    is_date = (year < 10) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    fits = (numbers > 0) & is_date & np.isin(numbers // 10**6 % 10, BORN_FROM_2000)
    most_fit = 2 * len(np.unique(numbers[fits])) > len(np.unique(numbers))
    if most_fit and len(np.unique(date[fits])) >= _FEWEST_DATES:
        return np.asarray(is_whole | fits)
    return np.asarray(is_whole | (fits & (born == 2000 + year)))


def _shortened_numbers(texts: pa.Array) -> Integers:
    """The digits of each id that has 10 to 12 of them, however it is punctuated, and else 0."""
    if (pc.max(pc.binary_length(texts)).as_py() or 0) < 10:
        return np.zeros(len(texts), np.int64)
    digits = pc.replace_substring_regex(texts, r"\.0+$|\D", "")
    shortened = pc.match_substring_regex(digits, r"^\d{10,12}$")
    return np.asarray(pc.if_else(shortened, digits, "0").cast(pa.int64()).to_numpy())
