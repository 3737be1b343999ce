"""The Government Employees Pension, after the cohort-component model of KDI (2016)."""
