"""A scheme's finances year by year. Each model gives flows, and one ledger keeps the fund."""
