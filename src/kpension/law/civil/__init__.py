"""The Government Employees Pension Act (공무원연금법)."""
