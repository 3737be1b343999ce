"""The dynamic model, which keeps the years that a register shows and draws only the rest.

`fitting` has the steps in order. Months are worked on age by age, as `Lives`, and incomes as one
long list of `PaidYears`.
"""
