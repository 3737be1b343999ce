"""Fixed-effects fits of income and density, which turn a register into whole careers."""
