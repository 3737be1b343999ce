"""The National Pension, after the cell-based model of NABO (2019).

A cell is one year, sex and single age. `model` puts the steps together, and `inputs.toml`
says where they depart from the Act.
"""
