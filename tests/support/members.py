"""One member's steps, for tests that work an amount out by hand."""

import pandas as pd

import kpension as kp

# The A value for pensions that start in 2026, at which future amounts are stated.
A = 3_193_511


def steps(born="1986-01-15", *scenarios, **options):
    """By default, twenty years on 3,000,000 won from January 2026."""
    usual = {"monthly_income": 3_000_000, "years": 20, "first_month": "2026-01"}
    if "statement" in options:
        usual = {}
    return kp.member_pension(born, *scenarios, **usual | options).steps.iloc[0]


def spells(*rows):
    return pd.DataFrame(rows, columns=["first_month", "last_month", "monthly_income"])
