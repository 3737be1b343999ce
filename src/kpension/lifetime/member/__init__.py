"""One member's pension to the won. The formulas are those of `law`, with its rounding added."""
