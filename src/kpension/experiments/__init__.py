"""What-if questions. Each takes one call, and gives a tidy DataFrame."""
