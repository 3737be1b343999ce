"""The Basic Pension Act (기초연금법)."""
