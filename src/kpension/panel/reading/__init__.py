"""From a user's table to a register or careers: rows are checked, then gathered by person."""
