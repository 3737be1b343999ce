"""Statutes as dated data, and the formulas that they lay down."""
