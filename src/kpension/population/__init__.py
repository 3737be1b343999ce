"""Korea's population by year, sex and single age, in the middle of each year."""
