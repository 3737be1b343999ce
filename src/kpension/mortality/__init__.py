"""Survival curves. Nothing here knows of pensions."""
