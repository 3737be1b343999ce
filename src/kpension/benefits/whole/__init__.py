"""Whole lives: what each person can expect to pay and to draw, from 18 until death.

Death, widowhood, divorce and disability are chances, and are never drawn. Ages are whole years, and
a year's flows go to those who are alive in its middle. This engine takes one scenario at a time.

First `society` finds everyone's own pension, since a spouse's is needed to work out the rest. Then
`course` follows a `batch` of a few cohorts through the years, and a module for each benefit reads
from that. `flows` puts them together, and `totals` adds them up for the fund. Amounts stay
`factored` into sizes, indices and chances until they are added up.

A pension's "size" is its won a year when the index of pensions is 1. It never changes after the
award, so two pensions can be compared by their sizes.
"""
