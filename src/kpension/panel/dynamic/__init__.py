"""The dynamic model, which keeps the years that a register shows and draws only the rest.

`fitting` has the steps in order. Arrays here are age by person, since most work goes age by age.
"""
