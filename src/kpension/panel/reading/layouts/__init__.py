"""The four shapes that a register comes in. Each turns rows into the same entries.

An entry has a `year`, the `months` paid in it (UNOBSERVED if the row says nothing) and their total
`income`. Where a year can have several entries, `calendar` has a bit for each month claimed.
"""
