"""Dropping small sums (Act art. 117). Only one member's amounts are rounded."""


def cut_to(unit: int, won: float) -> int:
    """Down to a whole `unit`: 10 won for a payment, and 1,000 for an income (Decree art. 5)."""
    # The hair keeps binary fractions from dropping one unit too many.
    return int((won + 1e-6) // unit) * unit
