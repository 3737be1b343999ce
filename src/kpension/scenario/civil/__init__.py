"""A scenario of the Government Employees Pension: its settings, and a user's own tables."""
