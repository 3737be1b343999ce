"""The Government Employees Pension, after the cohort-component model of KDI (2016).

Start at `model`. Each year `members` leave and are hired, `leavers` get their awards by the rules
of `law.civil`, `pensioners` carries the pensions on, and `budget` adds it all up.
"""
