"""Korea's population by year, sex and single age."""
