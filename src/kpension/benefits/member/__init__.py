"""The engine for one member: month by month, in won, and rounded as the pension service rounds.

A month is counted as 12 * year + month - 1, so that the difference of two is a number of months.
"""
