"""From careers and a scenario to each person's contributions and benefits by age.

`by_age` does it for a cohort, a year at a time, and `member` for one person, a month at a time.
Both get the pension from `entitlement`, and every rule from `law`.

An array's axes are named in order, as in "scenario by person by age". An axis has length 1 where
the values do not differ along it, and NumPy's broadcasting does the rest.
"""
