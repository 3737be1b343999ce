"""Whole lives seen year by year: summed into the fund's flows, or listed as a snapshot."""
