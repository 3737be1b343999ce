"""Results as short tables of text, for a terminal.

English keeps the names that the files have, of scenarios, columns and keys. Korean gives each its
title, and keeps a key beside it, since that is what the user types.
"""
