"""The National Pension, after the cell-based model of NABO (2019)."""
